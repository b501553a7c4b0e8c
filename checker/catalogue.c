#include "catalogue.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Most specimens start from this layout. Chunks 1, 3 and 5 are free, and since
 * their lengths are equal they share a list in every stage. */
#define THREE_FREE "* u3 f6 u12 f6 u4 f6 u3"

static struct TestHeap heap;
static int padding; /* the chunks that stand for the layout's "*" */

static Chunk_T chunk(int index)
{
    return TestHeap_chunk(&heap, padding + index);
}

static Chunk_T *theList(void)
{
    return TestHeap_listOf(&heap, chunk(1));
}

static Chunk_T shift(Chunk_T from, ptrdiff_t bytes)
{
    return (Chunk_T)((char *)from + bytes);
}

/*---- Valid, but awkward ----*/

/* Leaves what looks like a free chunk in the payload of chunk 2. */
static Chunk_T forge(void)
{
    Chunk_T forgery = shift(chunk(2), 32);
    TestHeap_put(forgery, Chunk_getUnits(chunk(1)), 1);
    return forgery;
}

static void forgeUnlisted(void)
{
    TestHeap_link(forge(), NULL);
}

static void leaveStaleLinks(void)
{
    TestHeap_link(chunk(0), chunk(2));
    TestHeap_link(chunk(2), chunk(0));
    Chunk_setNextInList(chunk(4), chunk(1));
}

static void fillPayloads(void)
{
    for (int i = 0; i < 7; i++)
        memset(Chunk_toPayload(chunk(i)), 0xff, Chunk_unitsToBytes(1));
}

/*---- 1 and 2: bounds and chunks ----*/

static void unsetStart(void)
{
    heap.start = NULL;
}
static void unsetEnd(void)
{
    heap.end = NULL;
}

static void swapBounds(void)
{
    Chunk_T start = heap.start;
    heap.start = heap.end;
    heap.end = start;
}

static void endInsideChunk(void)
{
    heap.end = shift(heap.end, -16);
}
static void endInsideHeader(void)
{
    heap.end = shift(chunk(6), 8);
}
static void zeroHeader(void)
{
    memset(chunk(4), 0, Chunk_unitsToBytes(1));
}
static void smashHeader(void)
{
    memset(chunk(4), 0xff, Chunk_unitsToBytes(1));
}

/* The interface refuses to write so short a length, so a stray write does. */
static void shortenHeader(void)
{
    size_t word = STAGE == 3 ? 1 : 2 * 2 + 1;
    memcpy(chunk(4), &word, sizeof word);
}

/*---- 4 to 6: where the links lead ----*/

static void linkBelowHeap(void)
{
    Chunk_setNextInList(chunk(5), shift(heap.start, -64));
}
static void linkToEnd(void)
{
    Chunk_setNextInList(chunk(5), heap.end);
}
static void linkNowhere(void)
{
    Chunk_setNextInList(chunk(3), (Chunk_T)(uintptr_t)0x100000);
}
static void linkOffUnit(void)
{
    Chunk_setNextInList(chunk(3), shift(chunk(5), 4));
}
static void linkToPayload(void)
{
    Chunk_setNextInList(chunk(3), Chunk_toPayload(chunk(5)));
}
static void headOutside(void)
{
    *theList() = heap.end;
}
static void headInEmptyHeap(void)
{
    heap.bins[heap.binCount - 1] = heap.start;
}

static void listForgery(void)
{
    Chunk_T forgery = forge();
    TestHeap_link(chunk(1), forgery);
    TestHeap_link(forgery, chunk(3));
}

static void swapInForgery(void)
{
    Chunk_T forgery = forge();
    TestHeap_link(chunk(1), forgery);
    TestHeap_link(forgery, chunk(5));
    TestHeap_link(chunk(3), NULL);
}

static void loopOnSelf(void)
{
    Chunk_setNextInList(chunk(1), chunk(1));
}
static void loopToHead(void)
{
    TestHeap_link(chunk(5), *theList());
}
static void loopToMiddle(void)
{
    Chunk_setNextInList(chunk(5), chunk(3));
}

static void reorderList(void)
{
    TestHeap_link(chunk(1), chunk(5));
    TestHeap_link(chunk(5), chunk(3));
    TestHeap_link(chunk(3), NULL);
}

#if STAGE > 3 /*---- What needs a footer or a status ----*/

static void zeroFooterOf(int index)
{
    Chunk_T victim = chunk(index);
    size_t lastUnit = Chunk_unitsToBytes(Chunk_getUnits(victim) - 1);
    memset((char *)victim + lastUnit, 0, sizeof(size_t));
}

