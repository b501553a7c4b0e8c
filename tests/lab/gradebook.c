/* Random classes, in every layout of a download, go through two runs into one results folder. Each
 * file holds the mark that it is to get, so nothing needs to be compiled. */
#include "course/gradebook/gradebook.h"

#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "course/class/adjustments.h"
#include "course/handin/download.h"
#include "course/marking/selection.h"
#include "tests/unit/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CLASSES = 25, MOST_PEOPLE = 9, GROUPS = 4, RAISED = 93, OVERRIDE = 97 };

enum Download {
    CANVAS,
    CANVAS_GROUPS,
    CANVAS_ANONYMOUS,
    MOODLE,
    MOODLE_GROUPS,
    MOODLE_FRENCH_GROUPS,
    BLACKBOARD,
    GRADESCOPE,
    FLAT_FILES,
    FLAT_FOLDERS,
    DOWNLOADS
};

static const char *const names[] = {
    "Ada Lovelace", "Ada Lovelace",     "Zoë van Dijk", "O'Neil, Pat", "=SUM(A1)", "李 明",
    "Bo (2)",       "Ana \"Nan\" Ruiz", "Li_Wei 3",     "Team",        "Ed & Son"};
static const char *const groupNames[GROUPS] = {"Team Red", "Team Blue", "Team 10", "Équipe_1"};

struct Pupil {
    const char *name;
    size_t id;
    size_t group;
    size_t mark; /* that their work holds; 0 if they hand in nothing */
};

struct Scene {
    enum Download layout;
    const char *folder;
    struct Pupil members[MOST_PEOPLE];
    size_t count;
};

static bool hasGroups(enum Download layout)
{
    return layout == CANVAS_GROUPS || layout == MOODLE_GROUPS || layout == MOODLE_FRENCH_GROUPS;
}

/* The first of a group hands its work in. */
static const struct Pupil *authorFor(const struct Scene *scene, const struct Pupil *member)
{
    const struct Pupil *first = scene->members;
    while (hasGroups(scene->layout) && first->group != member->group)
        first++;
    return hasGroups(scene->layout) ? first : member;
}

static const char *idOf(const struct Scene *scene, const struct Pupil *member)
{
    if (scene->layout == BLACKBOARD)
        return String_format("u_%zu", member->id);
    if (scene->layout == CANVAS_ANONYMOUS)
        return String_format("aB%zux", member->id);
    return String_format(scene->layout >= GRADESCOPE ? "%06zu" : "%zu", member->id);
}

static const char *replaced(const char *string, const char *before, const char *after)
{
    struct Text text = {0};
    Text_add(&text, "%s", string);
    Text_replace(&text, before, after);
    return text.bytes;
}

/* Where the system puts that member's heapmgr4.c. */
static const char *uploadOf(const struct Scene *scene, const struct Pupil *member)
{
    const char *id = idOf(scene, member);
    const char *name = hasGroups(scene->layout) ? groupNames[member->group] : member->name;
    switch (scene->layout) {
    case CANVAS:
    case CANVAS_GROUPS:
        return String_format("%s_%s_%zu_heapmgr4.c", replaced(replaced(name, " ", ""), "_", ""), id,
                             900 + member->id);
    case CANVAS_ANONYMOUS:
        return String_format("anon_%s_%zu_heapmgr4.c", id, 900 + member->id);
    case MOODLE:
        return String_format("%s_%s_assignsubmission_file/heapmgr4.c", replaced(name, "_", " "),
                             id);
    case MOODLE_GROUPS:
    case MOODLE_FRENCH_GROUPS:
        return String_format("%s_%zu_assignsubmission_file_heapmgr4.c", replaced(name, "_", " "),
                             member->group + 1);
    case BLACKBOARD:
        return String_format("Lab_4_%s_attempt_2026-03-09-14-05-59_heapmgr4.c", id);
    case GRADESCOPE:
        return String_format("submission_%zu/heapmgr4.c", 50 + member->id);
    case FLAT_FILES:
        return String_format("%s%sheapmgr4.c", id, member->id % 2 == 0 ? "_" : "");
    default:
        return String_format("lab_4_%s_%s/heapmgr4.c", id, name);
    }
}

static void put(const char *path, const char *words)
{
    File_makeFolder(Path_folder(path));
    File_write(path, &(struct Text){.bytes = (char *)words, .length = strlen(words)});
}

