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
    return (struct Entry){
        {isLate ? String_trimmed(groups[1], (size_t)(late - groups[1])) : groups[1], groups[3], ""},
        withoutCounter(groups[5]),
        strtoull(groups[4], NULL, 10),
        0,
        isLate};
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

static const struct System {
    const char *name;
    const char *pattern;
    struct Entry (*read)(const char *const groups[], const char *path);
} systems[] = {
    {"Moodle", "^(.+)_([0-9]+)_assignsubmission_([a-z]+)_?(.*)$", readMoodle},
    {"Blackboard", "^(.+)_attempt_([0-9]{4}-[-0-9]{14})(_.+|\\.txt)$", readBlackboard},
    {"Canvas", "^([^_]*(_[^_0-9][^_]*)*)_([1-9][0-9]*)_([1-9][0-9]*_|text|link)(.+)$", readCanvas},
};

static bool readEntry(const struct System *system, const regex_t *pattern, const char *path,
                      struct Entry *entry)
{
    const char *name = Path_name(path);
    regmatch_t found[GROUPS];
    const char *groups[GROUPS];
    if (regexec(pattern, name, GROUPS, found, 0) != 0 ||
        (system->read == readCanvas && Path_isFolder(path)))
        return false;
    for (int i = 0; i < GROUPS; i++)
        groups[i] = String_trimmed(name + MAX(found[i].rm_so, 0),
                                   (size_t)(found[i].rm_eo - found[i].rm_so));
    *entry = system->read(groups, path);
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

static void addEntry(struct Students *students, size_t *number, const struct Entry *entry,
                     const char *path)
{
    if (*number == 0)
        *number = 1 + APPEND(students->items, students->count, (struct Student){0});
    struct Student *student = &students->items[*number - 1];
    if (student->peopleCount == 0)
        APPEND(student->people, student->peopleCount, entry->person);
    if (entry->file != NULL)
        APPEND(student->uploads, student->uploadCount,
               (struct Upload){path, entry->file, entry->attempt,
                               entry->attempt != 0 && entry->time == 0});
    if (entry->file != NULL)
        student->handedIn = MAX(student->handedIn, entry->time);
    student->isLate |= entry->isLate;
}

static void addEntries(const struct System *system, const struct List *paths,
                       struct Entry entries[], struct Students *students, struct List *others)
{
    struct Table numbers = {0};
    size_t title = system->read == readBlackboard ? titleLength(paths, entries) : 0;
    for (size_t i = 0; i < paths->count; i++) {
        struct Person *person = &entries[i].person;
        if (person->id == NULL) {
            List_add(others, paths->items[i]);
            continue;
        }
        if (*person->name == '\0')
            person->name = person->id += MIN(title, strlen(person->id));
        size_t *number =
            Table_at(&numbers, String_format("%s/%s", person->id,
                                             system->read == readCanvas ? person->name : ""));
        addEntry(students, number, &entries[i], paths->items[i]);
        students->items[*number - 1].system = system->name;
    }
    Table_free(&numbers);
}

bool Systems_read(const struct List *paths, struct Students *students, struct List *others)
{
    bool isRead = false;
    for (const struct System *system = systems; system < systems + COUNT_OF(systems) && !isRead;
         system++) {
        struct Entry *entries = Memory_new(paths->count, sizeof *entries);
        regex_t pattern;
        size_t matches = 0;
        size_t sources =
            0; /* which would make this one student's folder, with oddly named pictures */
        regcomp(&pattern, system->pattern, REG_EXTENDED);
        for (size_t i = 0; i < paths->count; i++)
            if (readEntry(system, &pattern, paths->items[i], &entries[i]))
                matches += system->read != readCanvas ||
                           !String_matches(entries[i].file, "*.png *.jpg *.pdf");
            else
                sources += String_endsWith(paths->items[i], ".c") || Path_isFolder(paths->items[i]);
        regfree(&pattern);
        if ((isRead = matches > sources))
            addEntries(system, paths, entries, students, others);
        free(entries);
    }
    return isRead;
}
