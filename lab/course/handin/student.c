#include "course/handin/student.h"

#include "base/escape.h"
#include "base/unicode.h"

#include <string.h>

enum { MAX_FILE_NAME = 200 };

size_t Students_add(struct Students *students, struct Person person, enum System system)
{
    struct Student student = {.system = system};
    APPEND(student.people, student.peopleCount, person);
    return APPEND(students->items, students->count, student);
}

void Student_addUpload(struct Student *student, struct Upload upload)
{
    APPEND(student->uploads, student->uploadCount, upload);
}

/* The name, or if that is taken, the name with "-2" or the next number after it. */
static const char *unique(const char *name, struct Table *taken)
{
    const char *chosen = name;
    while ((*Table_at(taken, chosen))++ > 0) {
        size_t *repeats = Table_at(taken, String_format("/%s", name));
        chosen = String_format("%s-%zu", name, ++*repeats + 1);
    }
    return chosen;
}

static void joinNames(struct Student *student)
{
    struct List names = {0};
    struct List ids = {0};
    for (size_t i = 0; i < student->peopleCount; i++) {
        const struct Person *person = &student->people[i];
        List_add(&names, *person->name != '\0' ? person->name : person->email);
        if (*person->id != '\0')
            List_add(&ids, person->id);
    }
    student->name = Escape_line(List_join(&names, " & "));
    student->id = Escape_line(List_join(&ids, " & "));
}

static const char *labelOf(const struct Student *student)
{
    const char *id = *student->id != '\0' ? student->id : Escape_line(student->people->email);
    bool isFolder = student->system == SYSTEM_NONE && !student->isAbsent;
    if (isFolder || *id == '\0' || String_equals(id, student->name))
        return student->name;
    return String_format("%s (%s)", student->name, id);
}

static const char *fileNameOf(const char *label)
{
    struct Text name = {0};
    Text_add(&name, "%.*s", MAX_FILE_NAME, label);
    Text_replace(&name, "/", "_");
    return name.length == 0 || String_matches(name.bytes, ". ..") ? "_" : name.bytes;
}

/* A folder is known by its name, or by its path where names repeat. */
void Students_label(struct Students *students, size_t first, const struct List *operands)
{
    struct Table names = {0};
    for (size_t i = first; i < students->count; i++) {
        joinNames(&students->items[i]);
        ++*Table_at(&names, students->items[i].name);
    }
    for (size_t i = first; i < students->count; i++) {
        struct Student *student = &students->items[i];
        if (student->system == SYSTEM_NONE && *Table_at(&names, student->name) > 1 &&
            student->uploadCount > 0 && List_has(operands, student->uploads->path))
            student->name = Escape_line(student->uploads->path);
        student->label = unique(labelOf(student), &students->labels);
        student->sortKey = Unicode_fold(student->label);
        student->fileName = unique(fileNameOf(student->label), &students->fileNames);
    }
    Table_free(&names);
}

int Student_compare(const void *a, const void *b)
{
    const struct Student *x = a;
    const struct Student *y = b;
    int order = strcmp(x->sortKey, y->sortKey);
    return order != 0 ? order : strcmp(x->label, y->label);
}

/* Spreadsheets drop the zeros before a number, and some put ".0" after it. */
const char *Id_key(const char *id)
{
    size_t digits = strspn(id, "0123456789");
    size_t zeros = strspn(id, "0");
    if (digits == 0 || (id[digits] != '\0' && !String_equals(id + digits, ".0")))
        return String_lower(id);
    return zeros == digits ? "0" : String_trimmed(id + zeros, digits - zeros);
}
