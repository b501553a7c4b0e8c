#include "judge/learn/roots.h"

#include "judge/history/past.h"
#include "judge/learn/votes.h"

#include <stdio.h>
#include <stdlib.h>

/* What a word may hold: a value in the form of the blocks' own links, the address of a payload, or
 * the address of a header. */
enum { READ_AS_LINK, READ_AS_PAYLOAD, READ_AS_HEADER, READINGS };

/* Where the values that were stored in a word led, if they are read in one form. */
struct Targets {
    size_t values; /* all of them, except those that end a list */
    size_t blocks; /* those that lead to the start of a block */
    size_t firsts; /* to the first block of a list */
    size_t starts; /* to the first block of a list that has more than one */
    size_t lasts;  /* to the last block of a list that has more than one */
};

/* A word of a static variable, or of the heap's start. */
struct Candidate {
    const struct Symbol *variable; /* or NULL */
    uint64_t address;
    uint32_t bytes;
    struct Targets targets[READINGS];
};

struct Survey {
    struct Layout *layout;
    const struct History *run; /* any one, since addresses are the same in all */
    struct Candidate *words;
    size_t count;
    size_t nextLoads; /* by a malloc, in blocks that it passed over */
    size_t prevLoads;
};

static struct LinkForm formOf(const struct Layout *layout, int reading, uint32_t bytes)
{
    struct LinkForm form = {.bias = reading == READ_AS_PAYLOAD ? layout->payloadOffset : 0};
    if (reading == READ_AS_LINK && layout->next.bytes != 0)
        form = layout->link;
    form.bytes = bytes;
    return form;
}

static struct Candidate *candidateFor(struct Survey *survey, const struct Access *store)
{
    for (size_t i = 0; i < survey->count; i++)
        if (survey->words[i].address == store->address)
            return &survey->words[i];
    APPEND(survey->words, survey->count,
           (struct Candidate){.variable = Past_variableAt(survey->run, store->address),
                              .address = store->address,
                              .bytes = (uint32_t)store->bytes});
    return &survey->words[survey->count - 1];
}

/* This looks only at next links, because some allocators never set the previous link of a list's
 * first block. */
static bool isFirstInList(const struct Snapshot *shot, const struct ChunkShot *chunk)
{
    for (size_t i = 0; i < shot->chunkCount; i++)
        if (shot->chunks[i].isFree && shot->chunks[i].next == chunk->offset)
            return false;
    return true;
}

static void countTarget(struct Targets *targets, const struct Layout *layout,
                        const struct Snapshot *shot, int64_t target)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, target);
    if (!Snapshot_isEnd(target))
        targets->values++;
    if (chunk == NULL)
        return;
    targets->blocks++;
    if (!chunk->isFree || layout->next.bytes == 0)
        return;
    bool isFirst = isFirstInList(shot, chunk);
    bool isLast = Snapshot_isEnd(chunk->next);
    if (isFirst || layout->isCircular)
        targets->firsts++;
    if (isFirst && !isLast)
        targets->starts++;
    if (isLast && !isFirst)
        targets->lasts++;
}

static bool isFreeAt(const struct Snapshot *shot, int64_t block)
{
    const struct ChunkShot *chunk = Snapshot_chunkAt(shot, block);
    return chunk != NULL && chunk->isFree;
}

static void countSearch(struct Survey *survey, const struct Moment *moment,
                        const struct Snapshot *shot)
{
    const struct History *run = moment->history;
    if (moment->call == 0 || run->replay.trace->calls[moment->call - 1].kind != CALL_MALLOC)
        return;
    for (size_t i = moment->firstAccess;
         i < moment->endAccess && run->accesses[i].kind == ACCESS_LOAD; i++) {
        int64_t offset = Past_offsetOf(run, run->accesses[i].address);
        if (isFreeAt(shot, offset - survey->layout->next.offset))
            survey->nextLoads++;
        if (isFreeAt(shot, offset - survey->layout->prev.offset))
            survey->prevLoads++;
    }
}

