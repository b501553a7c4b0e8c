#include "course/kit/pages.h"

#include "course/kit/markdown.h"
#include "judge/run/replay.h"

#include <string.h>

static void addRow(const struct Rubric *rubric, int stage, enum FileKind kind, int task,
                   struct Text *text)
{
    static const char *const hours[STAGES_END][FILE_KINDS] = {
        [3] = {[FILE_ALLOCATOR] = "3 to 5", [FILE_CHECKER] = "1 to 2"},
        [4] = {[FILE_ALLOCATOR] = "4 to 6", [FILE_CHECKER] = "2 to 3"},
        [5] = {[FILE_ALLOCATOR] = "1 to 2", [FILE_CHECKER] = "1"},
        [OPEN_STAGE] = {[FILE_ALLOCATOR] = "8 to 15"},
    };
    struct List points = {0};
    for (int part = 0; part < PART_COUNT; part++)
        if (Rubric_has(rubric, stage, part) && (part == PART_CHECKER) == (kind == FILE_CHECKER))
            List_add(&points, String_format("%s %s", Part_name(part),
                                            Points_text(rubric->stages[stage].points[part])));
    Text_add(text, "| %d | `%s` | %s | %s | %s |\n", task, Stages[stage].files[kind],
             String_format("[%s](%s)",
                           Stages[stage].takesAnyDesign ? "the open stage"
                                                        : String_lower(Stages[stage].title),
                           Stages[stage].page),
             hours[stage][kind], List_join(&points, ", "));
}

static void addTasks(const struct Rubric *rubric, struct Text *text)
{
    Text_add(text, "| Milestone | Write | Read | Hours | Points |\n|---|---|---|---|---|\n");
    for (int stage = FIRST_STAGE, task = 1; stage < STAGES_END; stage++) {
        if (rubric->stages[stage].points[PART_CHECKER] > 0)
            addRow(rubric, stage, FILE_CHECKER, task++, text);
        if (rubric->stages[stage].counts)
            addRow(rubric, stage, FILE_ALLOCATOR, task++, text);
    }
    Text_add(text, "\n");
    for (size_t i = 0; i < rubric->manualCount; i++)
        Text_add(text, "A person marks your %s, out of %s. ",
                 Markdown_escape(rubric->manuals[i].name), Points_text(rubric->manuals[i].points));
    Text_add(text, "There are %s points in all.\n", Points_text(Rubric_max(rubric)));
}

static void addThresholds(const struct Rubric *rubric, struct Text *text)
{
    Text_add(text, "| Stage | Memory | Cost |\n|---|---|---|\n");
    for (int stage = FIRST_STAGE; stage <= LAST_NUMBERED_STAGE; stage++) {
        const struct StageRubric *own = &rubric->stages[stage];
        if (own->counts)
            Text_add(text,
                     "| %d | all the points up to %g times the reference's, and none from %g times "
                     "| all the points up to %g times its %s, and none from %g times |\n",
                     stage, own->memory.full, own->memory.zero, own->cost.full,
                     own->costsTime ? "CPU time" : "steps", own->cost.zero);
    }
}

static void addScore(const struct Rubric *rubric, struct Text *text)
{
    const struct StageRubric *own = &rubric->stages[OPEN_STAGE];
    double halving = own->stepsHalving;
    Text_add(text,
             "```\nscore = utilization × %g / (%g + steps)\n```\n\n"
             "For example, a utilization of 80%% at 60 steps scores %.1f. Your score is the mean "
             "over %s.\n"
             "A score of %g earns no points for performance, and %g earns all %s, with a straight "
             "line between.\n"
             "A trace is stopped, and scores 0, if it takes over %g steps for each call, or a heap "
             "of over four times its live bytes and over %siB.\n",
             halving, halving, 80 * halving / (halving + 60),
             String_count(own->workloads.count, "trace"), own->score.zero, own->score.full,
             Points_text(own->points[PART_PERFORMANCE]), RUBRIC_MOST_HALVINGS * halving,
             String_bytes(REPLAY_SMALL_HEAP));
    Text_add(text, "%s\n",
             own->paysEachTrace ? "A trace on which your allocator goes wrong scores 0 too."
                                : "These points need full marks for correctness.");
    if (own->marksWaste)
        Text_add(text, "The points for splitting and merging need an allocator that splits and "
                       "coalesces. One that never reuses memory earns no points at all.\n");
}

