/* A model answer for the open stage: best fit, with no headers at all.
 * README.md gives the reason for each choice. */
#include "heapmgr.h"

#include "break.h"
#include "map.h"

#include <assert.h>
#include <string.h>

enum { NONE = 0, MAX_UNITS = 0x7fffffff }; /* unit 0 is never a free block */
enum { EXACT_BINS = 64, BIN_COUNT = 128, MAX_TRIES = 4 /* in one bin */ };
enum { MIN_GROWTH = 16, FIRST_ROWS = 4 };

/* The first unit of a free block. The last one has `length` too. */
struct Free {
    Units next, prev, length, unused;
};

static struct Free *base;
static struct Row *map; /* itself a block */
static Units rows;
static Units top, end; /* the units between these are in no block */
static Units bins[BIN_COUNT];
static uint64_t filled[BIN_COUNT / 64]; /* a bit for each bin with a block */
static Units recent; /* 16 times the mean of the last requests */

/* One bin for each short length, and then four for each doubling. */
static unsigned binFor(Units length)
{
    if (length < EXACT_BINS)
        return length;
    unsigned bits = 31 - (unsigned)__builtin_clz(length);
    unsigned bin = EXACT_BINS + 4 * (bits - 6) + (length >> (bits - 2) & 3);
    return bin < BIN_COUNT ? bin : BIN_COUNT - 1;
}

/* The first bin from `bin` up that holds a block, or BIN_COUNT. */
static unsigned nextFilled(unsigned bin)
{
    for (uint64_t rest; bin < BIN_COUNT; bin = (bin | 63) + 1)
        if ((rest = filled[bin / 64] >> bin % 64) != 0)
            return bin + (unsigned)__builtin_ctzll(rest);
    return BIN_COUNT;
}

/* Unit 0 takes the stores meant for NONE, which saves a test for each. */
static void insert(Units block, Units length)
{
    unsigned bin = binFor(length);
    Map_set(map, block, length, 1);
    base[block + length - 1].length = length;
    base[block] = (struct Free){bins[bin], NONE, length, 0};
    base[bins[bin]].prev = block;
    bins[bin] = block;
    filled[bin / 64] |= (uint64_t)1 << bin % 64;
}

static void detach(Units block)
{
    struct Free links = base[block];
    base[links.next].prev = links.prev;
    base[links.prev].next = links.next;
    if (links.prev == NONE) {
        unsigned bin = binFor(links.length);
        bins[bin] = links.next;
        filled[bin / 64] ^= (uint64_t)(links.next == NONE) << bin % 64;
    }
}

/* Joins the next block to `block` if it is free. Returns the new length. */
static Units absorbNext(Units block, Units length)
{
    Units next = block + length;
    if (next == top || !Map_followsFree(map, next + Map_length(map, next)))
        return length;
    detach(next);
    Map_join(map, next);
    return length + base[next].length;
}

/* Joins `block` to the one before if that is free. Returns where it starts. */
static Units absorbPrevious(Units block)
{
    if (!Map_followsFree(map, block))
        return block;
    Units previous = block - base[block - 1].length;
    detach(previous);
    Map_join(map, block);
    return previous;
}

static void release(Units block, Units length)
{
    Units after = block + absorbNext(block, length);
    block = absorbPrevious(block);
    if (after == top) {
        Map_join(map, top);
        top = block;
    } else {
        insert(block, after - block);
    }
}

/* The best of the first few blocks that fit, in the first bin that has any. */
static Units findFit(Units length)
{
    for (unsigned bin = nextFilled(binFor(length)); bin < BIN_COUNT;
         bin = nextFilled(bin + 1)) {
        if (bin < EXACT_BINS)
            return bins[bin];
        Units best = NONE;
        Units block = bins[bin];
        for (int tries = 0; block != NONE && tries < MAX_TRIES; tries++) {
            if (base[block].length >= length &&
                (best == NONE || base[block].length < base[best].length))
                best = block;
            block = base[block].next;
        }
        if (best != NONE)
            return best;
    }
    return NONE;
}

/* Takes `length` units from one end of the free `block`. */
static Units carve(Units block, Units length, int fromBack)
{
    Units spare = base[block].length - length;
    detach(block);
    if (spare > 0)
        insert(fromBack ? block : block + length, spare);
    block += fromBack ? spare : 0;
    Map_set(map, block, length, 0);
    return block;
}

/* Makes the heap at least `wanted` units long. */
static int reach(size_t wanted)
{
    if (wanted <= end)
        return 1;
    size_t least = end + MIN_GROWTH + end / 256;
    wanted = wanted < least ? least : wanted;
    if (wanted > MAX_UNITS || !Break_grow(base + end, (wanted - end) * UNIT))
        return 0;
    end = (Units)wanted;
    return 1;
}