/* Counts the value that each word outside the blocks is left with by a call that stores in it. */
static void surveyMoment(struct Survey *survey, const struct Moment *moment)
{
    const struct Layout *layout = survey->layout;
    const struct History *run = moment->history;
    const struct Snapshot *shot = Past_snapshot(moment, layout);
    struct HeapView view = Past_view(moment, layout);
    countSearch(survey, moment, shot);
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++) {
        const struct Access *store = &run->accesses[i];
        int64_t offset = Past_offsetOf(run, store->address);
        bool isInBlock = Past_isNearHeap(run, store->address) &&
                         (offset < 0 || offset >= layout->firstBlock || offset == layout->start);
        if (store->kind != ACCESS_STORE || isInBlock || (store->bytes != 4 && store->bytes != 8) ||
            store->value == 0 || Past_lastWrite(run, store->address, 1, moment->endAccess) != i)
            continue;
        struct Candidate *word = candidateFor(survey, store);
        for (int reading = 0; reading < READINGS; reading++) {
            struct LinkForm form = formOf(layout, reading, word->bytes);
            countTarget(&word->targets[reading], layout, shot,
                        HeapView_target(&view, &form, store->value));
        }
    }
}

static struct Survey takeSurvey(struct Layout *layout, const struct Samples *samples)
{
    struct Survey survey = {.layout = layout, .run = samples->runs[0]};
    for (size_t m = 0; m < samples->momentCount; m++)
        surveyMoment(&survey, samples->moments[m]);
    return survey;
}

static bool isSameRoot(const struct Survey *survey, const struct Candidate *a,
                       const struct Candidate *b)
{
    return a->variable == b->variable &&
           (a->variable != NULL || Past_isNearHeap(survey->run, b->address));
}

/* The words of one array, or of the heap's start, count together. */
static struct Targets sumOf(const struct Survey *survey, const struct Candidate *one, int reading)
{
    struct Targets sum = {0};
    for (const struct Candidate *word = survey->words; word < survey->words + survey->count; word++)
        if (isSameRoot(survey, one, word) && word->targets[reading].blocks > 0) {
            sum.values += word->targets[reading].values;
            sum.blocks += word->targets[reading].blocks;
            sum.firsts += word->targets[reading].firsts;
            sum.starts += word->targets[reading].starts;
            sum.lasts += word->targets[reading].lasts;
        }
    return sum;
}

static int bestReading(const struct Survey *survey, const struct Candidate *word)
{
    int best = READ_AS_LINK;
    for (int reading = 0; reading < READINGS; reading++)
        if (sumOf(survey, word, reading).blocks > sumOf(survey, word, best).blocks)
            best = reading;
    return best;
}

static uint64_t commonDivisor(uint64_t a, uint64_t b)
{
    return b == 0 ? a : commonDivisor(b, a % b);
}

/* Whether a word of the heap's start was set up as the head of an empty list. */
static bool isEmptyHead(const struct Survey *survey, const struct Root *root, uint64_t address)
{
    const struct Moment *moment = &survey->run->moments[MIN(survey->run->lastCall, 1)];
    int64_t offset = Past_offsetOf(survey->run, address);
    return offset >= 0 && offset + root->form.bytes <= survey->layout->firstBlock &&
           Past_lastStore(survey->run, address, 1, moment->endAccess) != NONE &&
           Past_word(moment, offset, root->form.bytes) == 0;
}

/* The samples use only some of the lists, so the root is widened to hold the others too. */
static void findExtent(const struct Survey *survey, const struct Candidate *one, int reading,
                       struct Root *root)
{
    enum { ENOUGH_FOR_A_STRIDE = 4 };
    uint64_t low = UINT64_MAX;
    uint64_t high = 0;
    uint64_t stride = 0;
    size_t heads = 0;
    for (const struct Candidate *word = survey->words; word < survey->words + survey->count; word++)
        if (isSameRoot(survey, one, word) &&
            word->targets[reading].firsts > word->targets[reading].lasts) {
            if (heads > 0)
                stride = commonDivisor(stride, MAX(low, word->address) - MIN(low, word->address));
            heads++;
            low = MIN(low, word->address);
            high = MAX(high, word->address);
        }
    root->stride = heads >= ENOUGH_FOR_A_STRIDE ? stride : root->form.bytes;
    if (heads == 0)
        return;
    if (heads > 1 && one->variable != NULL) {
        uint64_t start = survey->run->replay.outcome.programBase + one->variable->address;
        low -= (low - start) / root->stride * root->stride;
        high = start + one->variable->bytes - root->form.bytes;
    } else if (heads > 1) {
        while (isEmptyHead(survey, root, low - root->stride))
            low -= root->stride;
        while (isEmptyHead(survey, root, high + root->stride))
            high += root->stride;
    }
    root->address = low;
    root->count = (high - low) / root->stride + 1;
}

