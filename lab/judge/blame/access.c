#include "judge/blame/access.h"

#include "judge/history/past.h"

enum { WORD = 8 };

struct BadAccess Access_fine(size_t index)
{
    return (struct BadAccess){.flaw = FLAW_NONE, .access = index};
}

struct BadAccess Access_flawed(enum Flaw flaw, size_t index, const char *what)
{
    return (struct BadAccess){.flaw = flaw, .access = index, .what = what};
}

static bool mentions(const struct History *history, const struct Access *access,
                     const struct Symbol *variable)
{
    return variable != NULL && List_has(&history->executions[access->execution].statement->words,
                                        Program_nameOf(variable));
}

/* A statement that names an array, and reaches the word after it, has overrun it. In a stage
 * nothing but the bins is reached through a pointer, so there it need not name it. */
static bool overrunsArray(const struct History *history, const struct Layout *layout,
                          const struct Access *access)
{
    const struct Symbol *before = Past_variableAt(history, access->address - 1);
    if (before == NULL || before->bytes <= WORD || access->execution == NONE)
        return false;
    const struct Symbol *there = Past_variableAt(history, access->address);
    if (there == before || mentions(history, access, there))
        return false;
    return mentions(history, access, before) ||
           (layout->stage != 0 && (there == NULL || there->bytes <= WORD));
}

static struct BadAccess judgeOutside(const struct History *history, const struct Layout *layout,
                                     size_t index)
{
    const struct Access *access = &history->accesses[index];
    bool isLast = index + 1 == history->accessCount;
    bool causedCrash = isLast && history->replay.outcome.verdict == VERDICT_CRASHED &&
                       Past_variableAt(history, access->address) == NULL;
    if (Past_isNearHeap(history, access->address) || causedCrash)
        return Access_flawed(FLAW_OUTSIDE, index, "that is outside the heap");
    if (overrunsArray(history, layout, access))
        return Access_flawed(
            FLAW_PAST_ARRAY, index,
            String_format("that is past the end of the array %s",
                          Program_nameOf(Past_variableAt(history, access->address - 1))));
    return Access_fine(index);
}

/* realloc reads the client's bytes to copy them, perhaps a word at a time. */
static bool isCopied(const struct History *history, size_t index)
{
    const struct Access *load = &history->accesses[index];
    const struct Access *next = index + 1 < history->accessCount ? load + 1 : load;
    if (load->execution != NONE && history->executions[load->execution].statement->copies)
        return true;
    return load->call > 0 && history->replay.trace->calls[load->call - 1].kind == CALL_REALLOC &&
           next->kind == ACCESS_STORE && next->execution == load->execution &&
           next->value == load->value;
}

static struct BadAccess judgeLoad(const struct History *history, size_t index)
{
    const struct Access *load = &history->accesses[index];
    size_t write = Past_lastWrite(history, load->address, load->bytes, index);
    if (isCopied(history, index) || Past_isRewritten(history, index) ||
        (write != NONE && history->accesses[write].kind == ACCESS_STORE))
        return Access_fine(index);
    if (write == NONE)
        return Access_flawed(FLAW_UNWRITTEN, index, "nothing has ever been written there");
    return Access_flawed(FLAW_CLIENTS, index,
                         "that holds the client's bytes, and nothing that the allocator wrote");
}

/* A copy to the start of a payload must fit in the size that the block's header had at the time. */
static struct BadAccess judgeCopy(const struct History *history, const struct Layout *layout,
                                  size_t index)
{
    const struct Access *copy = &history->accesses[index];
    size_t header =
        Past_lastStore(history, copy->address - (uint64_t)layout->payloadOffset, 1, index);
    if (!Layout_isKnown(layout) || header == NONE || copy->bytes <= WORD)
        return Access_fine(index);
    int64_t room = Layout_room(
        layout, Layout_sizeIn(layout, &layout->header, history->accesses[header].value));
    if (room <= 0 || (int64_t)copy->bytes <= room)
        return Access_fine(index);
    return Access_flawed(FLAW_OVERCOPY, index,
                         String_format("it copied %zu bytes into a block that has room for %zu",
                                       copy->bytes, (size_t)room));
}

static struct BadAccess judgeStore(const struct History *history, const struct Layout *layout,
                                   size_t index)
{
    const struct Access *store = &history->accesses[index];
    size_t owner = Past_ownerOf(history, store->address, store->bytes, store->call);
    if (owner != NONE)
        return Access_flawed(FLAW_INTO_LIVE, index,
                             String_format("that %s call %zu's block, which is live",
                                           store->bytes > WORD ? "runs into" : "is inside", owner));
    return judgeCopy(history, layout, index);
}

struct BadAccess Access_judge(const struct History *history, const struct Layout *layout,
                              size_t index)
{
    const struct Access *access = &history->accesses[index];
    uint64_t offset = (uint64_t)Past_offsetOf(history, access->address);
    if (access->kind == ACCESS_FILL)
        return Access_fine(index);
    if (layout->stage != 0 && access->kind == ACCESS_STORE &&
        Past_isNearHeap(history, access->value) && access->value % UNIT_BYTES != 0)
        return Access_flawed(FLAW_MISALIGNED, index,
                             "the address that it wrote is not a multiple of 16");
    if (offset >= access->heapBytes || access->bytes > access->heapBytes - offset)
        return judgeOutside(history, layout, index);
    if ((access->bytes == 4 || access->bytes == WORD) && offset % 4 != 0)
        return Access_flawed(FLAW_MISALIGNED, index, "that is not the start of a word");
    return access->kind == ACCESS_LOAD ? judgeLoad(history, index)
                                       : judgeStore(history, layout, index);
}