static void zeroFreeFooter(void)
{
    zeroFooterOf(3);
}
static void zeroUsedFooter(void)
{
    zeroFooterOf(2);
}
static void zeroLastFooter(void)
{
    zeroFooterOf(6);
}
static void prevNowhere(void)
{
    Chunk_setPrevInList(chunk(3), (Chunk_T)(uintptr_t)0x100000);
}
static void markListedInUse(void)
{
    Chunk_setStatus(chunk(3), CHUNK_INUSE);
}
static void markHeadInUse(void)
{
    Chunk_setStatus(*theList(), CHUNK_INUSE);
}
static void dropLast(void)
{
    TestHeap_link(chunk(3), NULL);
}
static void dropMiddle(void)
{
    TestHeap_link(chunk(1), chunk(5));
}
static void dropList(void)
{
    *theList() = NULL;
}

static void swapStatuses(void)
{
    Chunk_setStatus(chunk(1), CHUNK_INUSE);
    Chunk_setStatus(chunk(3), CHUNK_FREE);
}

static void strandRing(void)
{
    TestHeap_link(chunk(1), NULL);
    TestHeap_link(chunk(5), chunk(3));
}

static void prevOnSelf(void)
{
    Chunk_setPrevInList(chunk(3), chunk(3));
}
static void prevLoopsToTail(void)
{
    Chunk_setPrevInList(*theList(), chunk(5));
}
static void prevSkipsOne(void)
{
    Chunk_setPrevInList(chunk(5), chunk(1));
}
static void prevMissing(void)
{
    Chunk_setPrevInList(chunk(3), NULL);
}
static void headIsSecond(void)
{
    *theList() = Chunk_getNextInList(*theList());
}

#endif
#if STAGE == 5 /*---- What needs bins ----*/

static void copyList(Chunk_T *to)
{
    *to = *theList();
}

static void moveList(Chunk_T *to)
{
    copyList(to);
    dropList();
}

static void binTooLow(void)
{
    moveList(theList() - 1);
}
static void binTooHigh(void)
{
    moveList(theList() + 1);
}
static void binZero(void)
{
    moveList(&heap.bins[0]);
}
static void inTwoBins(void)
{
    copyList(theList() + 3);
}
static void alsoInBinZero(void)
{
    copyList(&heap.bins[0]);
}

static void strangerInBin(void)
{
    TestHeap_link(chunk(1), chunk(3));
    theList()[1] = NULL;
}

static void useEightBins(void)
{
    TestHeap_build(&heap, "f6 u3 f7 u3 f8 u3 f40", 8);
}

#endif