static void addRoot(const struct Survey *survey, const struct Candidate *word)
{
    struct Layout *layout = survey->layout;
    int reading = bestReading(survey, word);
    struct Targets sum = sumOf(survey, word, reading);
    if (2 * sum.blocks <= sum.values || layout->rootCount == LAYOUT_MAX_ROOTS)
        return;
    struct Root root = {.address = word->address,
                        .count = 1,
                        .form = formOf(layout, reading, word->bytes),
                        .isRover = 2 * sum.firsts <= sum.values || sum.lasts > sum.starts};
    if (root.isRover && (word->variable == NULL || word->variable->bytes > word->bytes))
        return;
    if (!root.isRover)
        findExtent(survey, word, reading, &root);
    root.offset = (uint64_t)Past_offsetOf(survey->run, root.address);
    if (word->variable != NULL) {
        snprintf(root.name, sizeof root.name, "%s", Program_nameOf(word->variable));
        root.offset =
            root.address - survey->run->replay.outcome.programBase - word->variable->address;
    }
    layout->roots[layout->rootCount++] = root;
}

/* The next link is the one that malloc's search loads more often. If that is a tie, it is the one
 * that puts the blocks which the roots lead to at the starts of their lists. */
static bool areLinksSwapped(const struct Survey *survey)
{
    size_t starts = 0;
    size_t lasts = 0;
    for (const struct Candidate *word = survey->words; word < survey->words + survey->count;
         word++) {
        const struct Targets *targets = &word->targets[bestReading(survey, word)];
        starts += targets->starts;
        lasts += targets->lasts;
    }
    if (survey->nextLoads != survey->prevLoads)
        return survey->prevLoads > survey->nextLoads;
    return lasts > starts;
}

/* If a variable often leads to the same block as a head, but is no more often at the start of a
 * list, it is a rover. */
static void demoteSecondHeads(struct Layout *layout, const struct Samples *samples)
{
    enum { OFTEN = 8 };
    size_t shared[LAYOUT_MAX_ROOTS][LAYOUT_MAX_ROOTS] = {{0}};
    size_t firsts[LAYOUT_MAX_ROOTS] = {0};
    if (layout->rootCount <= 1)
        return;
    for (size_t m = 0; m < samples->momentCount; m++) {
        const struct Snapshot *shot = Past_snapshot(samples->moments[m], layout);
        for (const struct ListShot *a = shot->lists; a < shot->lists + shot->listCount; a++) {
            const struct ChunkShot *chunk = Snapshot_chunkAt(shot, a->head);
            if (chunk != NULL && chunk->isFree && isFirstInList(shot, chunk))
                firsts[a->root]++;
            for (const struct ListShot *b = shot->lists; b < shot->lists + shot->listCount; b++)
                if (a->head == b->head)
                    shared[a->root][b->root]++;
        }
    }
    for (size_t a = 0; a < layout->rootCount; a++)
        for (size_t b = 0; b < layout->rootCount; b++)
            if (a != b && shared[a][b] >= OFTEN && !layout->roots[b].isRover &&
                firsts[a] <= firsts[b] && layout->roots[a].count == 1)
                layout->roots[a].isRover = true;
}

/* Whether a word belongs to a variable or to the heap's start, and is the first candidate that
 * does. */
static bool isFirstOfRoot(const struct Survey *survey, const struct Candidate *word)
{
    if (word->variable == NULL && !Past_isNearHeap(survey->run, word->address))
        return false;
    for (const struct Candidate *earlier = survey->words; earlier < word; earlier++)
        if (isSameRoot(survey, word, earlier))
            return false;
    return true;
}

void Roots_learn(struct Layout *layout, const struct Samples *samples)
{
    struct Survey survey = takeSurvey(layout, samples);
    if (layout->stage == 0 && layout->prev.bytes != 0 && areLinksSwapped(&survey)) {
        struct Field next = layout->prev;
        layout->prev = layout->next;
        layout->next = next;
        free(survey.words);
        survey = takeSurvey(layout, samples);
    }
    for (const struct Candidate *word = survey.words; word < survey.words + survey.count; word++)
        if (isFirstOfRoot(&survey, word))
            addRoot(&survey, word);
    free(survey.words);
    demoteSecondHeads(layout, samples);
}
