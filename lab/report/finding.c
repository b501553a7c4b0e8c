#include "report/finding.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "base/terminal.h"
#include "judge/blame/names.h"
#include "report/explain.h"
#include "report/mistake.h"
#include "report/picture.h"

#include <string.h>

struct EdgeCase {
    const char *when;     /* completes "it goes wrong ..." */
    const char *contract; /* what should happen then */
};

static const struct EdgeCase edges[GROUP_COUNT] = {
    [GROUP_ZERO] = {"on malloc(0)", "a request for 0 bytes gets NULL"},
    [GROUP_FREE_NULL] = {"on free(NULL)", "free(NULL) does nothing, even as the first call"},
    [GROUP_HUGE] =
        {"on a size near SIZE_MAX",
         "it gets NULL; adding to such a size wraps around, and sbrk takes it as negative"},
    [GROUP_REFUSED] = {"when the system refuses memory",
                       "when brk or sbrk gives -1, return NULL and leave the heap as it was"},
    [GROUP_ODD_BREAK] =
        {"when the heap starts at an unaligned address",
         "the break can start anywhere: round the heap's start up to a multiple of 16"},
    [GROUP_MOVED_BREAK] =
        {"when other code has moved the break",
         "if the break is not at the heap's end, the memory there is not yours: return NULL"},
    [GROUP_REALLOC_NULL] = {"on realloc(NULL, n)", "realloc(NULL, n) is malloc(n)"},
    [GROUP_REALLOC_ZERO] = {"on realloc(p, 0)", "realloc(p, 0) frees the block, and returns NULL"},
    [GROUP_CALLOC] = {"on calloc",
                      "every byte of its block is 0, even if the memory was used before"},
    [GROUP_CALLOC_OVERFLOW] = {"when calloc's product overflows",
                               "if count * size does not fit in a size_t, return NULL"},
    [GROUP_SECOND_INIT] =
        {"after a second init",
         "the driver calls init before every trace; neither variables nor memory are 0 by then"},
};

/* Draws the heap before and after the call in which it first went wrong. */
static void addPictures(const struct Replay *failure, const struct Blame *blame, struct Text *text)
{
    struct Replay replay = *failure;
    size_t bad = blame->fault.call;
    enum Verdict verdict = replay.outcome.verdict;
    int width = Terminal_width() - 4;
    bool isAfterLastCall = bad == Replay_reached(&replay) && replay.outcome.calls == bad;
    if (isAfterLastCall || verdict == VERDICT_TIMEOUT || verdict == VERDICT_TOO_SLOW)
        return;
    replay.settings.layout = blame->layout;
    if (bad > 1) {
        Text_add(text, "\n  the heap before call %zu:\n", bad);
        Text_addIndented(text, 4, Picture_after(&replay, bad - 1, NULL, width));
    }
    Text_add(text, "\n  the heap as %s left it:\n", Names_ofCall(bad));
    Text_addIndented(text, 4, Picture_after(&replay, bad, &blame->fault.violation, width));
    Text_add(text, "\n");
}

/* Quotes the last lines that the allocator printed, which are its checker's complaint. */
static void addComplaint(const struct Replay *model, struct Text *text)
{
    enum { SHOWN = 3 };
    struct Replay replay = Replay_like(model, model->trace);
    struct List lines = {0};
    Replay_run(&replay);
    List_addSplit(&lines, Text_string(&replay.output), "\n");
    for (size_t i = lines.count - MIN(lines.count, SHOWN); i < lines.count; i++)
        Text_add(text, "  it printed: %s\n", Escape_line(String_format("%.200s", lines.items[i])));
    Text_add(text,
             "  either the heap is wrong, or the checker is; marking does not ask the checker\n");
    Replay_free(&replay);
}

static const struct Blame *blameOf(struct Finding *finding)
{
    if (finding->blame == NULL) {
        finding->blame = Memory_new(1, sizeof *finding->blame);
        *finding->blame = Explain_findBlame(&finding->replay);
    }
    return finding->blame;
}

