#include "subject/model/snapshot.h"

static bool isWithin(uint64_t address, size_t bytes, uint64_t start, uint64_t end)
{
    return address >= start && address <= end && bytes <= end - address;
}

/* A walk over the heap calls this for every word, so it is worth inlining. */
static inline uint64_t wordAt(const struct HeapView *view, uint64_t address, size_t bytes)
{
    bool isThere = isWithin(address, bytes, view->base, view->base + view->bytes) ||
                   isWithin(address, bytes, view->staticsStart, view->staticsEnd);
    if (!isThere || bytes == 0)
        return 0;
    if (view->isInThisProcess && bytes == sizeof(uint64_t) && address % bytes == 0)
        return *(const uint64_t *)(uintptr_t)address;
    return view->read(view->context, address, bytes);
}

uint64_t HeapView_word(const struct HeapView *view, uint64_t address, size_t bytes)
{
    return wordAt(view, address, bytes);
}

/* A stage's lists end only at NULL. Others may end at -1, a static node or the prologue. */
int64_t HeapView_target(const struct HeapView *view, const struct LinkForm *form, uint64_t word)
{
    if (word == 0)
        return NO_OFFSET;
    uint64_t address = form->isOffset ? view->base + word : word;
    int64_t target = (int64_t)(address - view->base - (uint64_t)form->bias);
    bool isInPrologue = address - view->base <= view->bytes && target < view->layout->firstBlock;
    bool isMinusOne = word == UINT64_MAX >> (64 - 8 * form->bytes);
    if (view->layout->stage == 0 &&
        (isInPrologue || isMinusOne || isWithin(address, 0, view->staticsStart, view->staticsEnd)))
        return SENTINEL_OFFSET;
    return target;
}

bool Snapshot_isEnd(int64_t target)
{
    return target == NO_OFFSET || target == SENTINEL_OFFSET;
}

static uint64_t wordOf(const struct HeapView *view, const struct ChunkShot *chunk,
                       const struct Field *field)
{
    int64_t offset = Field_offset(field, chunk->offset, chunk->bytes);
    return wordAt(view, view->base + (uint64_t)offset, field->bytes);
}

static bool saysFree(const struct HeapView *view, const struct ChunkShot *chunk,
                     const struct Flag *flag)
{
    return (wordOf(view, chunk, &flag->field) & flag->mask) == flag->whenFree;
}

static int64_t linkOf(const struct HeapView *view, const struct ChunkShot *chunk,
                      const struct Field *field)
{
    return HeapView_target(view, &view->layout->link, wordOf(view, chunk, field));
}

/* Without a status bit every block reads as free, until markOccupied puts that right. */
static struct ChunkShot readChunk(const struct HeapView *view, int64_t offset, int64_t end)
{
    const struct Layout *layout = view->layout;
    struct ChunkShot chunk = {.offset = offset, .next = NO_OFFSET, .prev = NO_OFFSET};
    chunk.bytes =
        Layout_sizeIn(layout, &layout->header, wordOf(view, &chunk, &layout->header.field));
    chunk.isFree = saysFree(view, &chunk, &layout->status);
    chunk.saysBelowIsFree = saysFree(view, &chunk, &layout->statusBelow);
    bool isPrologue = offset < layout->firstBlock;
    chunk.isSound = chunk.bytes >= layout->minBytes && chunk.bytes <= (uint64_t)(end - offset) &&
                    (isPrologue || chunk.bytes % layout->alignment == 0);
    if (!chunk.isSound)
        return chunk;

    chunk.isMini = chunk.bytes <= layout->miniBytes;
    if (chunk.isMini)
        return chunk;
    chunk.hasFooter = layout->footer.field.bytes != 0 && (chunk.isFree || layout->hasFootersInUse);
    if (chunk.hasFooter) {
        chunk.footerBytes =
            Layout_sizeIn(layout, &layout->footer, wordOf(view, &chunk, &layout->footer.field));
        chunk.footerSaysFree = saysFree(view, &chunk, &layout->footerStatus);
    }
    if (chunk.isFree) {
        chunk.next = linkOf(view, &chunk, &layout->next);
        chunk.prev = linkOf(view, &chunk, &layout->prev);
    }
    return chunk;
}

/* A stage's own variables give its bounds, if they have been found. Otherwise its heap is taken to
 * be all memory up to the break, less what other code holds at either end. */
static void findStageBounds(struct Snapshot *shot, const struct HeapView *view)
{
    for (size_t i = 0; i < shot->blockCount; i++) {
        const struct BlockShot *block = &shot->blocks[i];
        int64_t end = block->offset + (int64_t)block->bytes;
        if (block->isForeign && block->offset <= shot->start)
            shot->start = (end + UNIT_BYTES - 1) / UNIT_BYTES * UNIT_BYTES;
        else if (block->isForeign && block->offset < shot->end)
            shot->end = block->offset;
    }
    if (shot->end < shot->start)
        shot->end = shot->start;

    uint64_t start = wordAt(view, shot->variables.start, sizeof start);
    uint64_t end = wordAt(view, shot->variables.end, sizeof end);
    if (start != 0)
        shot->start = (int64_t)(start - view->base);
    if (end != 0)
        shot->end = (int64_t)(end - view->base);
}

