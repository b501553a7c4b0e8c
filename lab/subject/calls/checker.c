#include "subject/calls/checker.h"

#include "subject/entries.h"
#include "subject/job.h"
#include "subject/memory/footprint.h"
#include "subject/memory/statics.h"
#include "subject/observe/capture.h"
#include "subject/observe/steps.h"

#include <sys/mman.h>

enum { STEP_ALLOWANCE = 2000000, AREA_BYTES = 4 << 20, GUARD_BYTES = 1 << 16 };

static const uintptr_t *shownHeap;
static size_t shownBytes;
static uintptr_t arguments[PLACE_HEAP]; /* cleared with the other statics */

static void takeSnapshot(void)
{
    struct StageVariables variables = {.start = (uintptr_t)&arguments[PLACE_START],
                                       .end = (uintptr_t)&arguments[PLACE_END],
                                       .lists = (uintptr_t)&arguments[PLACE_BINS],
                                       .listCount = arguments[PLACE_BIN_COUNT]};
    struct Layout layout = Layout_ofStage(job.settings->layout.stage, variables);
    Capture_read(job.snapshot, &layout, shownHeap, shownBytes);
}

static bool accepts(void)
{
    const uintptr_t *bins = &arguments[PLACE_BINS];
    Steps_start(STEP_ALLOWANCE);
    int result = Checker_isValid((char *)arguments[PLACE_START], (char *)arguments[PLACE_END],
                                 job.settings->layout.stage == 5 ? bins : (const void *)bins[0],
                                 (int)arguments[PLACE_BIN_COUNT]);
    Steps_stop();
    return result != 0;
}

/* Every heap ends where the area does, so that reading past it crashes. */
static bool ask(char *areaEnd, const struct Word words[], size_t count)
{
    uintptr_t *memory = (uintptr_t *)(areaEnd - words[0].value);
    for (const struct Word *word = words + 1; word < words + count; word++) {
        uintptr_t value = word->value;
        if (word->isOffset)
            value += (uintptr_t)memory;
        if (word->place < PLACE_HEAP)
            arguments[word->place] = value;
        else
            memory[word->place - PLACE_HEAP] = value;
    }

    shownHeap = memory;
    shownBytes = words[0].value;
    Job_mayPause();
    if (!accepts())
        return false;
    /* An allocator asks twice in a row: as one call ends, and as the next starts. */
    if (!accepts())
        Job_complain(VERDICT_DAMAGED, "accepted the heap, and rejected it when asked again");
    return true;
}

void Checker_run(void)
{
    char *area = Job_memory(AREA_BYTES + GUARD_BYTES);
    mprotect(area + AREA_BYTES, GUARD_BYTES, PROT_NONE);
    job.takeSnapshot = takeSnapshot;
    Footprint_start();
    Steps_watchForStalls();
    const char *fresh = Statics_save();
    const struct Word *words = job.words;
    for (size_t i = 0; i < job.callCount; i++) {
        size_t wordCount = job.calls[i].bytes;
        job.answers[i].isAccepted = ask(area + AREA_BYTES, words, wordCount);
        words += wordCount;
        job.report->answered = job.report->finished = i + 1;
        /* The checker must not remember anything, or it could compare one heap with another. */
        Statics_restore(fresh);
        madvise(area, AREA_BYTES, MADV_DONTNEED);
    }
}
