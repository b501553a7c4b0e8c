#include "course/kit/tasks.h"

#include <string.h>

static const char OPENING[] = "<!-- tasks -->\n";
static const char CLOSING[] = "<!-- end of tasks -->\n";

static void addRow(const struct Rubric *rubric, int stage, bool isChecker, int task,
                   struct Text *text)
{
    const char *file = Rubric_fileName(stage, isChecker);
    struct List points = {0};
    for (int part = 0; part < PART_COUNT; part++)
        if (Rubric_has(rubric, stage, part) && (part == PART_CHECKER) == isChecker)
            List_add(&points,
                     String_format("%s%s%s", isChecker ? "" : Part_name(part), isChecker ? "" : " ",
                                   Points_text(rubric->stages[stage].points[part])));
    Text_add(text, "| %d | `%s` | %s | `heaplab check %s` | %s |\n", task, file,
             stage == OPEN_STAGE ? "[the open stage](open.md)"
                                 : String_format("[stage %d](stage%d.md)", stage, stage),
             file, List_join(&points, ", "));
}

static void addTable(const struct Rubric *rubric, struct Text *text)
{
    Text_add(text, "| Task | Write | Read | Done when this says \"ok\" and loses no marks | Points "
                   "|\n|---|---|---|---|---|\n");
    for (int stage = FIRST_STAGE, task = 1; stage <= OPEN_STAGE; stage++) {
        if (Rubric_has(rubric, stage, PART_CHECKER))
            addRow(rubric, stage, true, task++, text);
        if (rubric->stages[stage].counts)
            addRow(rubric, stage, false, task++, text);
    }
}

void Tasks_fillIn(const struct Rubric *rubric, struct Text *assignment)
{
    const char *opening = strstr(Text_string(assignment), OPENING);
    const char *closing = opening == NULL ? NULL : strstr(opening, CLOSING);
    if (closing == NULL) /* the instructor has written their own */
        return;
    struct Text text = {0};
    Text_add(&text, "%.*s%s\n", (int)(opening - assignment->bytes), assignment->bytes, OPENING);
    addTable(rubric, &text);
    Text_add(&text, "\n%s", closing);
    Text_free(assignment);
    *assignment = text;
}
