#include "judge/offence.h"

#include "compile/line.h"

#include <inttypes.h>
#include <string.h>

enum { WORD = 8 };

/* The units that a store gives a chunk, or 0 if it does not set a length. Where there are footers,
 * the store to the footer comes next. */
static uint64_t lengthSetBy(const struct History *history, size_t index)
{
    const struct Access *store = &history->accesses[index];
    int layout = history->replay.allocator->layout;
    if (layout == 0 || !store->isStore || store->bytes != WORD || store->address % UNIT_BYTES != 0)
        return 0;
    uint64_t units = store->value >> (layout > 3);
    size_t next = index + 1;
    while (next < history->accessCount && !history->accesses[next].isStore)
        next++;
    bool hasFooter = next < history->accessCount &&
                     history->accesses[next].address == store->address + (units - 1) * UNIT_BYTES;
    return layout == 3 || hasFooter ? units : 0;
}

/* A chunk ends at the break or at a header, though a split writes that header later. */
static bool endsWell(const struct History *history, size_t index, uint64_t end)
{
    const struct Access *store = &history->accesses[index];
    const struct Outcome *outcome = &history->replay.outcome;
    if (end == history->replay.settings.heapBase + store->heapBytes)
        return true;
    for (size_t i = history->accessCount; (i = History_lastStore(history, end, WORD, i)) != NONE;)
        if (history->accesses[i].call <= store->call && lengthSetBy(history, i) != 0)
            return true;
    size_t earlier = History_lastStore(history, store->address, WORD, index);
    bool isSplit = earlier != NONE && history->accesses[earlier].value > store->value;
    return store->call < outcome->calls || (isSplit && outcome->verdict <= VERDICT_TIMEOUT);
}

static struct Offence offenceOfLoad(const struct History *history, size_t index)
{
    const struct Access *load = &history->accesses[index];
    bool isCopy =
        load->bytes > WORD || history->replay.trace->calls[load->call].kind == CALL_REALLOC;
    if (isCopy || History_isRewritten(history, index) ||
        History_writerOf(history, load->address, load->bytes, index, load->call) != NONE)
        return (struct Offence){.access = NONE};
    return (struct Offence){
        .access = index,
        .what = History_ownerOf(history, load->address, load->bytes, load->call, 0) != NONE
                    ? "that holds the client's bytes, and nothing that the allocator wrote"
                    : "nothing has ever been written there"};
}

static bool isArray(const char *variable)
{
    return variable != NULL && String_endsWith(variable, "]");
}

/* Whether the line that made the access mentions that variable. */
static bool names(const struct History *history, const struct Access *access, const char *variable)
{
    return Line_has(history->visits[access->visit].place.text,
                    String_trimmed(variable, strcspn(variable, "[")));
}

static struct Offence offenceOf(const struct History *history, size_t index)
{
    const struct Access *access = &history->accesses[index];
    uint64_t offset = (uint64_t)History_offsetOf(history, access->address);
    const char *before = History_variableAt(history, access->address - WORD);
    const char *there = History_variableAt(history, access->address);
    /* Another course's modules have variables too, and a stage's have none. */
    if (access->visit != NONE && isArray(before) &&
        (there == NULL || !names(history, access, there)) &&
        (names(history, access, before) ||
         (history->replay.allocator->layout != 0 && !isArray(there))))
        return (struct Offence){
            .access = index,
            .what = String_format("that is past the end of an array, after %s", before)};
    if (history->replay.allocator->layout != 0 && access->isStore &&
        History_isNearHeap(history, access->value) && access->value % UNIT_BYTES != 0)
        return (struct Offence){.access = index,
                                .what = "the address that it wrote is not a multiple of 16"};
    if (offset >= access->heapBytes || access->bytes > access->heapBytes - offset) {
        bool isWild = History_isNearHeap(history, access->address) ||
                      (index + 1 == history->accessCount && there == NULL &&
                       history->replay.outcome.verdict == VERDICT_CRASHED);
        return (struct Offence){isWild ? index : NONE, "that is outside the heap", true, NONE,
                                false};
    }
    if (access->bytes >= 4 && access->bytes <= WORD && offset % 4 != 0)
        return (struct Offence){.access = index, .what = "that is not the start of a word"};
    if (!access->isStore)
        return offenceOfLoad(history, index);
    size_t owner = History_ownerOf(history, access->address, access->bytes, access->call, NONE);
    if (owner != NONE)
        return (struct Offence){
            .access = index,
            .what = String_format("that is inside call %zu's block, which is live", owner + 1)};
    uint64_t bytes = lengthSetBy(history, index) * UNIT_BYTES;
    if (bytes == 0 || endsWell(history, index, access->address + bytes))
        return (struct Offence){.access = NONE};
    size_t sibling = index;
    while (sibling-- > 0 && lengthSetBy(history, sibling) == 0)
        continue;
    return (struct Offence){index,
                            offset + bytes > access->heapBytes
                                ? "with that length, the chunk runs past the break"
                                : String_format("with that length it ends at heap+%" PRIu64
                                                ", where no chunk starts",
                                                offset + bytes),
                            false, sibling, true};
}

struct Offence Offence_findFirst(const struct History *history)
{
    struct Offence offence = {.access = NONE};
    for (size_t i = 0; i < history->accessCount && offence.access == NONE; i++)
        offence = offenceOf(history, i);
    return offence;
}

/* Whether a list's head leads to the chunk, just before access `now`. */
static bool isListed(const struct History *history, uint64_t chunk, size_t now, int *linksLeft)
{
    const struct Snapshot *shot = history->replay.snapshot;
    for (size_t i = 0; i < now; i++) {
        const struct Access *link = &history->accesses[i];
        if (!link->isStore || link->value != chunk ||
            History_lastStore(history, link->address, WORD, now) != i)
            continue;
        if (link->address - shot->listsVariable < WORD * (size_t)MAX(shot->binCount, 1) ||
            (History_isNearHeap(history, link->address) && --*linksLeft > 0 &&
             isListed(history, link->address - WORD, now, linksLeft)))
            return true;
    }
    return false;
}

/* If the chunk's link was read, the mistake is in how it was taken out, and not in forgetting to.
 */
static bool isForgotten(const struct History *history, uint64_t chunk, size_t first, size_t now)
{
    enum { MAX_LINKS = 50 };
    for (size_t i = first; i < now; i++)
        if (!history->accesses[i].isStore && history->accesses[i].address == chunk + WORD)
            return false;
    return isListed(history, chunk, now, &(int){MAX_LINKS});
}

struct Offence Offence_findResized(const struct History *history, size_t first)
{
    for (size_t i = first; i < history->accessCount && history->replay.snapshot != NULL; i++) {
        uint64_t chunk = history->accesses[i].address;
        uint64_t units = lengthSetBy(history, i);
        size_t earlier = units != 0 ? History_lastStore(history, chunk, WORD, i) : NONE;
        if (earlier == NONE)
            continue;
        uint64_t unitsBefore = history->accesses[earlier].value >> 1;
        uint64_t next = chunk + unitsBefore * UNIT_BYTES;
        if (units != unitsBefore && isForgotten(history, chunk, first, i))
            return (struct Offence){
                .access = i,
                .what =
                    "that chunk was still in a list, and its previous link moves with its footer"};
        if (units > unitsBefore && isForgotten(history, next, first, history->accessCount))
            return (struct Offence){
                .access = i, .what = "that took in the next chunk, which was left in a list"};
    }
    return (struct Offence){.access = NONE};
}
