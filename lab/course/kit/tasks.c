#include "course/kit/tasks.h"

#include <string.h>

static const char OPENING[] = "<!-- tasks -->\n";
static const char CLOSING[] = "<!-- end of tasks -->\n";

static void addTable(const struct Rubric *rubric, struct Text *text)
{
    Text_add(text, "| Task | Write | Read | Done when this says \"ok\" and loses no marks | Points "
                   "|\n|---|---|---|---|---|\n");
    for (int stage = FIRST_STAGE, task = 1; stage <= LAST_STAGE; stage++) {
        const long *points = rubric->stages[stage].points;
        if (!rubric->stages[stage].counts)
            continue;
        const char *row = "| %d | `%s%d.c` | [stage %d](stage%d.md) | `heaplab check %s%d.c` | ";
        Text_add(text, row, task++, "checker", stage, stage, stage, "checker", stage);
        Text_add(text, "%s |\n", Points_text(points[PART_CHECKER]));
        Text_add(text, row, task++, "heapmgr", stage, stage, stage, "heapmgr", stage);
        for (int part = 0; part < PART_COUNT; part++)
            if (part != PART_CHECKER)
                Text_add(text, "%s %s%s", Part_name(part), Points_text(points[part]),
                         part + 1 < PART_COUNT ? ", " : " |\n");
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