/* Puts a larger map at `block`, the last, whose contents move up to make room.
 * Thus the map never stands in the way of a block that keeps growing. */
static Units moveMap(Units block, Units length)
{
    Units newRows = (block + length) / (ROW - 1) * 5 / 4 + 4;
    if (!reach((size_t)block + newRows + length))
        return NONE;
    Units oldMap = (Units)((struct Free *)map - base);
    memmove(base + block + newRows, base + block, (size_t)(top - block) * UNIT);
    map = memcpy(base + block, map, (size_t)rows * UNIT);
    memset(map + rows, 0, (size_t)(newRows - rows) * UNIT);
    if (top > block)
        Map_join(map, top);
    top = block + newRows;
    Map_set(map, block, newRows, 0);
    release(oldMap, rows);
    rows = newRows;
    return top;
}

/* Makes `block`, which is the last or else the top itself, `length` units long.
 * Returns where it now is, or NONE. */
static Units extend(Units block, Units length)
{
    if (((size_t)block + length) / ROW >= rows)
        block = moveMap(block, length);
    if (block == NONE || !reach((size_t)block + length))
        return NONE;
    if (top > block)
        Map_join(map, top);
    top = block + length;
    Map_set(map, block, length, 0);
    return block;
}

/* The heap starts with unit 0, and a first map. */
static int setUp(void)
{
    base = Break_next();
    if (!reach(1 + FIRST_ROWS))
        return 0;
    map = memset(base + 1, 0, (size_t)FIRST_ROWS * UNIT);
    rows = FIRST_ROWS;
    top = 1 + FIRST_ROWS;
    Map_set(map, 0, 1, 0);
    Map_set(map, 1, FIRST_ROWS, 0);
    return 1;
}

/* 0 if there can be no such block. */
static Units unitsFor(size_t bytes)
{
    return bytes / UNIT >= MAX_UNITS ? 0 : (Units)((bytes + UNIT - 1) / UNIT);
}

static Units blockAt(const void *payload)
{
    Units block = (Units)((const struct Free *)payload - base);
    assert(block < top && payload == base + block &&
           (map[block / ROW].starts >> block % ROW & 1) &&
           !Map_followsFree(map, block + Map_length(map, block)) &&
           "double free, or not a block of this heap");
    return block;
}

/* The top is the last resort. A short block brings some spare units from
 * there, so that carve has two ends to choose between. */
static void *allocate(Units length, int fromBack)
{
    Units block = findFit(length);
    if (block == NONE) {
        top = absorbPrevious(top);
        Units batch = length < top / 256 ? top / 128 : length;
        if ((block = extend(top, batch)) == NONE || batch == length)
            return block == NONE ? NULL : base + block;
        insert(block, batch);
    }
    return base + carve(block, length, fromBack);
}

/* Blocks of like size tend to die together, so they are kept together. */
void *HeapMgr_malloc(size_t bytes)
{
    Units length = unitsFor(bytes);
    if (length == 0 || (map == NULL && !setUp()))
        return NULL;
    recent += (length < 4096 ? length : 4096) - recent / 16;
    return allocate(length, length > recent / 16 + 1);
}

void HeapMgr_free(void *block)
{
    if (block != NULL)
        release(blockAt(block), Map_length(map, blockAt(block)));
}

/* Frees what `block`, of `room` units, has beyond `length`. */
static void *trim(Units block, Units room, Units length)
{
    Map_set(map, block, length, 0);
    if (room > length) {
        Map_set(map, block + length, room - length, 0);
        release(block + length, room - length);
    }
    return base + block;
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    Units length = unitsFor(bytes);
    if (block == NULL)
        return HeapMgr_malloc(bytes);
    if (bytes == 0)
        HeapMgr_free(block);
    if (length == 0)
        return NULL;

    Units here = blockAt(block);
    Units old = Map_length(map, here);
    Units room = absorbNext(here, old);
    if (room >= length)
        return trim(here, room, length);
    Map_set(map, here, room, 0);

    if (Map_followsFree(map, here) && base[here - 1].length + room >= length) {
        Units start = absorbPrevious(here);
        memmove(base + start, block, (size_t)old * UNIT);
        return trim(start, here - start + room, length);
    }
    if (here + room == top && findFit(length) == NONE)
        return (here = extend(here, length)) == NONE ? NULL : base + here;
    void *moved = allocate(length, 0); /* with room to grow again */
    if (moved != NULL) {
        memcpy(moved, block, (size_t)old * UNIT);
        release(here, room);
    }
    return moved;
}
