#include "course/gradebook/rowindex.h"

#include "base/unicode.h"

#include <string.h>

enum { MAX_WORDS = 8 };

static size_t *entryFor(struct RowIndex *index, const char *kind, size_t column, const char *key)
{
    return Table_at(&index->rows, String_format("%s %zu %s", kind, column, key));
}

static size_t either(size_t row, size_t other)
{
    if (row == NO_ROW || row == other)
        return other;
    return other == NO_ROW ? row : SEVERAL_ROWS;
}

static void add(struct RowIndex *index, const char *kind, size_t column, const char *key,
                size_t row)
{
    size_t *entry = entryFor(index, kind, column, key);
    if (*key != '\0')
        *entry = either(*entry, row);
}

static void addId(struct RowIndex *index, size_t row, size_t column)
{
    const char *id = Roster_idIn(index->roster, row, column);
    add(index, "id", column, Id_key(id), row);
    add(index, "mailbox", column, Id_key(String_trimmed(id, strcspn(id, "@"))), row);
}

/* Once for each word that it could begin at. */
static void addName(struct RowIndex *index, size_t row)
{
    const char *name = Unicode_fold(Roster_personIn(index->roster, row).name);
    size_t at = 0;
    for (size_t words = 0; name[at] != '\0' && words < MAX_WORDS; words++) {
        add(index, "name", 0, Unicode_key(String_format("%s %.*s", name + at, (int)at, name)), row);
        at += 1 + strcspn(name + at + 1, " ");
    }
}

static void addGroup(struct RowIndex *index, size_t row)
{
    const char *group = Sheet_cell(&index->roster->sheet, row, index->roster->groupColumn);
    size_t *first = entryFor(index, "spelling", 0, group);
    if (*first != NO_ROW)
        return;
    *first = row;
    add(index, "group", 0, Unicode_key(group), row);
}

struct RowIndex RowIndex_new(const struct Roster *roster)
{
    struct RowIndex index = {.roster = roster};
    for (size_t row = 0; row < roster->sheet.count; row++) {
        if (!Roster_isStudent(roster, row))
            continue;
        addId(&index, row, roster->ownIdColumn);
        for (size_t i = 0; i < roster->idColumnCount; i++)
            addId(&index, row, roster->idColumns[i]);
        addName(&index, row);
        addGroup(&index, row);
    }
    return index;
}

size_t RowIndex_findInColumn(struct RowIndex *index, size_t column, const char *id)
{
    return *entryFor(index, "id", column, Id_key(id));
}

/* Canvas's and Moodle's own numbers are known to nobody outside them. */
static size_t findInAnyColumn(struct RowIndex *index, const char *kind, const char *id)
{
    const struct Roster *roster = index->roster;
    bool hasPrivateIds = roster->system == SYSTEM_CANVAS || roster->system == SYSTEM_MOODLE;
    size_t row = NO_ROW;
    for (size_t i = 0; i < roster->idColumnCount; i++)
        if (!hasPrivateIds || roster->idColumns[i] != roster->ownIdColumn)
            row = either(row, *entryFor(index, kind, roster->idColumns[i], Id_key(id)));
    return row;
}

size_t RowIndex_findId(struct RowIndex *index, const char *id)
{
    size_t row = findInAnyColumn(index, "id", id);
    return row != NO_ROW ? row : findInAnyColumn(index, "mailbox", id);
}

size_t RowIndex_findName(struct RowIndex *index, const char *name)
{
    return *entryFor(index, "name", 0, Unicode_key(name));
}

size_t RowIndex_findGroup(struct RowIndex *index, const char *name)
{
    return *entryFor(index, "group", 0, Unicode_key(name));
}