static void addChunks(struct Snapshot *shot, const struct HeapView *view)
{
    const struct Layout *layout = view->layout;
    int64_t end = shot->end;
    if (layout->stage != 0) {
        if (shot->start < 0 || shot->start % UNIT_BYTES != 0)
            return;
        if (end > (int64_t)view->bytes)
            end = (int64_t)view->bytes;
        end -= end % UNIT_BYTES;
    }
    int64_t at = shot->start;
    while (at < end && shot->chunkCount < SNAPSHOT_ITEMS - 1) {
        struct ChunkShot chunk = readChunk(view, at, end);
        /* With no epilogue, the blocks may stop short of the break, where nothing is written. */
        if (layout->stage == 0 && !layout->hasEpilogue &&
            wordOf(view, &chunk, &layout->header.field) == 0) {
            shot->end = at;
            return;
        }
        shot->chunks[shot->chunkCount++] = chunk;
        if (!chunk.isSound)
            return;
        at += (int64_t)chunk.bytes;
    }
    if (layout->hasEpilogue && at == end) {
        shot->chunks[shot->chunkCount] = readChunk(view, at, end);
        shot->chunks[shot->chunkCount++].isEpilogue = true;
    }
}

static void markOccupied(struct Snapshot *shot)
{
    for (size_t i = 0; i < shot->blockCount; i++) {
        const struct ChunkShot *chunk = Snapshot_chunkHolding(shot, shot->blocks[i].offset);
        if (chunk != NULL)
            shot->chunks[chunk - shot->chunks].isFree = false;
    }
}

/* A list starts at a free chunk with no previous; stage 3's at its first free chunk. */
static void guessLists(struct Snapshot *shot, const struct Layout *layout)
{
    for (size_t i = 0; i < shot->chunkCount; i++) {
        const struct ChunkShot *chunk = &shot->chunks[i];
        if (chunk->isSound && chunk->isFree && chunk->prev == NO_OFFSET &&
            (layout->prev.bytes != 0 || shot->listCount == 0))
            shot->lists[shot->listCount++] = (struct ListShot){.head = chunk->offset};
    }
}

static void addRoot(struct Snapshot *shot, const struct HeapView *view, uint32_t number)
{
    const struct Root *root = &view->layout->roots[number];
    if (root->address == 0)
        return;
    for (uint32_t i = 0; i < root->count; i++) {
        uint64_t variable = root->address + i * root->stride;
        uint64_t word = wordAt(view, variable, root->form.bytes);
        if (word == 0) /* as most bins are */
            continue;
        struct ListShot list = {.variable = variable, .root = number, .index = i};
        list.head = HeapView_target(view, &root->form, word);
        if (Snapshot_isEnd(list.head))
            continue;
        if (root->isRover && shot->roverCount < LAYOUT_MAX_ROOTS)
            shot->rovers[shot->roverCount++] = list;
        else if (!root->isRover && shot->listCount < SNAPSHOT_ITEMS)
            shot->lists[shot->listCount++] = list;
    }
}

void Snapshot_read(struct Snapshot *shot, const struct HeapView *view)
{
    const struct Layout *layout = view->layout;
    shot->chunkCount = shot->listCount = shot->roverCount = 0;
    shot->base = view->base;
    shot->heapBytes = view->bytes;
    shot->variables = layout->variables;
    shot->start = layout->start;
    shot->end = (int64_t)view->bytes - layout->tailBytes;
    if (!Layout_isKnown(layout))
        return;

    if (layout->stage != 0)
        findStageBounds(shot, view);
    addChunks(shot, view);
    if (layout->status.field.bytes == 0)
        markOccupied(shot);
    if (layout->stage != 0 && layout->rootCount == 0)
        guessLists(shot, layout);
    for (uint32_t i = 0; i < layout->rootCount; i++)
        addRoot(shot, view, i);
}

const struct ChunkShot *Snapshot_chunkHolding(const struct Snapshot *shot, int64_t offset)
{
    const struct ChunkShot *chunk = shot->chunks;
    size_t left = shot->chunkCount;
    if (left == 0 || offset < chunk->offset)
        return NULL;
    while (left > 1) {
        size_t half = left / 2;
        /* A choice of values needs no branch, and the CPU could not predict this one. */
        chunk += chunk[half].offset <= offset ? half : 0;
        left -= half;
    }
    return offset < shot->end || offset == chunk->offset ? chunk : NULL;
}

const struct ChunkShot *Snapshot_chunkAt(const struct Snapshot *shot, int64_t offset)
{
    const struct ChunkShot *chunk = Snapshot_chunkHolding(shot, offset);
    return chunk != NULL && chunk->offset == offset ? chunk : NULL;
}
