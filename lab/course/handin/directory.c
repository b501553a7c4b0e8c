#include "course/handin/directory.h"

#include "base/text.h"
#include "base/unicode.h"

#include <ctype.h>
#include <string.h>

static void add(struct Table *table, const char *key, size_t student)
{
    size_t *entry = Table_at(table, key);
    if (*key != '\0')
        *entry = *entry == 0 || *entry == student + 1 ? student + 1 : NOBODY;
}

/* Partners' ids may come in any order. */
static const char *keyOfIds(const char *ids)
{
    struct List each = {0};
    List_addSplit(&each, ids, "&");
    for (size_t i = 0; i < each.count; i++)
        each.items[i] = Id_key(String_trimmed(each.items[i], strlen(each.items[i])));
    List_sort(&each);
    const char *key = List_join(&each, "&");
    List_free(&each);
    return key;
}

struct Directory Directory_new(const struct Students *students)
{
    struct Directory directory = {0};
    for (size_t i = 0; i < students->count; i++) {
        const struct Student *student = &students->items[i];
        add(&directory.labels, student->label, i);
        add(&directory.labels, Directory_entryFor(student), i);
        if (!student->sharesId)
            add(&directory.ids, keyOfIds(student->id), i);
        add(&directory.ids, keyOfIds(student->label), i);
        for (size_t other = 0; other < student->otherIds.count; other++)
            add(&directory.ids, keyOfIds(student->otherIds.items[other]), i);
        if (student->peopleCount == 1)
            add(&directory.ids, keyOfIds(student->people->email), i);
        add(&directory.names, Unicode_key(student->name), i);
    }
    return directory;
}

/* What stands in the brackets at the label's end, or NULL. */
static const char *idIn(const char *label)
{
    const char *opening = strrchr(label, '(');
    if (opening == NULL || !String_endsWith(label, ")"))
        return NULL;
    return String_trimmed(opening + 1, strlen(opening) - 2);
}

struct Found Directory_find(struct Directory *directory, const char *label)
{
    size_t entry = *Table_at(&directory->labels, label);
    if (entry == 0 && *label == '\'') /* which keeps a spreadsheet from seeing a formula */
        return Directory_find(directory, label + 1);
    if (entry == 0)
        entry = *Table_at(&directory->ids, keyOfIds(idIn(label) != NULL ? idIn(label) : label));
    bool isByNameAlone = entry == 0;
    if (entry == 0)
        entry = *Table_at(&directory->names, Unicode_key(label));
    return (struct Found){entry == 0 || entry == NOBODY ? NOBODY : entry - 1, isByNameAlone};
}

const char *Directory_entryFor(const struct Student *student)
{
    const char *label = student->label;
    const char *id = student->id;
    bool showsId = String_endsWith(label, String_format("(%s)", id)) ||
                   String_endsWith(label, String_format("-%s", id)) || String_equals(label, id);
    if (*id != '\0' && !showsId)
        return String_format("%s (%s)", label, id);
    bool mayBeChanged = isdigit((unsigned char)*label) && idIn(label) == NULL;
    return mayBeChanged ? String_format("id (%s)", label) : label;
}
