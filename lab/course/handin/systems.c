#include "course/handin/systems.h"

#include "base/date.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"

#include <regex.h>
#include <stdlib.h>
#include <string.h>

enum { GROUPS = 6 };

/* What one name in a download says. */
struct Entry {
    struct Person person;
    const char *file; /* NULL if it is not the student's work */
    size_t attempt;
    time_t time;
    bool isLate;
};

/* Canvas calls a second heapmgr4.c heapmgr4-1.c. */
static const char *withoutCounter(const char *name)
{
    const char *dash = strrchr(name, '-');
    size_t digits = dash != NULL ? strspn(dash + 1, "0123456789") : 0;
    return digits > 0 && dash[1 + digits] == '.'
               ? String_format("%.*s%s", (int)(dash - name), name, dash + 1 + digits)
               : name;
}

static struct Entry readCanvas(const char *const groups[], const char *path)
{
    const char *late = strcasestr(groups[1], "_LATE");
    bool isLate = late != NULL && late[strlen("_LATE")] == '\0';
    (void)path;
    const char *name = isLate ? String_trimmed(groups[1], (size_t)(late - groups[1])) : groups[1];
    return (struct Entry){.person = {name, groups[3], ""},
                          .file = withoutCounter(groups[5]),
                          .attempt = strtoull(groups[4], NULL, 10),
                          .isLate = isLate};
}

static struct Entry readAnonymousCanvas(const char *const groups[], const char *path)
{
    (void)path;
    return (struct Entry){.person = {"anon", groups[2], ""},
                          .file = withoutCounter(groups[4]),
                          .attempt = strtoull(groups[3], NULL, 10),
                          .isLate = *groups[1] != '\0'};
}

static struct Entry readMoodle(const char *const groups[], const char *path)
{
    const char *name = Path_isFolder(path) || *groups[4] == '\0' ? groups[3] : groups[4];
    return (struct Entry){.person = {groups[1], groups[2], ""}, .file = name};
}

/* The title and the username may both hold underscores, so the receipt's "Name: Ada (ada)" tells
 * them apart. Without one, Systems_read takes off the title that all the names share. */
static struct Entry readBlackboard(const char *const groups[], const char *path)
{
    struct Entry entry = {.person = {"", groups[1], ""},
                          .file = *groups[3] == '_' ? groups[3] + 1 : NULL,
                          .time = Date_read(groups[2])};
    entry.attempt = (size_t)entry.time;
    struct Text receipt = {0};
    File_readText(
        Path_join(Path_folder(path), String_format("%s_attempt_%s.txt", groups[1], groups[2])),
        &receipt);
    const char *line = String_trimmed(Text_string(&receipt), strcspn(Text_string(&receipt), "\n"));
    const char *name = strchr(line, ':');
    const char *open = strrchr(line, '(');
    const char *user = open != NULL ? String_trimmed(open + 1, strcspn(open + 1, ")")) : "";
    if (name != NULL && open > name && String_endsWith(groups[1], String_format("_%s", user)))
        entry.person =
            (struct Person){String_trimmed(name + 1, (size_t)(open - name - 1)), user, ""};
    Text_free(&receipt);
    return entry;
}

static const struct Naming {
    enum System system;
    const char *pattern;
    struct Entry (*read)(const char *const groups[], const char *path);
} namings[] = {
    {SYSTEM_MOODLE, "^(.+)_([0-9]+)_assignsubmission_([a-z]+)_?(.*)$", readMoodle},
    {SYSTEM_BLACKBOARD, "^(.+)_attempt_([0-9]{4}-[-0-9]{14})(_.+|\\.txt)$", readBlackboard},
    {SYSTEM_CANVAS_ANONYMOUS, "^(LATE_)?anon_([A-Za-z0-9]+)_([1-9][0-9]*_|text|link)(.+)$",
     readAnonymousCanvas},
    {SYSTEM_CANVAS, "^([^_]*(_[^_0-9][^_]*)*)_([1-9][0-9]*)_([1-9][0-9]*_|text|link)(.+)$",
     readCanvas},
};

/* Canvas has no folders. "lab_4_20260101_ada.zip" has its form, but nobody is called "lab". */
static bool mayBeCanvas(const char *path)
{
    return !Path_isFolder(path) &&
           !String_matches(String_lower(Path_name(path)),
                           "lab_[0-9]_* hw_[0-9]_* pa_[0-9]_* mp_[0-9]_* proj*_[0-9]_* "
                           "homework_[0-9]_* assign*_[0-9]_* malloc*_[0-9]_*");
}