const char *Finding_mistake(struct Finding *finding)
{
    if (finding->group >= FIRST_EDGE && finding->group != GROUP_OWN_CHECKER)
        return String_format("it goes wrong %s", edges[finding->group].when);
    return Mistake_describe(&finding->replay, blameOf(finding));
}

void Finding_save(const struct Finding *finding, const char *path)
{
    struct Text text = {0};
    Text_add(&text, "# %s: %s\n", Escape_line(finding->replay.allocator->name),
             Explain_headline(&finding->replay.outcome));
    Trace_write(&finding->trace, "\n", &text);
    Text_add(&text, "\n");
    File_write(path, &text);
    Text_free(&text);
}

void Finding_describe(struct Finding *finding, struct Showing showing, struct Text *text)
{
    const char *savedAs = showing.savedAs;
    const struct Replay *replay = &finding->replay;
    const struct Trace *trace = &finding->trace;
    bool isEdge = finding->group >= FIRST_EDGE && finding->group != GROUP_OWN_CHECKER;
    bool isOnlyWhenOptimised =
        replay->flavour != FLAVOUR_DEBUG && replay->outcome.verdict != VERDICT_TOO_SLOW;
    Text_add(text, "%s: %s%s%s\n", Escape_line(replay->allocator->name),
             isEdge ? String_format("%s, ", edges[finding->group].when) : "",
             Explain_headline(&replay->outcome),
             isOnlyWhenOptimised ? ", when built with -O2 -DNDEBUG" : "");
    Text_addIndented(text, 2, Explain_withBlame(replay, blameOf(finding)));
    if (replay->outcome.verdict == VERDICT_OWN_CHECKER)
        addComplaint(replay, text);
    else if (finding->group == GROUP_OWN_CHECKER)
        Text_add(text, "  without the checker these calls go well, and marking does not ask it\n");
    if (isEdge)
        Text_add(text, "  the contract: %s\n", edges[finding->group].contract);
    else if (isOnlyWhenOptimised)
        Text_add(text, "  look for work done inside an assert, or a variable that is never set\n");

    Text_add(text, "\n  shortest trace (%s):%s%s\n", String_count(trace->count, "call"),
             savedAs != NULL ? " " : "", savedAs != NULL ? Escape_line(savedAs) : "");
    Explain_addCalls(trace, text);
    if (showing.withPictures)
        addPictures(replay, blameOf(finding), text);
    if (savedAs == NULL && trace->count <= EXPLAIN_MAX_CALLS)
        savedAs = Trace_asArgument(trace);
    else if (savedAs == NULL && strpbrk(trace->name, ":/") != NULL) /* a rubric's workload */
        savedAs = Path_name(trace->name);
    if (savedAs != NULL)
        Text_addIndented(text, 2, Explain_commands(replay->allocator, savedAs));
    else
        Text_add(text, "  keep it: %s%s --save bug.trace\n",
                 Explain_checkCommand(replay->allocator),
                 showing.hidesSeed ? "" : String_format(" --seed %zu", finding->seed));
}

void Finding_advise(const struct Finding *finding, struct Text *text)
{
    Text_addWrapped(
        text, 2,
        String_format("advice, which costs no marks: %s, %s; %s", edges[finding->group].when,
                      Explain_headline(&finding->replay.outcome), edges[finding->group].contract));
}

void Finding_addWrongStage(const struct Allocator *allocator, const struct Audit *audit,
                           struct Text *text)
{
    if (audit->wrongStage == NULL)
        return;
    size_t headline = strcspn(audit->wrongStage, "\n");
    Text_add(text, "%s: this is not stage %d: %.*s\n", Escape_line(allocator->name),
             allocator->stage, (int)headline, audit->wrongStage);
    Text_addIndented(text, 2, audit->wrongStage + headline + 1);
}

void Finding_addRefusals(const struct Allocator *allocator, struct Text *text)
{
    if (allocator->refusals.count == 0)
        return;
    Text_add(text, "%s: marking will refuse this file, and give it no points\n",
             Escape_line(allocator->name));
    for (size_t i = 0; i < allocator->refusals.count; i++)
        Text_add(text, "  %s\n", Escape_line(allocator->refusals.items[i]));
}
