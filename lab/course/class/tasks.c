#include "course/class/tasks.h"

#include "base/fail.h"

void Tasks_add(struct Tasks *tasks, enum TaskKind kind, const struct Student *student,
               const char *what)
{
    struct Task task = {.kind = kind, .what = what};
    if (student != NULL) {
        task.label = student->label;
        task.fileName = student->fileName;
    }
    APPEND(tasks->items, tasks->count, task);
}

const char *Task_title(enum TaskKind kind)
{
    static const char *const titles[TASK_KINDS] = {
        [TASK_NOT_GRADED] = "not graded",
        [TASK_UNMATCHED] = "not matched to a student",
        [TASK_CELL_KEPT] = "left as it is in the gradebook",
        [TASK_FLAGGED] = "flagged",
        [TASK_LATENESS_UNKNOWN] = "lateness is not known",
        [TASK_MATCHED_BY_NAME] = "matched with some doubt",
        [TASK_COPIED] = "the same but for comments, spacing and names",
        [TASK_UNFINISHED] = "waiting for a grader",
        [TASK_NO_WORK] = "handed in nothing"};
    return titles[kind];
}

/* A flag has its title within it. */
static void warnOf(const struct Task *task)
{
    const char *title =
        task->kind == TASK_FLAGGED ? "" : String_format("%s: ", Task_title(task->kind));
    const char *who = task->label != NULL ? String_format("%s: ", task->label) : "";
    Fail_warn("%s%s%.300s", title, who, task->what);
}

void Tasks_warn(const struct Tasks *tasks)
{
    enum { FEW = 10 };
    for (enum TaskKind kind = 0; kind < TASK_KINDS; kind++) {
        size_t most = kind < TASK_COPIED ? tasks->count : FEW;
        size_t count = 0;
        if (kind == TASK_LATENESS_UNKNOWN) /* which is said before the marking */
            continue;
        for (size_t i = 0; i < tasks->count; i++)
            if (tasks->items[i].kind == kind && ++count <= most)
                warnOf(&tasks->items[i]);
        if (count > most)
            Fail_warn("%s: %zu more, which the class report lists", Task_title(kind), count - most);
    }
}
