#include "subject/observe/roots.h"

#include "subject/entries.h"
#include "subject/job.h"
#include "subject/linker.h"
#include "subject/memory/heap.h"
#include "subject/memory/statics.h"

enum { MAX_CANDIDATES = 16, MAX_STATIC_WORDS = 1 << 17 };

/* An argument is only a copy, and may be stale by the end of the call. So each
 * is traced to its variable: one that has held its value every time. */
struct Search {
    bool hasBegun;
    int count;
    const char *const *candidates[MAX_CANDIDATES];
};

static struct Search startSearch, endSearch, listSearch;
static const char *const *bins;
static int binsPassed;

static const char *const *firstStatic(void)
{
    return (const char *const *)__dso_handle;
}

static size_t staticWords(void)
{
    size_t words = Statics_bytes() / sizeof(char *);
    return words < MAX_STATIC_WORDS ? words : MAX_STATIC_WORDS;
}

/* The subject's `heap` also holds the heap's bounds, and must not be taken for the allocator's
 * variables. */
static bool isSubjectsOwn(const char *const *word)
{
    return (uintptr_t)word - (uintptr_t)&heap < sizeof heap;
}

static void observe(struct Search *search, const char *value)
{
    if (!search->hasBegun && value != NULL) {
        search->hasBegun = true;
        for (size_t i = 0; i < staticWords() && search->count < MAX_CANDIDATES; i++)
            if (firstStatic()[i] == value && !isSubjectsOwn(&firstStatic()[i]))
                search->candidates[search->count++] = &firstStatic()[i];
    }
    for (int i = search->count - 1; i >= 0; i--)
        if (*search->candidates[i] != value)
            search->candidates[i] = search->candidates[--search->count];
}

/* The variable that was searched for, or one that has always had the same value. NULL if there is
 * no candidate, or the candidates now disagree. */
static const char *const *variableOf(const struct Search *search)
{
    for (int i = 1; i < search->count; i++)
        if (*search->candidates[i] != *search->candidates[0])
            return NULL;
    return search->count > 0 ? search->candidates[0] : NULL;
}

int Checker_isValid(const char *heapStart, const char *heapEnd, const void *lists, int binCount)
{
    observe(&startSearch, heapStart);
    observe(&endSearch, heapEnd);
    if (job.settings->layout.stage != 5) {
        observe(&listSearch, lists);
    } else if (binCount > 0 && binCount <= SNAPSHOT_ITEMS) {
        size_t bytes = (size_t)binCount * sizeof *bins;
        size_t at = (uintptr_t)lists - (uintptr_t)__dso_handle;
        bool isStatic = at < Statics_bytes() && bytes <= Statics_bytes() - at;
        bins = isStatic || Heap_holds(lists, bytes) ? lists : NULL;
        binsPassed = binCount;
    }
    return 1;
}

struct StageVariables Roots_now(void)
{
    bool hasBins = job.settings->layout.stage == 5;
    return (struct StageVariables){.start = (uintptr_t)variableOf(&startSearch),
                                   .end = (uintptr_t)variableOf(&endSearch),
                                   .lists = (uintptr_t)(hasBins ? bins : variableOf(&listSearch)),
                                   .listCount = hasBins ? (uint64_t)binsPassed : 1};
}

void Roots_dropUnreachable(struct Snapshot *shot)
{
    for (size_t i = 0; i < staticWords(); i++) {
        const char *const *word = &firstStatic()[i];
        if (!Heap_holds(*word, 0) || isSubjectsOwn(word))
            continue;
        const struct ChunkShot *chunk = Snapshot_chunkAt(shot, Heap_offset(*word));
        if (chunk != NULL)
            shot->chunks[chunk - shot->chunks].isMarked = true;
    }
    size_t kept = 0;
    for (size_t i = 0; i < shot->listCount; i++)
        if (Snapshot_chunkAt(shot, shot->lists[i].head)->isMarked)
            shot->lists[kept++] = shot->lists[i];
    shot->listCount = kept;
}
