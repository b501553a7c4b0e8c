#include "judge/blame.h"

#include "judge/evidence.h"

#include <stdlib.h>

static struct Suspect suspectAt(const struct Inquiry *inquiry, size_t visit)
{
    static const char *const roles[] = {[ROLE_COMPUTES] = "computed a value that led to this",
                                        [ROLE_DECIDES] = "is a test that led to this",
                                        [ROLE_CALLS] = "made a call that led to this"};
    const struct Suspicion *suspicion = &inquiry->slice.suspicions[visit];
    const char *why =
        suspicion->role == ROLE_EVIDENCE ? suspicion->why
        : suspicion->role == ROLE_WRITES
            ? String_format("wrote %s", History_nameOfWord(
                                            inquiry->history,
                                            inquiry->history->accesses[suspicion->access].address))
            : roles[suspicion->role];
    const struct Visit *there = &inquiry->history->visits[visit];
    return (struct Suspect){there->place, there->call, why, visit, suspicion->access};
}

/* No line is named twice. A missing step is a guess at a function, so those guesses are spread. */
static double noveltyOf(const struct Place *place, const struct Blame *blame, bool isOmission)
{
    double novelty = 1;
    for (const struct Suspect *named = blame->suspects; named < blame->suspects + blame->count;
         named++) {
        if (named->place.text == place->text)
            return 0;
        if (isOmission && String_equals(named->place.function, place->function))
            novelty *= PROBABLE;
    }
    return novelty;
}

static void nameLines(const struct Inquiry *inquiry, struct Blame *blame)
{
    const struct History *history = inquiry->history;
    while (blame->count < BLAME_MAX_LINES) {
        size_t best = NONE;
        double most = 0;
        for (size_t i = 0; i < history->visitCount; i++) {
            double weight = Slice_likelihood(&inquiry->slice, i) *
                            noveltyOf(&history->visits[i].place, blame, inquiry->isOmission);
            if (weight > most) {
                most = weight;
                best = i;
            }
        }
        if (best == NONE)
            return;
        blame->suspects[blame->count++] = suspectAt(inquiry, best);
    }
}

/* Such a file packs pointers or sizes 4 bytes apart. */
static bool assumesNarrowWords(const struct History *history)
{
    for (size_t i = 0; i < history->accessCount; i++)
        if (history->accesses[i].bytes == sizeof(void *) &&
            history->accesses[i].address % sizeof(void *) == 4)
            return true;
    return false;
}

struct Blame Blame_find(const struct History *history)
{
    const struct Replay *replay = &history->replay;
    struct Inquiry inquiry = {.history = history,
                              .outcome = &replay->outcome,
                              .call = Replay_reached(replay) - 1,
                              .lastVisit = history->lastVisit,
                              .words = {replay->outcome.words[0], replay->outcome.words[1]}};
    if (history->visitCount == 0 || replay->outcome.verdict == VERDICT_PASSED)
        return (struct Blame){0};
    while (inquiry.first < history->accessCount &&
           history->accesses[inquiry.first].call < inquiry.call)
        inquiry.first++;
    inquiry.slice =
        (struct Slice){history, Memory_new(history->visitCount, sizeof(struct Suspicion))};
    Evidence_gather(&inquiry);
    struct Blame blame = {.notes = inquiry.notes, .isSure = inquiry.isSure};
    nameLines(&inquiry, &blame);
    if (replay->allocator->interface->isClassic && replay->allocator->width == WIDTH_64 &&
        assumesNarrowWords(history))
        List_add(&blame.notes,
                 "it puts an 8-byte value in a 4-byte field, as a file written for -m32 does");
    free(inquiry.slice.suspicions);
    return blame;
}
