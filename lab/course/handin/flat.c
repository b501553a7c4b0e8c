#include "course/handin/flat.h"

#include "base/path.h"
#include "course/archive/archive.h"
#include "course/handin/work.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char DIGITS[] = "0123456789";
static const char SEPARATORS[] = "_-. ";

/* Where an id lies in a name. */
struct Span {
    size_t start, end;
};

static bool isLetter(char c)
{
    return isalpha((unsigned char)c) || (unsigned char)c > 127;
}

/* An id neither starts nor ends within a number or a word. */
static bool isBoundary(const char *name, size_t at)
{
    if (at == 0)
        return true;
    bool areDigits = isdigit((unsigned char)name[at - 1]) && isdigit((unsigned char)name[at]);
    return !areDigits && !(isLetter(name[at - 1]) && isLetter(name[at]));
}

/* So that in "ab12_x" the id is "ab12", and in "12mm.c" it is "12". */
static bool mayEndAt(const char *name, size_t at)
{
    return isBoundary(name, at) && !(isLetter(name[at - 1]) && isdigit((unsigned char)name[at]));
}

/* The first and shortest id with which the name fits. Its end is 0 if there is none. */
static struct Span findId(const char *pattern, const char *name)
{
    const char *mark = strstr(pattern, FLAT_ID);
    const char *before = String_format("%.*s", (int)(mark - pattern), pattern);
    const char *after = mark + strlen(FLAT_ID);
    for (size_t start = 0; name[start] != '\0'; start++) {
        if (strchr(SEPARATORS, name[start]) != NULL || (start > 0 && !isBoundary(name, start)) ||
            fnmatch(before, String_format("%.*s", (int)start, name), 0) != 0)
            continue;
        for (size_t end = start + 1; end <= strlen(name); end++)
            if ((mayEndAt(name, end) || *after != '*') && fnmatch(after, name + end, 0) == 0)
                return (struct Span){start, end};
    }
    return (struct Span){0};
}

/* The name that the student gave a loose file: "mm.c" for "20260101_mm.c". */
static const char *ownNameIn(const char *name, struct Span id)
{
    const char *rest = name + id.end + strspn(name + id.end, "_- ");
    if (*rest != '.' && *rest != '\0')
        return rest;
    while (id.start > 0 && strchr(SEPARATORS, name[id.start - 1]) != NULL)
        id.start--;
    return id.start > 0 ? String_format("%.*s%s", (int)id.start, name, rest) : name;
}

/* Such files come one at a time, as Canvas's do, and only their times tell the later. */
static struct Upload looseUpload(const char *path, struct Span id)
{
    struct stat status = {0};
    stat(path, &status);
    return (struct Upload){.path = path,
                           .name = ownNameIn(Path_name(path), id),
                           .attempt = (size_t)status.st_mtime,
                           .isAlone = true};
}

void Flat_read(const struct List *paths, const char *pattern, struct Students *students,
               struct List *others)
{
    struct Table numbers = {0}; /* of each id's student, from 1 */
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        const char *name = Path_name(path);
        bool isLoose = !Path_isFolder(path) && !Archive_is(path);
        struct Span span = findId(pattern, Archive_stem(name));
        if (span.end == 0)
            span = findId(pattern, name);
        if (span.end == 0) {
            List_add(others, path);
            continue;
        }
        size_t length = span.end - span.start;
        while (strchr(SEPARATORS, name[span.start + length - 1]) != NULL)
            length--;
        const char *id = String_trimmed(name + span.start, length);
        size_t *number = Table_at(&numbers, id);
        if (*number == 0)
            *number = 1 + Students_add(students,
                                       (struct Person){isLoose ? id : Archive_stem(name), id, ""},
                                       SYSTEM_NONE);
        struct Upload upload = {.path = path, .name = name};
        if (isLoose)
            upload = looseUpload(path, span);
        Student_addUpload(&students->items[*number - 1], upload);
    }
    Table_free(&numbers);
}

static bool hasLongNumber(const char *path)
{
    return String_matches(Path_name(path), "*[0-9][0-9][0-9]*");
}

/* Those that hold work, and have a number in their name that may be an id. */
static struct List numbered(const struct List *paths)
{
    struct List found = {0};
    for (size_t i = 0; i < paths->count; i++)
        if (hasLongNumber(paths->items[i]) && Work_kindsIn(paths->items[i]).count > 0)
            List_add(&found, paths->items[i]);
    return found;
}

/* The start that their names share, without the digits at its end. */
static const char *sharedStart(const struct List *paths)
{
    const char *first = Path_name(paths->items[0]);
    size_t length = strlen(first);
    for (size_t i = 1; i < paths->count; i++)
        while (strncmp(first, Path_name(paths->items[i]), length) != 0)
            length--;
    while (length > 0 && isdigit((unsigned char)first[length - 1]))
        length--;
    return String_format("%.*s", (int)length, first);
}

static bool hasOneOfEachKind(const struct Students *students)
{
    for (size_t i = 0; i < students->count; i++) {
        struct List paths = {0};
        for (size_t u = 0; u < students->items[i].uploadCount; u++)
            List_add(&paths, students->items[i].uploads[u].path);
        if (paths.count > 1 && Work_mostAlike(&paths) > 1)
            return false;
        List_free(&paths);
    }
    return true;
}

/* "mm_20260101.c" is likelier one student's backup than another student's file. */
static const char *findPattern(const struct List *paths)
{
    struct List work = numbered(paths);
    if (work.count < 2)
        return NULL;
    const char *start = sharedStart(&work);
    for (size_t i = 0; i < work.count; i++) {
        const char *rest = Path_name(work.items[i]) + strlen(start);
        size_t digits = strspn(rest, DIGITS);
        if (digits < 3 || String_equals(rest + digits, ".c"))
            return NULL;
    }
    if (strpbrk(start, "*?[\\") != NULL)
        return NULL;
    /* A letter just before the number is a part of the id, as in "s1234567". */
    size_t length = strlen(start);
    if (length > 0 && isLetter(start[length - 1]) && isBoundary(start, length - 1))
        length--;
    const char *pattern = String_format("%.*s" FLAT_ID "*", (int)length, start);
    struct Students students = {0};
    Flat_read(&work, pattern, &students, &(struct List){0});
    bool isPlain = students.count > 1 && hasOneOfEachKind(&students);
    free(students.items);
    return isPlain ? pattern : NULL;
}

bool Flat_readIfPlain(const struct List *paths, struct Students *students, struct List *others)
{
    const char *pattern = findPattern(paths);
    if (pattern == NULL)
        return false;
    struct List withIds = {0};
    for (size_t i = 0; i < paths->count; i++) {
        struct Span id = findId(pattern, Path_name(paths->items[i]));
        bool hasId = hasLongNumber(String_trimmed(Path_name(paths->items[i]), id.end));
        List_add(hasId ? &withIds : others, paths->items[i]);
    }
    Flat_read(&withIds, pattern, students, others);
    return true;
}