static const struct Specimen specimens[] = {
    {0, "an empty heap", "", NULL},
    {0, "one free chunk", "f512", NULL},
    {0, "one chunk in use", "u512", NULL},
    {0, "nothing free", "u3 u4 u5", NULL},
    {0, "three free chunks", THREE_FREE, NULL},
    {0, "the shortest chunks, free at both ends",
     STAGE == 3 ? "f2 u2 f2" : "f3 u3 f3", NULL},
    {0, "very long chunks", "f1022 u3 f1023 u3 f1024 u3 f70000", NULL},
    {0, "a payload that looks like a free chunk", THREE_FREE, forgeUnlisted},
    {0, "stale links in chunks in use", THREE_FREE, leaveStaleLinks},
    {0, "payloads of all ones", THREE_FREE, fillPayloads},
    {STAGE == 3 ? 8 : 0, "a list out of address order", THREE_FREE,
     reorderList},

    {1, "the start is NULL", THREE_FREE, unsetStart},
    {1, "the end is NULL", THREE_FREE, unsetEnd},
    {1, "the end is below the start", "u3 u4", swapBounds},
    {2, "the last chunk runs past the end", THREE_FREE, endInsideChunk},
    {2, "half a unit is left after the last chunk", THREE_FREE,
     endInsideHeader},
    {2, "a chunk has no units", THREE_FREE, zeroHeader},
    {2, "a chunk has too few units", THREE_FREE, shortenHeader},
    {2, "a header is all ones", THREE_FREE, smashHeader},
    {3, "the first two chunks are free", "f4 f5 u3", NULL},
    {3, "two free chunks touch in the middle", "* u3 f4 F4 u3", NULL},
    {3, "the last two chunks are free", "* f4 u3 f5 F6", NULL},
    {4, "a next link leads below the heap", THREE_FREE, linkBelowHeap},
    {4, "a next link leads to the heap's end", THREE_FREE, linkToEnd},
    {4, "a next link leads to unmapped memory", THREE_FREE, linkNowhere},
    {4, "a next link leads between two units", THREE_FREE, linkOffUnit},
    {4, "a next link leads to a payload", THREE_FREE, linkToPayload},
    {4, "a list starts outside the heap", THREE_FREE, headOutside},
    {4, "an empty heap has a list", "", headInEmptyHeap},
    {4, "a listed chunk lies inside a payload", THREE_FREE, listForgery},
    {4, "a chunk inside a payload is listed in place of a real one", THREE_FREE,
     swapInForgery},
    {6, "a chunk is its own next", THREE_FREE, loopOnSelf},
    {6, "a list is a ring", THREE_FREE, loopToHead},
    {6, "a list loops back to its middle", THREE_FREE, loopToMiddle},
#if STAGE > 3
    {2, "a free chunk's footer is wrong", THREE_FREE, zeroFreeFooter},
    {2, "the footer of a chunk in use is wrong", THREE_FREE, zeroUsedFooter},
    {2, "the last chunk's footer is wrong", THREE_FREE, zeroLastFooter},
    {4, "a previous link leads to unmapped memory", THREE_FREE, prevNowhere},
    {5, "a listed chunk is in use", THREE_FREE, markListedInUse},
    {5, "a list's head is in use", THREE_FREE, markHeadInUse},
    {5, "a chunk in use is listed in place of a free one", "* u3 f6 u3 u6 u3",
     swapStatuses},
    {5, "the last free chunk is not listed", THREE_FREE, dropLast},
    {5, "a list skips a free chunk", THREE_FREE, dropMiddle},
    {5, "the free chunks have no list", THREE_FREE, dropList},
    {5, "two free chunks link only to each other", THREE_FREE, strandRing},
    {6, "a chunk is its own previous", THREE_FREE, prevOnSelf},
    {6, "the previous links form a ring", THREE_FREE, prevLoopsToTail},
    {7, "a previous link skips a chunk", THREE_FREE, prevSkipsOne},
    {7, "a previous link is missing", THREE_FREE, prevMissing},
    {7, "a list's head has a previous", THREE_FREE, headIsSecond},
#endif
#if STAGE == 5
    {0, "only eight bins", "", useEightBins},
    {5, "a chunk for the last bin is not listed", "u3 f2000 u3", dropList},
    {8, "a list is one bin too low", THREE_FREE, binTooLow},
    {8, "a list is one bin too high", THREE_FREE, binTooHigh},
    {8, "a list is in bin 0", THREE_FREE, binZero},
    {8, "a list is in its own bin and in bin 0", THREE_FREE, alsoInBinZero},
    {8, "a list is in two bins", THREE_FREE, inTwoBins},
    {8, "a bin's second chunk is too long for it", "* u3 f6 u3 f7",
     strangerInBin},
    {8, "the last bin holds a chunk that has its own", "u3 f1022", binTooHigh},
    {8, "a very long chunk is not in the last bin", "u3 f1500", binTooLow},
#endif
};

size_t Catalogue_count(void)
{
    return sizeof specimens / sizeof specimens[0];
}

const struct Specimen *Catalogue_get(size_t index)
{
    return index < Catalogue_count() ? &specimens[index] : NULL;
}

static size_t draw(uint64_t *state, size_t limit)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (*state >> 33) % limit;
}

static char *addChunk(char *layout, char status, size_t units)
{
    return layout + sprintf(layout, "%c%zu ", status, units);
}

/* Some free chunks as long as the specimen's own, among others in use. */
static char *addPadding(char *layout, size_t extra, uint64_t *state)
{
    int mayBeFree = 0;
    padding = 1 + (int)draw(state, 16);
    for (int i = 1; i <= padding; i++) {
        int isFree = mayBeFree && i < padding && draw(state, 2) == 0;
        layout = addChunk(layout, isFree ? 'f' : 'u',
                          isFree ? 6 + extra : 3 + draw(state, 40));
        mayBeFree = !isFree;
    }
    return layout;
}

struct TestHeap *Catalogue_build(const struct Specimen *specimen, uint64_t seed,
                                 int isTwin)
{
    char layout[256] = "";
    char *end = layout;
    uint64_t state = seed << 8 | (uint64_t)(specimen - specimens);
    size_t extra = draw(&state, 30);
    const char *item = specimen->layout;
    padding = 0;
    if (*item == '*')
        end = addPadding(end, extra, &state);
    for (char *next; *(item += strspn(item, "* ")) != '\0'; item = next) {
        size_t units = strtoul(item + 1, &next, 10);
        int isFree = *item == 'f' || (*item == 'F' && !isTwin);
        /* The shortest and the longest chunks test limits, and stay. */
        if (units > 3 && units < 1000)
            units += extra;
        end = addChunk(end, isFree ? 'f' : 'u', units);
    }
    TestHeap_build(&heap, layout, TESTHEAP_BINS);
    if (specimen->alter != NULL && !isTwin)
        specimen->alter();
    return &heap;
}
