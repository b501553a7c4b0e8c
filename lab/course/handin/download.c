#include "course/handin/download.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "base/unicode.h"
#include "course/archive/archive.h"
#include "course/handin/flat.h"
#include "course/handin/systems.h"
#include "course/handin/work.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MAX_FILES = 1000000, MOST_GROWTH = 200, MOST_SHOWN = 6, MOST_ATTEMPTS = 5 };
static const uint64_t MAX_BYTES = (uint64_t)16 << 30, ALWAYS_ALLOWED = 64 << 20;

/* One operand, while it is searched for a class. */
struct Search {
    const char *operand;
    bool isAlone;        /* among the operands */
    const char *pattern; /* that the grader gave, or NULL */
    struct Allowance allowance;
    struct List scratch;
};

static const char *namesOf(const struct List *paths)
{
    struct List names = {0};
    for (size_t i = 0; i < MIN(paths->count, MOST_SHOWN); i++)
        List_add(&names, Path_name(paths->items[i]));
    if (paths->count > MOST_SHOWN)
        List_add(&names, String_format("and %zu more", paths->count - MOST_SHOWN));
    return List_join(&names, ", ");
}

_Noreturn static void askWhose(const char *operand, const struct List *seen)
{
    Fail_exit("%s may be one student's work or a class's, so nothing was marked. It holds %s.\n"
              "For a class, say where the id stands in each name, as in --students '{id}.zip' or\n"
              "--students 'lab4_{id}_*'. For one student, add --students one.",
              operand, namesOf(seen));
}

static const char *studentNameOf(const char *path)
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

static const char *loginOf(const char *path, const char *assignment)
{
    const char *name = Path_name(path);
    if (*assignment == '\0' || !Path_isFolder(path) || !String_startsWith(name, assignment))
        return "";
    const char *login = name + strlen(assignment);
    return String_matches(Unicode_fold(login), "*[a-z]*") ? login : "";
}

/* Where nothing has given them ids, each path is a student's, and its name stands for one. */
static void addEach(const struct List *paths, struct Students *students)
{
    const char *assignment = assignmentOf(paths);
    for (size_t i = 0; i < paths->count; i++) {
        const char *path = paths->items[i];
        if (Work_isPaperwork(path)) {
            Fail_warn("%s is not a submission, and is left out", Path_name(path));
            continue;
        }
        struct Person person = {studentNameOf(path), loginOf(path, assignment), ""};
        size_t index = Students_add(students, person, SYSTEM_NONE);
        Student_addUpload(&students->items[index],
                          (struct Upload){.path = path, .name = Path_name(path)});
    }
}

static bool isLoose(const char *path)
{
    return !Path_isFolder(path) && !Archive_is(path);
}

static struct List looseAmong(const struct List *paths, struct List *packed)
{
    struct List loose = {0};
    for (size_t i = 0; i < paths->count; i++)
        List_add(isLoose(paths->items[i]) ? &loose : packed, paths->items[i]);
    return loose;
}

static void leaveOut(const struct List *paths)
{
    if (paths->count > 0)
        Fail_warn("left out, since there is no student's id in the name: %s", namesOf(paths));
}

/* A folder or an archive that was put beside a download is a student's. A source file could be
 * anyone's. */
static void addStrays(const struct List *paths, struct Students *students)
{
    struct List packed = {0};
    struct List loose = looseAmong(paths, &packed);
    struct List work = Work_distinct(&loose);
    if (work.count > 0)
        Fail_exit("there is no telling whose work %s is, so nothing was marked.\n"
                  "Put it in a folder that is named by its student's id, or take it away.",
                  namesOf(&work));
    leaveOut(&loose);
    addEach(&packed, students);
}

/* Other names than Canvas's have two numbers in them, and would all seem to be one student's. */
static void expectSeveralOrFew(const char *operand, const struct Students *students)
{
    const struct Student *only = students->items;
    struct List paths = {0};
    size_t archives = 0;
    if (students->count != 1 || only->system != SYSTEM_CANVAS)
        return;
    for (size_t i = 0; i < only->uploadCount; i++) {
        List_add(&paths, only->uploads[i].path);
        archives += Archive_is(only->uploads[i].path);
    }
    if (archives > 1 || Work_mostAlike(&paths) > 2)
        askWhose(operand, &paths);
}

/* Adds the students, if the names hold their ids. */
static bool addByIds(const struct Search *search, const struct List *paths,
                     struct Students *students)
{
    struct List others = {0};
    if (search->pattern != NULL) {
        size_t before = students->count;
        Flat_read(paths, search->pattern, students, &others);
        if (students->count > before)
            leaveOut(&others);
        return students->count > before;
    }
    if (Systems_read(paths, students, &others)) {
        expectSeveralOrFew(search->operand, students);
        addStrays(&others, students);
        return true;
    }
    if (!search->isAlone || !Flat_readIfPlain(paths, students, &others))
        return false;
    /* The starter and the driver often lie beside such files. */
    struct List work = {0};
    struct List unused = {0};
    for (size_t i = 0; i < others.count; i++) {
        const char *path = others.items[i];
        List_add(!isLoose(path) && Work_kindsIn(path).count > 0 ? &work : &unused, path);
    }
    leaveOut(&unused);
    addEach(&work, students);
    return true;
}

