#include "course/handin/download.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "base/table.h"
#include "base/unicode.h"
#include "course/handin/archive.h"
#include "course/handin/submission.h"
#include "course/handin/systems.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_FILE_NAME = 200, MOST_ATTEMPTS = 5, MAX_FILES = 1000000, MOST_GROWTH = 200 };
static const uint64_t MAX_BYTES = (uint64_t)16 << 30, ALWAYS_ALLOWED = 64 << 20;

static const char PAPERWORK[] = "*.txt *.csv *.yml *.yaml *.html *.json *.md *.log *.xls *.xlsx";

static struct List entriesOf(const char *folder)
{
    struct List names = Path_list(folder);
    struct List paths = {0};
    for (size_t i = 0; i < names.count; i++)
        if (!Member_isClutter(names.items[i]))
            List_add(&paths, Path_join(folder, names.items[i]));
    List_free(&names);
    return paths;
}

static const char *nameOf(const char *path)
{
    if (String_equals(Archive_stem(Path_name(path)), "submission") && Path_isFile(path) &&
        strchr(path, '/') != NULL)
        path = Path_folder(path);
    const char *name =
        String_matches(Path_name(path), ". ..") ? Path_name(Path_resolve(path)) : Path_name(path);
    return Path_isFolder(path) ? name : Archive_stem(name);
}

/* "ASSIGNMENT-", if most of these are folders named as GitHub Classroom names its clones. */
static const char *assignmentOf(const struct List *paths)
{
    struct List names = {0};
    for (size_t i = 0; i < paths->count; i++)
        if (Path_isFolder(paths->items[i]))
            List_add(&names, Path_name(paths->items[i]));
    const char *middle = names.count > 0 ? names.items[names.count / 2] : "";
    size_t length = strlen(middle);
    size_t clones = 0;
    for (size_t i = 0; i < names.count; i++) {
        if (strncmp(names.items[i], middle, strcspn(middle, "-") + 1) != 0)
            continue;
        clones++;
        while (length > 0 &&
               (middle[length - 1] != '-' || strncmp(names.items[i], middle, length) != 0))
            length--;
    }
    bool areClones = clones > 1 && 2 * clones > names.count;
    List_free(&names);
    return String_format("%.*s", areClones ? (int)length : 0, middle);
}

/* Where no system has named them, each folder or archive is a student's. */
static void addPlain(const struct List *paths, struct Students *students)
{
    const char *assignment = assignmentOf(paths);
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        const char *name = nameOf(path);
        struct Student student = {0};
        if (!Path_isFolder(path) && !Archive_is(path) &&
            String_matches(Path_name(path), PAPERWORK)) {
            Fail_warn("%s is not a submission, and is left out", Path_name(path));
            continue;
        }
        const char *login =
            *assignment != '\0' && Path_isFolder(path) && String_startsWith(name, assignment)
                ? name + strlen(assignment)
                : "";
        APPEND(student.people, student.peopleCount,
               (struct Person){
                   name,
                   strpbrk(Unicode_fold(login), "abcdefghijklmnopqrstuvwxyz") != NULL ? login : "",
                   ""});
        APPEND(student.uploads, student.uploadCount,
               (struct Upload){path, Path_name(path), 0, false});
        APPEND(students->items, students->count, student);
    }
}

/* Counts each kind of work under `path` once: a source file's name, or any archive. */
static bool repeatsWork(const char *path, size_t owner, struct Table *owners, int depth)
{
    if (!Path_isFolder(path)) {
        const char *kind = Archive_is(path)               ? "/"
                           : Submission_isOwnSource(path) ? Unicode_fold(Path_name(path))
                                                          : NULL;
        size_t *first = kind != NULL ? Table_at(owners, kind) : &owner;
        *first = *first == 0 ? owner : *first;
        return *first != owner;
    }
    struct List paths = depth > 0 && !Path_isLink(path) ? entriesOf(path) : (struct List){0};
    bool repeats = false;
    for (size_t i = 0; i < paths.count && !repeats; i++)
        repeats = repeatsWork(paths.items[i], owner, owners, depth - 1);
    List_free(&paths);
    return repeats;
}

/* One student's folder has its sources at the top, or a few attempts, or its parts in subfolders.
 */
static bool isClass(const struct List *paths)
{
    struct Table owners = {0};
    size_t archives = 0;
    bool repeats = false;
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        if (String_endsWith(path, ".c"))
            return false;
        archives += Archive_is(path);
        repeats = repeats || Path_isFolder(Path_join(path, ".git")) ||
                  (Path_isFolder(path) && repeatsWork(path, i + 1, &owners, 4));
    }
    Table_free(&owners);
    return paths->count > 1 && (repeats || archives > MOST_ATTEMPTS);
}

struct Search {
    const char *operand;
    bool isAlone; /* among the operands */
    struct Allowance allowance;
    struct List scratch;
};

static bool addEntries(const struct List *paths, struct Students *students)
{
    struct List others = {0};
    if (!Systems_read(paths, students, &others))
        return false;
    addPlain(&others, students);
    return true;
}

