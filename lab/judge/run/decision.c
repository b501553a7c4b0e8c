#include "judge/run/decision.h"

#include "base/fail.h"
#include "compile/object.h"
#include "judge/run/jobfile.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A student must not lose marks for a failure of the machine. */
static void exitIfSystemFailed(const struct Replay *replay, const struct Process *process)
{
    const struct Allocator *allocator = replay->allocator;
    bool hasStarted = JobFile_meter(replay)->hasStarted;
    if (!hasStarted && access(process->argv.items[0], X_OK) != 0)
        Fail_exit(
            "programs cannot be run from the temporary folder; set TMPDIR to one where they can");
    /* An allocator that keeps the rules of marking cannot kill its process, or run before main. */
    bool keepsRules =
        allocator->isSandboxed && allocator->isVetted && allocator->refusals.count == 0;
    bool isKilled = WIFSIGNALED(process->status) && WTERMSIG(process->status) == SIGKILL;
    if (keepsRules && !process->timedOut && (isKilled || !hasStarted))
        Fail_exit("the system %s the allocator's process; it may be short of memory",
                  isKilled ? "killed" : "could not start");
}

/* The verdict for a subject that stopped early, and gave no reason. */
static enum Verdict verdictOfEnding(const struct Replay *replay, const struct Process *process)
{
    if (process->timedOut)
        return VERDICT_TIMEOUT;
    if (WIFSIGNALED(process->status) || JobFile_report(replay)->verdict == VERDICT_CRASHED)
        return VERDICT_CRASHED;
    return VERDICT_EXITED;
}

/* What happened to the call that such a subject was making. */
static const char *describeEnding(const struct Replay *replay, const struct Process *process)
{
    if (process->timedOut)
        return "was stopped by the clock";
    if (!JobFile_meter(replay)->hasStarted)
        return "was never made: the program ended before main";
    if (WIFSIGNALED(process->status))
        return String_format("ended with the signal \"%s\"", strsignal(WTERMSIG(process->status)));
    if (JobFile_report(replay)->verdict == VERDICT_CRASHED)
        return "wrote over memory that is not its own";
    return String_format("ended the program, with status %d", WEXITSTATUS(process->status));
}

/* The subject knows when it calls the checker, but not when the allocator does. */
static bool hasCheckerOnStack(const struct Replay *replay)
{
    const struct Allocator *allocator = replay->allocator;
    const struct Outcome *outcome = &replay->outcome;
    if (allocator->course->checker == NULL || outcome->frames[0] == 0)
        return false;
    struct Object program = {0};
    bool isThere = false;
    Object_read(&program, allocator->programs[replay->flavour]);
    for (size_t f = 0; f < program.functionCount; f++) {
        const struct Symbol *function = &program.functions[f];
        for (size_t i = 0; outcome->frames[i] != 0; i++)
            if (outcome->frames[i] - function->address < function->bytes &&
                String_equals(function->name, allocator->course->checker))
                isThere = true;
    }
    free(program.variables);
    free(program.functions);
    return isThere;
}

/* For a run that failed although the judge saw no wrong answer. The allocator may have overwritten
 * the report, so its strings and its list of frames may have no end. */
static void explainFailure(struct Replay *replay, const struct Process *process)
{
    const struct SubjectReport *report = JobFile_report(replay);
    struct Outcome *outcome = &replay->outcome;
    outcome->violation = report->violation;
    outcome->violation.rule %= RULE_COUNT;
    outcome->violation.text[VIOLATION_TEXT_BYTES - 1] = '\0';
    memcpy(outcome->frames, report->frames, (JOB_FRAMES - 1) * sizeof *outcome->frames);

    const char *detail = report->detail;
    bool hasComplained = outcome->verdict != VERDICT_PASSED && detail[0] != '\0';
    if (!hasComplained) {
        exitIfSystemFailed(replay, process);
        outcome->verdict = verdictOfEnding(replay, process);
        detail = describeEnding(replay, process);
    }
    snprintf(outcome->detail, sizeof outcome->detail, "%.*s", JOB_DETAIL_BYTES - 1, detail);
    outcome->isInChecker = report->isInChecker || (Verdict_blamesRunningCode(outcome->verdict) &&
                                                   hasCheckerOnStack(replay));
}

void Decision_make(struct Replay *replay, const struct Process *process)
{
    const struct SubjectReport *report = JobFile_report(replay);
    struct Outcome *outcome = &replay->outcome;
    size_t count = replay->trace->count;
    size_t answered = MIN(report->answered, count);
    outcome->userSeconds = process->userSeconds;
    if (replay->settings.wantsAnswers && replay->settings.mode != MODE_CHECKER) {
        const struct Transcript transcript = {.allocator = replay->allocator,
                                              .trace = replay->trace,
                                              .heapLimit = replay->settings.heapLimit,
                                              .answers = replay->answers,
                                              .answered = answered};
        outcome->isWrongAnswer = !Contract_judge(&transcript, outcome);
    }
    if (outcome->isWrongAnswer) {
        outcome->hasReturned = true;
        return;
    }
    outcome->calls = MIN(report->finished, answered);
    outcome->hasReturned = answered > outcome->calls || outcome->calls == count;
    outcome->verdict = (enum Verdict)MIN(report->verdict, VERDICT_PASSED);
    if (outcome->verdict != VERDICT_PASSED || outcome->calls != count || process->status != 0)
        explainFailure(replay, process);
}