/* Adds a student for each folder and archive, if they are plainly a class. Exits if they may be. */
static bool addByNames(const struct Search *search, const struct List *paths,
                       struct Students *students)
{
    struct List packed = {0};
    struct List loose = looseAmong(paths, &packed);
    struct List looseWork = Work_distinct(&loose);
    struct List packedWork = Work_distinct(&packed);
    size_t looseAlike = Work_mostAlike(&looseWork);
    size_t packedAlike = Work_mostAlike(&packedWork);
    if (!search->isAlone) {
        if (MAX(looseAlike, packedAlike) > MOST_ATTEMPTS)
            askWhose(search->operand, looseAlike > packedAlike ? &looseWork : &packedWork);
        return false;
    }
    if (looseAlike > 2)
        askWhose(search->operand, &looseWork);
    if (packedAlike < 2)
        return false;
    bool hasSources = false;
    for (size_t i = 0; i < loose.count; i++)
        hasSources |= String_endsWith(loose.items[i], ".c");
    if (hasSources && packedAlike == 2)
        return false;
    if (hasSources || (packedAlike == 2 && Archive_is(packedWork.items[0]) && packed.count == 2))
        askWhose(search->operand, paths);
    leaveOut(&loose);
    addEach(&packed, students);
    return true;
}

/* The one thing in a folder, apart from paperwork; or NULL. */
static const char *onlyAmong(const struct List *paths)
{
    const char *only = NULL;
    for (size_t i = 0; i < paths->count; i++) {
        if (Work_isPaperwork(paths->items[i]))
            continue;
        if (only != NULL)
            return NULL;
        only = paths->items[i];
    }
    return only;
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
    struct List paths = Work_entriesOf(path);
    const char *only = onlyAmong(&paths);
    bool mayDescend = only != NULL && !Path_isLink(only) && depth < ARCHIVE_MAX_DEPTH;
    if (search->pattern != NULL)
        return (mayDescend && Path_isFolder(only) && addClass(search, only, depth + 1, students)) ||
               addByIds(search, &paths, students);
    return Gradescope_read(path, students) || addByIds(search, &paths, students) ||
           addByNames(search, &paths, students) ||
           (mayDescend && addClass(search, only, depth + 1, students));
}

static struct Search searchOf(const char *operand)
{
    struct stat status = {0};
    stat(operand, &status);
    uint64_t bytes = S_ISDIR(status.st_mode) ? MAX_BYTES : (uint64_t)status.st_size * MOST_GROWTH;
    return (struct Search){.operand = operand,
                           .allowance = {.maxBytes = MIN(MAX(bytes, ALWAYS_ALLOWED), MAX_BYTES),
                                         .maxFiles = MAX_FILES}};
}

/* Among several operands, a download of one new student is likelier a name that only looks like
 * one. */
static bool addOperand(const char *operand, const struct List *all, const char *pattern,
                       struct Students *students)
{
    struct Search search = searchOf(operand);
    search.isAlone = all->count == 1;
    search.pattern = pattern;
    size_t before = students->count;
    bool followsDownload = before > 0;
    if (addClass(&search, operand, 0, students) &&
        (search.isAlone || followsDownload || students->count > before + 1))
        return true;
    students->count = before;
    for (size_t i = 0; i < search.scratch.count; i++)
        File_remove(search.scratch.items[i]);
    return false;
}

/* As when the shell has expanded a * in the download's folder. */
static bool addOperandsAsEntries(const struct List *paths, const char *pattern,
                                 struct Students *students)
{
    const char *beside = Path_folder(paths->items[0]);
    if (List_has(paths, Path_join(beside, "submission_metadata.yml")) &&
        Gradescope_read(beside, students))
        return true;
    struct Search search = {.operand = beside, .isAlone = true, .pattern = pattern};
    return addByIds(&search, paths, students);
}

struct Students Download_read(const struct List *paths, const char *told)
{
    bool isOne = told != NULL && String_equals(told, DOWNLOAD_ONE);
    const char *pattern = isOne ? NULL : told;
    if (pattern != NULL && strstr(pattern, FLAT_ID) == NULL)
        Fail_exit("--students is \"" DOWNLOAD_ONE "\", or a pattern with " FLAT_ID
                  " in it; not \"%s\"",
                  pattern);
    struct Students students = {0};
    struct List rest = {0};
    bool isRead = !isOne && paths->count > 1 && addOperandsAsEntries(paths, pattern, &students);
    for (size_t i = 0; i < paths->count && !isRead; i++)
        if (isOne || !addOperand(paths->items[i], paths, pattern, &students))
            List_add(&rest, paths->items[i]);
    if (pattern != NULL && rest.count > 0)
        Fail_exit("no name in %s fits the pattern %s", rest.items[0], pattern);
    addEach(&rest, &students);
    Students_label(&students, 0, paths);
    if (rest.count == 0 && students.count > 0) /* operands keep their order */
        qsort(students.items, students.count, sizeof *students.items, Student_compare);
    return students;
}