static void writeDownload(const struct Scene *scene, const char *folder)
{
    struct Text metadata = {0};
    for (const struct Pupil *member = scene->members; member < scene->members + scene->count;
         member++) {
        const char *id = idOf(scene, member);
        if (member->mark == 0 || authorFor(scene, member) != member)
            continue;
        put(Path_join(folder, uploadOf(scene, member)), String_format("%zu", member->mark));
        Text_add(&metadata, "submission_%zu:\n  :submitters:\n  - :name: '%s'\n    :sid: '%s'\n",
                 50 + member->id, replaced(member->name, "'", "''"), id);
        if (scene->layout == BLACKBOARD)
            put(String_format("%s/Lab_4_%s_attempt_2026-03-09-14-05-59.txt", folder, id),
                String_format("Name: %s (%s)\n", member->name, id));
    }
    if (scene->layout == GRADESCOPE)
        put(Path_join(folder, "submission_metadata.yml"), Text_string(&metadata));
}

/* Every row is: who, a group, another assignment, the lab, and the rest. */
enum { OTHER_COLUMN = 3, LAB_COLUMN = 4 };
static const char *const headings[DOWNLOADS] = {
    [CANVAS] = "ID,Student,Section,Final Exam (7),Malloc Lab (8),SIS User ID",
    [CANVAS_GROUPS] = "ID,Student,Group,Final Exam (7),Malloc Lab (8),SIS User ID",
    [CANVAS_ANONYMOUS] = "Anonymous ID,Student,Section,Final Exam (7),Malloc Lab (8),Year",
    [MOODLE] = "Identifier,Full name,Department,Marker,Grade,Maximum Grade",
    [MOODLE_GROUPS] = "Identifier,Full name,Group,Marker,Grade,Maximum Grade",
    [MOODLE_FRENCH_GROUPS] = "Identifiant,Nom complet,Groupe,Correcteur,Note,Note maximale",
    [BLACKBOARD] = "Username,Last Name,Team,Exam |7,Malloc Lab [Total Pts: 100] |8,Availability",
    [GRADESCOPE] = "SID,Name,Group,Exam,Grade,Year",
    [FLAT_FILES] = "Student ID,Name,Group,Exam,Mark,Year",
    [FLAT_FOLDERS] = "Student number,Name,Team,Exam,Malloc,Year"};

static void writeRoster(const struct Scene *scene, const char *cells[], const char *path)
{
    struct Text text = {0};
    Text_add(&text, "%s\n", headings[scene->layout]);
    for (size_t i = 0; i < scene->count; i++) {
        const struct Pupil *member = &scene->members[i];
        bool isMoodle = scene->layout >= MOODLE && scene->layout <= MOODLE_FRENCH_GROUPS;
        bool dropsZeros = scene->layout >= GRADESCOPE && i % 2 == 0;
        Text_add(&text, "%s%s,\"%s\",%s,,%s,100\n", isMoodle ? "Participant " : "",
                 dropsZeros ? String_format("%zu", member->id) : idOf(scene, member),
                 replaced(member->name, "\"", "\"\""), groupNames[member->group], cells[i]);
    }
    put(path, text.bytes);
}

static void markByContents(struct Marks *marks)
{
    const struct Student *student = marks->student;
    struct Submission submission = Submission_open(student->uploads, student->uploadCount);
    const struct SubmittedFile *file =
        Selection_make(marks->rubric, student, &submission).choices[4][FILE_ALLOCATOR].file;
    struct Text text = {0};
    if (file != NULL) {
        File_read(SubmittedFile_path(file), &text);
        marks->items[marks->itemCount++] = (struct Item){
            .stage = 4, .score = 100 * strtol(text.bytes, NULL, 10), .max = 10000, .reasons = ""};
    }
    marks->notes = "";
    Submission_close(&submission);
}

