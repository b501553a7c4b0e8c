#include "judge/blame/blame.h"

#include "judge/blame/coverage.h"
#include "judge/blame/diagnosis.h"
#include "judge/blame/evidence.h"
#include "judge/blame/macros.h"
#include "judge/blame/names.h"
#include "judge/check/width.h"
#include "judge/learn/learn.h"

#include <stdlib.h>

static const char *reasonFor(const struct Evidence *evidence, const struct Suspicion *suspicion)
{
    static const char *const roles[] = {[ROLE_COMPUTES] = "computed a value that led to this",
                                        [ROLE_DECIDES] = "is a test that led to this",
                                        [ROLE_CALLS] = "made a call that led to this",
                                        [ROLE_WRITES] = "wrote"};
    const char *verb = suspicion->role == ROLE_EVIDENCE ? suspicion->why : roles[suspicion->role];
    if (suspicion->access == NONE)
        return verb;
    const struct Access *access = &evidence->history->accesses[suspicion->access];
    return String_format(
        "%s %s", verb,
        Names_ofWord(evidence->history, evidence->layout, access->address, access->call));
}

static struct Suspect suspectAt(const struct Evidence *evidence, size_t index)
{
    const struct Suspicion *suspicion = &evidence->slice.suspicions[index];
    const struct Execution *execution = &evidence->history->executions[index];
    const struct List *files = &evidence->history->replay.allocator->shownNames;
    return (struct Suspect){.statement = execution->statement,
                            .file = files->items[execution->statement->file],
                            .function = execution->function,
                            .call = execution->call,
                            .why = reasonFor(evidence, suspicion),
                            .execution = index,
                            .access = suspicion->access};
}

/* A factor from 0 to 1 for an execution's weight, given the lines that are already named. No line
 * is named twice. A missing step could be in any of several functions, so a new function is
 * preferred. */
static double noveltyOf(const struct Execution *execution, const struct Blame *blame,
                        bool isOmission)
{
    double novelty = 1;
    for (const struct Suspect *named = blame->suspects; named < blame->suspects + blame->count;
         named++) {
        if (named->statement == execution->statement)
            return 0;
        if (isOmission && String_equals(named->function, execution->function))
            novelty *= LIKELY;
    }
    return novelty;
}

static void nameLines(const struct Evidence *evidence, struct Blame *blame)
{
    const struct History *history = evidence->history;
    while (blame->count < BLAME_MAX_LINES) {
        size_t best = NONE;
        double most = 0;
        for (size_t i = 0; i < history->executionCount; i++) {
            double weight = Slice_likelihood(&evidence->slice, i);
            if (weight > most)
                weight *= noveltyOf(&history->executions[i], blame, evidence->isOmission);
            if (weight > most) {
                most = weight;
                best = i;
            }
        }
        if (best == NONE)
            return;
        blame->suspects[blame->count++] = suspectAt(evidence, best);
    }
}

/* A doubtful macro is named just after the statement that uses it. */
static void nameMacro(const struct Evidence *evidence, struct Blame *blame)
{
    if (blame->count == 0 || blame->suspects[0].access == NONE)
        return;
    const struct Statement *macro = Macros_findDoubtful(evidence, blame->suspects[0].access);
    if (macro == NULL)
        return;
    blame->count = MIN(blame->count + 1, BLAME_MAX_LINES);
    for (size_t i = blame->count - 1; i > 0; i--)
        blame->suspects[i] = blame->suspects[i - 1];
    struct Suspect *suspect = &blame->suspects[1];
    suspect->statement = macro;
    suspect->file = evidence->history->replay.allocator->shownNames.items[macro->file];
    suspect->why = String_format("defines %s, which has not been seen to work", macro->macro);
}

static void addNotesOnLayout(const struct History *history, struct Blame *blame)
{
    if (Width_looksNarrow(history))
        List_add(&blame->notes,
                 "it puts an 8-byte value in a 4-byte field, as a file written for -m32 does");
    if (!Layout_isKnown(&blame->layout))
        List_add(&blame->notes,
                 "its layout was not recognised, so the heap could not be checked between calls");
    else if (blame->layout.hasUnknownLinks)
        List_add(&blame->notes, "the layout of its links was not recognised, so only its boundary "
                                "tags were checked between calls");
}

static void examine(const struct History *history, const struct Samples *samples,
                    struct Blame *blame)
{
    struct Exemptions exemptions = Fault_findExemptions(samples, &blame->layout);
    blame->fault = Fault_find(history, &blame->layout, &exemptions);
    Coverage_count(samples, &blame->layout, &exemptions, &blame->fault);

    bool wasChecked = blame->fault.violation.rule != RULE_NONE ||
                      (blame->layout.stage != 0 && history->replay.settings.mode == MODE_INSPECT);
    struct Evidence evidence = {
        .history = history,
        .layout = &blame->layout,
        .fault = blame->fault,
        .moment = &history->moments[blame->fault.call],
        .slice = {.history = history,
                  .firstUncheckedCall = wasChecked ? blame->fault.call : 0,
                  .suspicions = Memory_new(history->executionCount, sizeof(struct Suspicion))}};
    Diagnosis_start(&evidence);
    blame->flaw = evidence.badAccess.flaw;
    if (blame->flaw != FLAW_NONE)
        blame->flawsCall = history->accesses[evidence.badAccess.access].call;
    blame->notes = evidence.notes;
    blame->isSure = evidence.isSure;
    nameLines(&evidence, blame);
    nameMacro(&evidence, blame);
    addNotesOnLayout(history, blame);
    free(evidence.slice.suspicions);
}

struct Blame Blame_find(const struct History *history)
{
    bool canBlame =
        history->executionCount > 0 && history->replay.outcome.verdict != VERDICT_PASSED;
    struct Samples samples = {0};
    if (canBlame || history->replay.snapshot->variables.lists == 0)
        samples = Samples_take(history);
    struct Blame blame = {.layout = Learn_layout(history, &samples),
                          .fault = {.call = history->lastCall}};
    if (canBlame)
        examine(history, &samples, &blame);
    Samples_free(&samples);
    return blame;
}
