/* Implicit list: no links at all. The search walks every block by its size. */
#include "heapmgr.h"

#include "break.h"
#include "implicitcheck.h"
#include "tags.h"

#include <assert.h>
#include <string.h>

enum { MIN_GROWTH = 4096 }; /* bytes */

/* Blocks can merge into one, so a word must be able to hold the heap's size. */
static const size_t MAX_HEAP = (Word)-1 / 2;

/* Two allocated blocks that fence the others in, so merging has no edge cases.
 * The epilogue is only a header: its address is the heap's end. */
static char *prologue;
static char *epilogue;

/* The size of the block for a request, or 0 if no heap could hold it. */
static size_t sizeFor(size_t bytes)
{
    if (bytes == 0 || bytes > MAX_HEAP)
        return 0;
    return (bytes + DOUBLE_WORD - 1) / DOUBLE_WORD * DOUBLE_WORD + DOUBLE_WORD;
}

/* Marks `block` free, merges it with its free neighbours, and returns the
 * result. Two questions make the textbook's four cases. */
static char *release(char *block)
{
    size_t size = Tags_size(block);
    if (Tags_isFree(Tags_next(block)))
        size += Tags_size(Tags_next(block));
    if (Tags_isFree(Tags_prev(block))) {
        block = Tags_prev(block);
        size += Tags_size(block);
    }
    Tags_set(block, size, FREE);
    return block;
}

/* Turns the epilogue's header into that of `size` new bytes. */
static char *append(size_t size)
{
    char *block = epilogue;
    Tags_set(block, size, FREE);
    epilogue = Tags_next(block);
    *Tags_header(epilogue) = ALLOCATED;
    return release(block);
}

/* A padding word puts every payload on a double word. */
static int setUp(void)
{
    char *start = Break_next();
    if (!Break_grow(start, 2 * DOUBLE_WORD + MIN_GROWTH))
        return 0;
    prologue = start + DOUBLE_WORD;
    Tags_set(prologue, DOUBLE_WORD, ALLOCATED);
    epilogue = Tags_next(prologue);
    append(MIN_GROWTH);
    return 1;
}

static char *findFit(size_t size)
{
    for (char *block = prologue; block != epilogue; block = Tags_next(block))
        if (Tags_isFree(block) && Tags_size(block) >= size)
            return block;
    return NULL;
}

static char *growHeap(size_t size)
{
    if (size < MIN_GROWTH)
        size = MIN_GROWTH;
    size_t room = MAX_HEAP - (size_t)(epilogue - prologue);
    return size <= room && Break_grow(epilogue, size) ? append(size) : NULL;
}

/* Makes an allocated block of `size` bytes at the front of the `room` bytes at
 * `block`. The rest is freed if it can be a block. */
static void carve(char *block, size_t room, size_t size)
{
    if (room - size < MIN_BLOCK)
        size = room;
    Tags_set(block, size, ALLOCATED);
    if (size < room) {
        Tags_set(Tags_next(block), room - size, FREE);
        release(Tags_next(block));
    }
}

static void assertLive(char *block)
{
    (void)block;
    assert(prologue != NULL && "not a block of this heap");
    assert(ImplicitCheck_isValid(prologue, epilogue));
    assert(ImplicitCheck_isAllocated(block, prologue, epilogue) &&
           "double free, or not a block of this heap");
}

void *HeapMgr_malloc(size_t bytes)
{
    size_t size = sizeFor(bytes);
    if (size == 0 || (prologue == NULL && !setUp()))
        return NULL;
    assert(ImplicitCheck_isValid(prologue, epilogue));

    char *block = findFit(size);
    if (block == NULL)
        block = growHeap(size);
    if (block == NULL)
        return NULL;
    carve(block, Tags_size(block), size);

    assert(ImplicitCheck_isValid(prologue, epilogue));
    return block;
}

void HeapMgr_free(void *block)
{
    if (block == NULL)
        return;
    assertLive(block);
    release(block);
    assert(ImplicitCheck_isValid(prologue, epilogue));
}

void *HeapMgr_realloc(void *block, size_t bytes)
{
    if (block == NULL)
        return HeapMgr_malloc(bytes);
    if (bytes == 0) {
        HeapMgr_free(block);
        return NULL;
    }
    assertLive(block);

    size_t size = sizeFor(bytes);
    char *next = Tags_next(block);
    size_t room = Tags_size(block) + (Tags_isFree(next) ? Tags_size(next) : 0);
    if (size != 0 && size <= room) {
        carve(block, room, size);
        assert(ImplicitCheck_isValid(prologue, epilogue));
        return block;
    }

    void *moved = HeapMgr_malloc(bytes);
    if (moved != NULL) {
        memcpy(moved, block, Tags_size(block) - DOUBLE_WORD);
        HeapMgr_free(block);
    }
    return moved;
}