static bool readEntry(const struct Naming *naming, const regex_t *pattern, const char *path,
                      struct Entry *entry)
{
    const char *name = Path_name(path);
    regmatch_t found[GROUPS];
    const char *groups[GROUPS];
    if (regexec(pattern, name, GROUPS, found, 0) != 0 ||
        (naming->system == SYSTEM_CANVAS && !mayBeCanvas(path)))
        return false;
    for (int i = 0; i < GROUPS; i++)
        groups[i] = String_trimmed(name + MAX(found[i].rm_so, 0),
                                   (size_t)(found[i].rm_eo - found[i].rm_so));
    *entry = naming->read(groups, path);
    return true;
}

/* The length of the start that these names share, up to and with an underscore. */
static size_t titleLength(const struct List *paths, const struct Entry entries[])
{
    const char *first = NULL;
    size_t length = 0;
    for (size_t i = 0; i < paths->count; i++) {
        const char *name = Path_name(paths->items[i]);
        if (entries[i].person.id == NULL)
            continue;
        if (first == NULL)
            length = (size_t)(strstr(first = name, "_attempt_") - name);
        while (length > 0 && (first[length - 1] != '_' || strncmp(name, first, length) != 0))
            length--;
    }
    return length;
}

/* Canvas calls each attempt late or not, so the latest one decides. */
static void addUpload(struct Student *student, const struct Entry *entry, const char *path)
{
    bool isLatest = true;
    for (size_t i = 0; i < student->uploadCount; i++)
        isLatest &= student->uploads[i].attempt <= entry->attempt;
    if (isLatest)
        student->isLate = entry->isLate;
    student->handedIn = MAX(student->handedIn, entry->time);
    Student_addUpload(student, (struct Upload){.path = path,
                                               .name = entry->file,
                                               .attempt = entry->attempt,
                                               .isAlone = entry->attempt != 0 && entry->time == 0});
}

static void addEntries(enum System system, const struct List *paths, struct Entry entries[],
                       struct Students *students, struct List *others)
{
    struct Table numbers = {0}; /* of each id's student, from 1 */
    for (size_t i = 0; i < students->count; i++)
        if (students->items[i].system == system)
            *Table_at(&numbers, students->items[i].people->id) = i + 1;
    size_t title = system == SYSTEM_BLACKBOARD ? titleLength(paths, entries) : 0;
    for (size_t i = 0; i < paths->count; i++) {
        struct Person *person = &entries[i].person;
        if (person->id == NULL) {
            List_add(others, paths->items[i]);
            continue;
        }
        if (*person->name == '\0')
            person->name = person->id += MIN(title, strlen(person->id));
        size_t *number = Table_at(&numbers, person->id);
        if (*number == 0)
            *number = 1 + Students_add(students, *person, system);
        if (entries[i].file != NULL)
            addUpload(&students->items[*number - 1], &entries[i], paths->items[i]);
    }
    Table_free(&numbers);
}

/* Whether most of the work is named so. Otherwise this is one student's folder, in which a picture
 * or two has a name with numbers in it. */
static bool readEntries(const struct Naming *naming, const struct List *paths,
                        struct Entry entries[])
{
    regex_t pattern;
    size_t named = 0;
    size_t unnamed = 0;
    regcomp(&pattern, naming->pattern, REG_EXTENDED);
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        if (!readEntry(naming, &pattern, path, &entries[i]))
            unnamed += String_endsWith(path, ".c") || Path_isFolder(path);
        else if (naming->system != SYSTEM_CANVAS || !String_matches(path, "*.png *.jpg *.pdf"))
            named++;
    }
    regfree(&pattern);
    return named > unnamed;
}

bool Systems_read(const struct List *paths, struct Students *students, struct List *others)
{
    bool isRead = false;
    for (size_t i = 0; i < COUNT_OF(namings) && !isRead; i++) {
        struct Entry *entries = Memory_new(paths->count, sizeof *entries);
        isRead = readEntries(&namings[i], paths, entries);
        if (isRead)
            addEntries(namings[i].system, paths, entries, students, others);
        free(entries);
    }
    return isRead;
}