/* As `heaplab grade` does it. `cells` is the lab's column, before and after. */
static void grade(const struct Scene *scene, const char *download, const char *cells[])
{
    const char *roster = Path_join(scene->folder, "roster.csv");
    const struct Results results = {.folder = Path_join(scene->folder, "results"), .isKept = true};
    struct Rubric rubric = Rubric_read(NULL);
    struct List paths = {0};
    struct Tasks tasks = {0};
    List_add(&paths, Path_join(scene->folder, download));
    writeDownload(scene, paths.items[0]);
    writeRoster(scene, cells, roster);

    struct Students students = Download_read(&paths, NULL);
    struct Gradebook *gradebook = Gradebook_open(roster, NULL, &results, &students, &tasks);
    struct Class class = Class_new(&rubric, &students, tasks);
    Results_open(&results, &students);
    Adjustments_read(results.folder, &class);
    Class_dropAbsent(&class);
    for (size_t i = 0; i < class.count; i++)
        markByContents(&class.marks[i]);
    Gradebook_fill(gradebook, &class);
    Gradebook_remember(gradebook, &results);
    Tasks_warn(&class.tasks);

    for (size_t i = 0; i < scene->count; i++) {
        cells[i] = Sheet_cell(&gradebook->roster->sheet, i + 1, LAB_COLUMN);
        EXPECT_TEXT(Sheet_cell(&gradebook->roster->sheet, i + 1, OTHER_COLUMN), "");
    }
}

/* Ids are small, so that they are also the numbers of groups. The first two members hand work in,
 * and are in different groups. */
static struct Scene randomScene(enum Download layout)
{
    struct Scene scene = {layout, Scratch_folder(), .count = 3 + Test_random(MOST_PEOPLE - 2)};
    size_t shift = Test_random(scene.count);
    for (size_t i = 0; i < scene.count; i++)
        scene.members[i] = (struct Pupil){.name = names[Test_random(COUNT_OF(names))],
                                          .id = 1 + (i + shift) % scene.count,
                                          .group = i < 2 ? i : Test_random(GROUPS),
                                          .mark = i < 2 || Test_random(4) > 0 ? 10 + i : 0};
    return scene;
}

/* In the row of graders.csv that heaplab made for the first member. */
static void enterOverride(const struct Scene *scene)
{
    const char *path = Path_join(scene->folder, "results/" ADJUSTMENTS_FILE);
    struct Sheet sheet = Sheet_read(path, "student");
    const char *id = idOf(scene, scene->members);
    const char *ending = String_format("(%s)", id);
    if (scene->layout == MOODLE_GROUPS || scene->layout == MOODLE_FRENCH_GROUPS)
        ending = "Team Red (1)";
    size_t row = 1;
    while (row < sheet.count && !String_endsWith(Sheet_cell(&sheet, row, 0), ending))
        row++;
    EXPECT(row < sheet.count);
    Sheet_set(&sheet, row, Sheet_column(&sheet, "override"), String_format("%d", OVERRIDE));
    Sheet_save(&sheet, path);
}

static const char *markText(size_t mark)
{
    return mark == 0 ? "" : String_format("%zu", mark);
}

static void tryClass(enum Download layout)
{
    struct Scene scene = randomScene(layout);
    const char *cells[MOST_PEOPLE];
    for (size_t i = 0; i < scene.count; i++)
        cells[i] = "";
    grade(&scene, "first", cells);
    for (size_t i = 0; i < scene.count; i++)
        EXPECT_TEXT(cells[i], markText(authorFor(&scene, &scene.members[i])->mark));

    /* Then a grader overrides one mark, the instructor raises another, and all the names change. */
    enterOverride(&scene);
    cells[1] = markText(RAISED);
    for (size_t i = 0; i < scene.count; i++) {
        scene.members[i].name = names[Test_random(COUNT_OF(names))];
        scene.members[i].mark += scene.members[i].mark > 0 || Test_random(2) == 0 ? 40 + i : 0;
    }
    grade(&scene, "second", cells);
    for (size_t i = 0; i < scene.count; i++) {
        const struct Pupil *author = authorFor(&scene, &scene.members[i]);
        size_t mark = author == scene.members ? OVERRIDE : author->mark;
        EXPECT_TEXT(cells[i], markText(i == 1 ? RAISED : mark));
    }
    File_remove(scene.folder);
}

static enum Download layoutToTry;

static void eachMarkLandsInItsOwnCell(void)
{
    for (uint64_t seed = 1; seed <= CLASSES; seed++) {
        Test_stderr();
        fprintf(stderr, "layout %d, seed %ju\n", layoutToTry, (uintmax_t)seed);
        Test_seed(seed * DOWNLOADS + layoutToTry);
        tryClass(layoutToTry);
    }
}

int main(void)
{
    Scratch_folder(); /* so that this process clears up after them all */
    for (layoutToTry = 0; layoutToTry < DOWNLOADS; layoutToTry++)
        RUN(eachMarkLandsInItsOwnCell);
    return 0;
}