/* Goes down through archives, and folders that hold one thing, in search of a class. */
static bool addClass(struct Search *search, const char *path, int depth, struct Students *students)
{
    if (Archive_is(path)) {
        const char *folder = Scratch_folder();
        List_add(&search->scratch, folder);
        const char *flaw = Archive_unpack(path, folder, &search->allowance);
        if (flaw != NULL && search->isAlone && !Path_isFolder(search->operand))
            Fail_exit("%s %s; nothing was graded", search->operand, flaw);
        if (flaw != NULL)
            return false;
        path = folder;
    }
    struct List paths = entriesOf(path);
    if (Gradescope_read(path, students) || addEntries(&paths, students))
        return true;
    if (search->isAlone && isClass(&paths)) {
        addPlain(&paths, students);
        return true;
    }
    const char *only = NULL;
    for (size_t i = 0, found = 0; i < paths.count; i++)
        if (Path_isFolder(paths.items[i]) || !String_matches(Path_name(paths.items[i]), PAPERWORK))
            only = found++ == 0 ? paths.items[i] : NULL;
    return only != NULL && !Path_isLink(only) && depth < ARCHIVE_MAX_DEPTH &&
           addClass(search, only, depth + 1, students);
}

/* Among several operands, a download of one student is likelier a name that only looks like one. */
static bool addOperand(const char *path, bool isAlone, struct Students *students)
{
    struct stat status = {0};
    stat(path, &status);
    uint64_t bytes = S_ISDIR(status.st_mode) ? MAX_BYTES : (uint64_t)status.st_size * MOST_GROWTH;
    struct Search search = {
        path,
        isAlone,
        {.maxBytes = MIN(MAX(bytes, ALWAYS_ALLOWED), MAX_BYTES), .maxFiles = MAX_FILES},
        {0}};
    size_t before = students->count;
    if (addClass(&search, path, 0, students) && students->count > before + !isAlone)
        return true;
    students->count = before;
    for (size_t i = 0; i < search.scratch.count; i++)
        File_remove(search.scratch.items[i]);
    return false;
}

static const char *unique(const char *name, struct Table *taken)
{
    const char *chosen = name;
    while ((*Table_at(taken, chosen))++ > 0)
        chosen = String_format("%s-%zu", name, ++*Table_at(taken, String_format("/%s", name)) + 1);
    return chosen;
}

static void joinNames(struct Student *student)
{
    struct List names = {0};
    struct List ids = {0};
    for (const struct Person *person = student->people;
         person < student->people + student->peopleCount; person++) {
        List_add(&names, *person->name != '\0' ? person->name : person->email);
        if (*person->id != '\0')
            List_add(&ids, person->id);
    }
    student->name = Escape_line(List_join(&names, " & "));
    student->id = Escape_line(List_join(&ids, " & "));
}

/* A folder is known by its name, or by its path where names repeat. */
static void giveLabels(struct Students *students, const struct List *operands)
{
    struct Table names = {0};
    struct Table labels = {0};
    struct Table fileNames = {0};
    for (size_t i = 0; i < students->count; i++) {
        joinNames(&students->items[i]);
        ++*Table_at(&names, students->items[i].name);
    }
    for (struct Student *student = students->items; student < students->items + students->count;
         student++) {
        if (student->system == NULL && *Table_at(&names, student->name) > 1 &&
            List_has(operands, student->uploads->path))
            student->name = Escape_line(student->uploads->path);
        const char *id = *student->id == '\0' && *Table_at(&names, student->name) > 1
                             ? Escape_line(student->people->email)
                             : student->id;
        bool showsId = student->system != NULL && *id != '\0' && !String_equals(id, student->name);
        student->label =
            unique(showsId ? String_format("%s (%s)", student->name, id) : student->name, &labels);
        student->sortKey = Unicode_fold(student->label);
        char *plain = (char *)String_format("%.*s", MAX_FILE_NAME, student->label);
        for (char *slash = plain; (slash = strchr(slash, '/')) != NULL;)
            *slash = '_';
        student->fileName =
            unique(String_matches(plain, ". ..") || *plain == '\0' ? "_" : plain, &fileNames);
    }
}

int Student_compare(const void *a, const void *b)
{
    const struct Student *x = a;
    const struct Student *y = b;
    int order = strcmp(x->sortKey, y->sortKey);
    return order != 0 ? order : strcmp(x->label, y->label);
}

struct Students Download_read(const struct List *paths, bool isOne)
{
    struct Students students = {0};
    struct List rest = {0};
    bool isAlone = paths->count == 1;
    const char *beside = Path_folder(paths->items[0]);
    bool isRead = !isAlone && ((List_has(paths, Path_join(beside, "submission_metadata.yml")) &&
                                Gradescope_read(beside, &students)) ||
                               addEntries(paths, &students));
    for (size_t i = 0; i < paths->count && !isRead; i++)
        if (isOne || !addOperand(paths->items[i], isAlone, &students))
            List_add(&rest, paths->items[i]);
    addPlain(&rest, &students);
    giveLabels(&students, paths);
    if (rest.count == 0 && students.count > 0) /* operands keep their order */
        qsort(students.items, students.count, sizeof *students.items, Student_compare);
    return students;
}
