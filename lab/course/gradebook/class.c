#include "course/gradebook/class.h"

#include "base/path.h"
#include "base/table.h"
#include "compile/shape.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct Class Class_new(const struct Rubric *rubric, const struct Students *students)
{
    struct Class class = {.rubric = rubric,
                          .marks = Memory_new(students->count, sizeof *class.marks),
                          .count = students->count};
    for (size_t i = 0; i < class.count; i++)
        class.marks[i] = (struct Marks){.student = &students->items[i],
                                        .rubric = rubric,
                                        .max = Rubric_max(rubric),
                                        .interface = "",
                                        .adjustment = Adjustment_none()};
    return class;
}

void Class_addTask(struct Class *class, enum TaskKind kind, size_t student, const char *what)
{
    APPEND(class->tasks, class->taskCount, (struct Task){kind, student, what});
}

const char *Task_title(enum TaskKind kind)
{
    static const char *const titles[TASK_KINDS] = {"not graded",
                                                   "not matched to a student",
                                                   "flagged",
                                                   "the same but for comments, spacing and names",
                                                   "waiting for a grader",
                                                   "handed in nothing"};
    return titles[kind];
}

const char *Task_text(const struct Class *class, const struct Task *task)
{
    return task->student == NOBODY
               ? task->what
               : String_format("%s: %s", class->marks[task->student].student->label, task->what);
}

static void addCopies(struct Class *class, int stage, bool isChecker)
{
    const char *file = Rubric_fileName(stage, isChecker);
    const char *folder = isChecker ? "checker" : String_format("heapmgr%d", stage);
    uint64_t reference = Shape_ofFile(Path_own(stage == OPEN_STAGE ? "electives/compact/compact.c"
                                                                   : Path_join(folder, file)))
                             .nameless;
    struct List *groups = Memory_new(class->count + 1, sizeof *groups);
    struct Table numbers = {0};
    if (reference != 0)
        List_add(&groups[class->count], "the reference");
    for (size_t i = 0; i < class->count; i++) {
        uint64_t shape = class->marks[i].shapes[stage][isChecker];
        size_t *number = Table_at(&numbers, String_format("%" PRIu64, shape));
        *number = *number != 0 ? *number : i + 1;
        if (shape != 0)
            List_add(&groups[shape == reference ? class->count : *number - 1],
                     class->marks[i].student->label);
    }
    for (size_t i = class->count + 1; i-- > 0; List_free(&groups[i]))
        if (groups[i].count > 1)
            Class_addTask(class, TASK_COPIED, NOBODY,
                          String_format("%s: %s", stage == OPEN_STAGE ? "the allocator" : file,
                                        List_join(&groups[i], ", ")));
    Table_free(&numbers);
    free(groups);
}

/* A rubric that names no course lets each file choose its interface, and so its contract. */
static void flagOddInterfaces(struct Class *class)
{
    struct Table counts = {0};
    const char *usual = NULL;
    size_t most = 0;
    for (size_t i = 0; i < class->count; i++) {
        const char *interface = class->marks[i].interface;
        if (*interface != '\0' && ++*Table_at(&counts, interface) > most) {
            usual = interface;
            most++;
        }
    }
    for (size_t i = 0; i < class->count && most > class->count / 2; i++) {
        const char *interface = class->marks[i].interface;
        if (*interface != '\0' && !String_equals(interface, usual))
            Class_addTask(class, TASK_FLAGGED, i,
                          String_format(MARKS_FLAG "its interface is \"%s\", and most have \"%s\"; "
                                                   "course_folder in the rubric holds all to one",
                                        interface, usual));
    }
    Table_free(&counts);
}

void Class_review(struct Class *class)
{
    for (size_t i = 0; i < class->count; i++) {
        const struct Marks *marks = &class->marks[i];
        if (!Marks_isGraded(marks))
            Class_addTask(class, TASK_NOT_GRADED, i,
                          String_trimmed(marks->notes, strcspn(marks->notes, "\n")));
        else if (!Marks_isFinal(marks))
            Class_addTask(class, TASK_UNFINISHED, i, Marks_awaited(marks));
        for (size_t f = 0; f < marks->failures.count; f++)
            if (strstr(marks->failures.items[f], MARKS_FLAG) != NULL)
                Class_addTask(class, TASK_FLAGGED, i, marks->failures.items[f]);
    }
    flagOddInterfaces(class);
    for (int stage = FIRST_STAGE; stage <= OPEN_STAGE; stage++) {
        addCopies(class, stage, false);
        addCopies(class, stage, true);
    }
}
