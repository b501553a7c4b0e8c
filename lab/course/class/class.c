#include "course/class/class.h"

#include "base/path.h"
#include "base/table.h"
#include "compile/shape.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

struct Class Class_new(const struct Rubric *rubric, const struct Students *students,
                       struct Tasks tasks)
{
    struct Class class = {.rubric = rubric,
                          .students = students,
                          .marks = Memory_new(students->count, sizeof *class.marks),
                          .count = students->count,
                          .tasks = tasks};
    for (size_t i = 0; i < class.count; i++)
        class.marks[i] = (struct Marks){.student = &students->items[i],
                                        .rubric = rubric,
                                        .max = Rubric_max(rubric),
                                        .interface = "",
                                        .adjustment = Adjustment_none()};
    return class;
}

void Class_dropAbsent(struct Class *class)
{
    size_t kept = 0;
    for (size_t i = 0; i < class->count; i++) {
        const struct Marks *marks = &class->marks[i];
        if (marks->student->isAbsent && marks->adjustment.override == UNSET) {
            Tasks_add(&class->tasks, TASK_NO_WORK, NULL, marks->student->label);
            continue;
        }
        if (kept < i)
            class->marks[kept] = *marks;
        kept++;
    }
    class->count = kept;
}

/* Those who may have been left out come last, so the search starts near its end. */
const struct Marks *Class_marksOf(const struct Class *class, size_t student)
{
    if (student == NOBODY)
        return NULL;
    for (size_t i = MIN(student + 1, class->count); i-- > 0;)
        if (class->marks[i].student == &class->students->items[student])
            return &class->marks[i];
    return NULL;
}

static void noteIfCopies(struct Class *class, const char *file, struct List *authors)
{
    if (authors->count > 1)
        Tasks_add(&class->tasks, TASK_COPIED, NULL,
                  String_format("%s: %s", file, List_join(authors, ", ")));
    List_free(authors);
}

/* Files that have one shape are copies. Each group is kept at the index of its first student. */
static void addCopies(struct Class *class, int stage, enum FileKind kind)
{
    if (!Rubric_asksFor(class->rubric, stage, kind))
        return;
    uint64_t referenceShape = Shape_ofFile(Path_own(Stages[stage].answers[kind])).nameless;
    struct List likeReference = {0};
    struct List *groups = Memory_new(class->count, sizeof *groups);
    struct Table firsts = {0}; /* for each shape, that index plus 1 */
    List_add(&likeReference, "the reference");
    for (size_t i = 0; i < class->count; i++) {
        uint64_t shape = class->marks[i].shapes[stage][kind];
        if (shape == 0) /* the file is missing, or too short to tell */
            continue;
        size_t *first = Table_at(&firsts, String_format("%" PRIu64, shape));
        if (*first == 0)
            *first = i + 1;
        List_add(shape == referenceShape ? &likeReference : &groups[*first - 1],
                 class->marks[i].student->label);
    }
    noteIfCopies(class, Stage_describeFile(stage, kind), &likeReference);
    for (size_t i = 0; i < class->count; i++)
        noteIfCopies(class, Stage_describeFile(stage, kind), &groups[i]);
    Table_free(&firsts);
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
            Tasks_add(&class->tasks, TASK_FLAGGED, class->marks[i].student,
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
            Tasks_add(&class->tasks, TASK_NOT_GRADED, class->marks[i].student,
                      String_trimmed(marks->notes, strcspn(marks->notes, "\n")));
        else if (!Marks_isFinal(marks))
            Tasks_add(&class->tasks, TASK_UNFINISHED, class->marks[i].student,
                      Marks_awaited(marks));
        if (marks->adjustment.override > marks->max)
            Tasks_add(&class->tasks, TASK_FLAGGED, marks->student,
                      String_format(MARKS_FLAG "the override is more than the rubric's %s points",
                                    Points_text(marks->max)));
        for (size_t f = 0; f < marks->failures.count; f++)
            if (strstr(marks->failures.items[f], MARKS_FLAG) != NULL)
                Tasks_add(&class->tasks, TASK_FLAGGED, class->marks[i].student,
                          marks->failures.items[f]);
    }
    flagOddInterfaces(class);
    for (int stage = FIRST_STAGE; stage<STAGES_END &&class->count> 1; stage++) {
        addCopies(class, stage, FILE_ALLOCATOR);
        addCopies(class, stage, FILE_CHECKER);
    }
}
