#include "judge/history/past.h"

#include <stdlib.h>

/* How many writes were made before access `before`. */
static size_t writesBefore(const struct History *history, size_t before)
{
    size_t low = 0;
    size_t high = history->writeCount;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (history->writes[middle] < before)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t Past_lastWrite(const struct History *history, uint64_t address, size_t bytes, size_t before)
{
    for (size_t i = writesBefore(history, before); i-- > 0;) {
        const struct Access *write = &history->accesses[history->writes[i]];
        if (write->address < address + bytes && address < write->address + write->bytes)
            return history->writes[i];
    }
    return NONE;
}

size_t Past_lastStore(const struct History *history, uint64_t address, size_t bytes, size_t before)
{
    size_t write = Past_lastWrite(history, address, bytes, before);
    return write != NONE && history->accesses[write].kind == ACCESS_STORE ? write : NONE;
}

bool Past_isRewritten(const struct History *history, size_t load)
{
    const struct Access *access = &history->accesses[load];
    return access->kind == ACCESS_LOAD && load + 1 < history->accessCount &&
           access[1].kind == ACCESS_STORE && access[1].address == access->address &&
           access[1].execution == access->execution;
}

/* Of a long write only the first 8 bytes are known. They stand for the rest, which is right for
 * memset, and as good as anything for the client's bytes. */
static uint64_t wordBefore(const struct History *history, uint64_t address, size_t bytes,
                           size_t before)
{
    size_t last = Past_lastWrite(history, address, bytes, before);
    if (last == NONE)
        return 0;
    const struct Access *write = &history->accesses[last];
    bool covers = write->address <= address && address + bytes <= write->address + write->bytes;
    uint64_t word = covers ? 0 : wordBefore(history, address, bytes, last);
    for (size_t i = 0; i < bytes; i++) {
        uint64_t place = address + i - write->address;
        uint64_t byte = write->value >> 8 * (place % 8) & 0xff;
        if (place < write->bytes)
            word = (word & ~((uint64_t)0xff << 8 * i)) | byte << 8 * i;
    }
    return word;
}

static uint64_t readAtMoment(const void *context, uint64_t address, size_t bytes)
{
    const struct Moment *moment = context;
    return wordBefore(moment->history, address, bytes, moment->endAccess);
}

struct HeapView Past_view(const struct Moment *moment, const struct Layout *layout)
{
    enum { PROGRAM_BYTES = 1 << 26 };
    const struct Replay *replay = &moment->history->replay;
    return (struct HeapView){.layout = layout,
                             .base = replay->settings.heapBase,
                             .bytes = moment->heapBytes,
                             .staticsStart = replay->outcome.programBase,
                             .staticsEnd = replay->outcome.programBase + PROGRAM_BYTES,
                             .read = readAtMoment,
                             .context = moment};
}

uint64_t Past_word(const struct Moment *moment, int64_t offset, size_t bytes)
{
    struct HeapView view = Past_view(moment, NULL);
    return HeapView_word(&view, view.base + (uint64_t)offset, bytes);
}

/* Whether a call, counting from 1, takes away the block that an earlier one made. */
static bool ends(const struct History *history, size_t later, size_t maker)
{
    const struct Call *call = &history->replay.trace->calls[later - 1];
    const struct Call *making = &history->replay.trace->calls[maker - 1];
    if (Call_startsAgain(call))
        return true;
    if (making->kind == CALL_BREAK || !Call_usesSlot(call) || call->slot != making->slot)
        return false;
    bool isRefused = call->bytes > 0 && history->replay.answers[later - 1].block == NO_OFFSET;
    return call->kind == CALL_FREE ||
           (call->kind == CALL_REALLOC && (!isRefused || later == history->lastCall));
}

/* Whether the block that `maker` made, if any, is still live after `call`. */
static bool isLive(const struct History *history, size_t maker, size_t call)
{
    const struct Replay *replay = &history->replay;
    if (!Call_makesBlock(&replay->trace->calls[maker - 1]) ||
        replay->answers[maker - 1].block == NO_OFFSET || !history->moments[maker].hasReturned)
        return false;
    for (size_t later = maker + 1; later <= call; later++)
        if (ends(history, later, maker))
            return false;
    return true;
}

size_t Past_ownerOf(const struct History *history, uint64_t address, size_t bytes, size_t call)
{
    const struct Replay *replay = &history->replay;
    for (size_t maker = 1; maker < call; maker++) {
        uint64_t start = replay->settings.heapBase + (uint64_t)replay->answers[maker - 1].block;
        if (address < start + replay->trace->calls[maker - 1].bytes && start < address + bytes &&
            isLive(history, maker, call))
            return maker;
    }
    return NONE;
}

struct Snapshot *Past_snapshot(const struct Moment *moment, const struct Layout *layout)
{
    static struct Snapshot *shot;
    const struct Replay *replay = &moment->history->replay;
    if (shot == NULL)
        shot = Memory_new(1, sizeof *shot);
    shot->blockCount = 0;
    for (size_t maker = 1; maker <= moment->call; maker++) {
        const struct Call *call = &replay->trace->calls[maker - 1];
        if (isLive(moment->history, maker, moment->call))
            shot->blocks[shot->blockCount++] =
                (struct BlockShot){.offset = replay->answers[maker - 1].block,
                                   .bytes = call->bytes,
                                   .call = maker,
                                   .isForeign = call->kind == CALL_BREAK};
    }
    Replay_sortBlocks(shot);
    struct HeapView view = Past_view(moment, layout);
    Snapshot_read(shot, &view);
    return shot;
}

int64_t Past_offsetOf(const struct History *history, uint64_t address)
{
    return (int64_t)(address - history->replay.settings.heapBase);
}

bool Past_isNearHeap(const struct History *history, uint64_t address)
{
    enum { NEAR = 1 << 20 };
    int64_t offset = Past_offsetOf(history, address);
    size_t peak =
        MAX(history->replay.outcome.peakHeap, history->moments[history->lastCall].heapBytes);
    return offset > -NEAR && offset < (int64_t)peak + NEAR;
}

const struct Symbol *Past_variableAt(const struct History *history, uint64_t address)
{
    if (Past_isNearHeap(history, address))
        return NULL;
    return Program_variableAt(history->program, address - history->replay.outcome.programBase);
}