static void addCourse(const struct Rubric *rubric, struct Text *text)
{
    static const char *const titles[FACT_COUNT] = {"Course", "Handed out", "Due", "Collaboration"};
    for (int fact = 0; fact < FACT_COUNT; fact++)
        if (rubric->facts[fact] != NULL || fact >= FACT_DUE)
            Text_add(text, "- **%s:** %s\n", titles[fact],
                     rubric->facts[fact] != NULL ? Markdown_escape(rubric->facts[fact])
                                                 : "ask your instructor.");
    if (rubric->latePerDay > 0)
        Text_add(text,
                 "- **Late work:** each day, or part of one, costs %g%% of the points that you "
                 "earn, up to %g%%.\n",
                 rubric->latePerDay, rubric->lateMax);
}

static const struct {
    const char *name;
    void (*add)(const struct Rubric *rubric, struct Text *text);
} rewritten[] = {
    {"course", addCourse}, {"tasks", addTasks}, {"thresholds", addThresholds}, {"score", addScore}};

/* A part named "stage N" is kept if that stage is assigned, and one named "stages" if any of 3 to 5
 * is. A part named "staff" is never kept. */
static bool isKept(const struct Rubric *rubric, const char *name)
{
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        if (String_equals(name, String_format("stage %s", Stages[stage].name)))
            return rubric->stages[stage].counts;
    if (String_equals(name, "stages"))
        return Rubric_hasNumberedStage(rubric);
    return !String_equals(name, "staff");
}

static void fill(const struct Rubric *rubric, const char *page, struct Text *text);

/* Adds what takes the place of one named part: new text, its own text, or nothing. */
static void addPart(const struct Rubric *rubric, const char *name, const char *body,
                    struct Text *text)
{
    for (size_t i = 0; i < COUNT_OF(rewritten); i++)
        if (String_equals(name, rewritten[i].name)) {
            rewritten[i].add(rubric, text);
            return;
        }
    if (isKept(rubric, name))
        fill(rubric, body, text);
}

static void fill(const struct Rubric *rubric, const char *page, struct Text *text)
{
    while (true) {
        const char *opening = strstr(page, "<!-- ");
        if (opening == NULL)
            break;
        const char *name =
            String_trimmed(opening + strlen("<!-- "), strcspn(opening + strlen("<!-- "), "-"));
        const char *closer = String_format("<!-- end of %s -->", name);
        const char *closing = strstr(opening, closer);
        if (closing == NULL)
            break;
        const char *body = strchr(opening, '>') + 1;
        if (*body == '\n')
            body++;
        Text_addBytes(text, page, (size_t)(opening - page));
        addPart(rubric, name, String_format("%.*s", (int)(closing - body), body), text);
        page = closing + strlen(closer);
        bool isCloserOnItsOwnLine = closing[-1] == '\n' && *page == '\n';
        if (isCloserOnItsOwnLine)
            page++;
    }
    Text_add(text, "%s", page);
}

void Pages_fillIn(const struct Rubric *rubric, struct Text *page)
{
    struct Text text = {0};
    fill(rubric, Text_string(page), &text);
    Text_free(page);
    *page = text;
}

void Pages_addQuestions(const char *page, struct Text *notes)
{
    const char *section = strstr(page, "\n## Questions");
    struct List lines = {0};
    List_addSplit(&lines, section != NULL ? section : "", "\n");
    Text_add(notes, "\n%.*s\n", (int)strcspn(page + strlen("# "), "\n"), page + strlen("# "));
    for (size_t i = 0; i < lines.count; i++)
        if (String_matches(lines.items[i], "[1-9].?*")) {
            Text_add(notes, "\n");
            Text_addWrapped(notes, 0, lines.items[i]);
            Text_add(notes, "\n   (your answer)\n");
        }
}
