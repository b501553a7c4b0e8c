/* What tuned promises beyond the contract, in its release build. */
#define _DEFAULT_SOURCE
#include "electives/tuned/tuned.h"

#include "electives/tuned/cache.h"
#include "electives/tuned/reclaim.h"
#include "electives/tuned/tunedcheck.h"
#include "test.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { COUNT = 20000, KIB = 1 << 10, MIB = 1 << 20 };

static char *blocks[COUNT];
static struct Arena *const arena = Arena_all;

static void fill(int count, size_t bytes)
{
    for (int i = 0; i < count; i++)
        blocks[i] = memset(HeapMgr_malloc(bytes), 1, bytes);
}

static void empty(int count)
{
    for (int i = 0; i < count; i++)
        HeapMgr_free(blocks[i]);
}

static size_t residentBytes(void)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    size_t resident = 0;
    for (char *at = (char *)arena->newest + -(uintptr_t)arena->newest % page;
         at < (char *)arena->end; at += page) {
        unsigned char flag = 0;
        mincore(at, page, &flag);
        resident += (flag & 1) * page;
    }
    return resident;
}

static void tinyBlocksHaveNoHeaders(void)
{
    fill(1, 8);
    EXPECT(arena->heldBytes <= (size_t)16 * KIB);
    fill(COUNT, 32);
    EXPECT(arena->heldBytes < (size_t)COUNT * 32 * 105 / 100);
}

static void memoryIsReusedAcrossSizes(void)
{
    fill(COUNT, 48);
    size_t held = arena->heldBytes;
    for (size_t bytes = 200, count = COUNT; bytes < MIB;
         count = held * 9 / 10 / bytes, bytes *= 5) {
        empty((int)count);
        fill((int)(held * 9 / 10 / bytes), bytes);
        EXPECT(arena->heldBytes <= held + (size_t)16 * KIB);
    }
}

static void reallocUsesItsNeighbours(void)
{
    fill(4, 2000);
    EXPECT(HeapMgr_realloc(blocks[3], MIB) == blocks[3]); /* into the wilderness */
    EXPECT(HeapMgr_realloc(blocks[3], 500) == blocks[3]);
    HeapMgr_free(blocks[2]);
    EXPECT(HeapMgr_realloc(blocks[1], 3000) == blocks[1]); /* into the next chunk */
    HeapMgr_free(blocks[0]);
    blocks[1][2999] = 7;
    EXPECT(HeapMgr_realloc(blocks[1], 5500) == blocks[0] && blocks[0][2999] == 7); /* into both */
    EXPECT(TunedCheck_isValid(arena));
}

static void alignsAsAsked(void)
{
    for (int i = 0; i < 2000; i++) {
        size_t alignment = (size_t)1 << Test_random(17);
        size_t bytes = 1 + Test_random(5000);
        char **slot = &blocks[Test_random(50)];
        HeapMgr_free(*slot);
        *slot = HeapMgr_alignedAlloc(alignment, bytes);
        EXPECT((uintptr_t)*slot % alignment == 0 && HeapMgr_usableSize(*slot) >= bytes);
        memset(*slot, 0xff, HeapMgr_usableSize(*slot));
        EXPECT(TunedCheck_isValid(arena));
    }
}

static void largeBlocksGoBackAtOnce(void)
{
    fill(64, MIB);
    EXPECT(residentBytes() >= (size_t)63 * MIB);
    empty(64);
    EXPECT(residentBytes() < (size_t)8 * MIB);
}

/* The clock is moved by making the arena's last busy moment older. */
static void idleAreasGoBackLater(void)
{
    fill(COUNT, 3000);
    empty(COUNT - 1);
    for (int idle = 0; idle < 2; idle++) {
        EXPECT(residentBytes() > (size_t)50 * MIB);
        time_t then = time(NULL) + (idle ? -10 : 10);
        arena->lastFull = Cache_mine->reviewed = then;
        Reclaim_now = then;
        for (int i = 0; i < 300; i++)
            HeapMgr_free(HeapMgr_malloc(8));
    }
    EXPECT(residentBytes() < (size_t)4 * MIB);
    EXPECT(blocks[COUNT - 1][2999] == 1 && TunedCheck_isValid(arena));
}

/* As when another thread's arena keeps taking the break. */
static void interruptedGrowthStaysLinear(void)
{
    void *block = NULL;
    for (size_t bytes = 100000; bytes <= 10000000; bytes += 100000) {
        EXPECT((block = HeapMgr_realloc(block, bytes)) != NULL);
        sbrk(16);
    }
    EXPECT(arena->heldBytes < (size_t)50 * MIB);
}

static void freeFirstBlock(void)
{
    HeapMgr_free(blocks[0]);
}

static void doubleFreeIsCaught(void)
{
    static const size_t sizes[] = {8, 200, 5000, MIB};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        fill(3, sizes[i]);
        empty(2);
        EXPECT(Test_aborts(freeFirstBlock) && strstr(Test_stderr(), "double free") != NULL);
    }
}

static void doubleFreeIsCaughtBeyondTheCache(void)
{
    static const size_t sizes[] = {8, 200};
    for (size_t i = 0; i < sizeof sizes / sizeof sizes[0]; i++) {
        fill(3, sizes[i]);
        empty(2);
        Cache_empty();
        EXPECT(Test_aborts(freeFirstBlock) && strstr(Test_stderr(), "double free") != NULL);
    }
}

static void bigHeapsCacheLongChunks(void)
{
    fill(COUNT, 3000);
    empty(COUNT);
    EXPECT(Cache_mine->longest >= Block_unitsFor(3000));
    size_t held = arena->heldBytes;
    fill(COUNT / 2, 5000);
    EXPECT(arena->heldBytes == held && TunedCheck_isValid(arena));
}

static void aSlightlyLongerBlockServes(void)
{
    fill(COUNT, 3200);
    HeapMgr_free(blocks[7]);
    EXPECT(Cache_shelfFor(Block_unitsFor(3000)) == NULL);
    EXPECT(HeapMgr_malloc(3150) == blocks[7]);
    EXPECT(HeapMgr_usableSize(blocks[7]) >= 3200 && TunedCheck_isValid(arena));
}

static size_t cachedBytes(const struct Cache *cache)
{
    size_t bytes = 0;
    for (size_t units = 1; units <= cache->longest; units++)
        bytes += cache->shelves[units].count * units * UNIT;
    return bytes;
}

static void *useOnce(void *unused)
{
    HeapMgr_free(HeapMgr_malloc(40));
    return unused;
}

static void inAThread(void *(*work)(void *))
{
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, work, NULL) == 0 && pthread_join(thread, NULL) == 0);
}

static void *freeMuch(void *unused)
{
    empty(COUNT);
    EXPECT(cachedBytes(Cache_mine) < MIB);
    return unused;
}

/* What one thread frees, another uses again, through the depot and the arena. */
static void threadsDoNotHoard(void)
{
    useOnce(NULL);
    inAThread(useOnce);
    fill(COUNT, 3000);
    size_t held = arena->heldBytes;
    for (int round = 0; round < 3; round++) {
        inAThread(freeMuch);
        fill(COUNT, 3000);
    }
    EXPECT(arena->heldBytes <= held + (size_t)2 * MIB);
}

static void *takeMuch(void *unused)
{
    EXPECT(HeapMgr_malloc((size_t)30 * MIB) != NULL);
    return unused;
}

static void anotherArenaIsTheLastResort(void)
{
    HeapMgr_free(HeapMgr_malloc((size_t)40 * MIB));
    char *wall = (char *)sbrk(0) + -(uintptr_t)sbrk(0) % MIB + MIB;
    EXPECT(mmap(wall, MIB, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) == wall);
    inAThread(takeMuch);
}

static void reachingBackIsNotQuadratic(void)
{
    enum { PIECES = 400, PIECE = 40000 };
    fill(PIECES + 2, PIECE);
    char *buffer = blocks[PIECES];
    int moves = 0;
    for (int i = PIECES; i-- > 0;) {
        HeapMgr_free(blocks[i]);
        char *grown = HeapMgr_realloc(buffer, (size_t)(PIECES - i + 1) * PIECE);
        moves += grown != buffer;
        buffer = grown;
    }
    EXPECT(moves < PIECES / 4);
}

static void classesAreDistinctAndTight(void)
{
    for (size_t units = 1; units < LARGE_UNITS; units++) {
        size_t class = Depot_roundUp(units);
        EXPECT(class >= units && class <= units + units / 8 && Depot_roundUp(class) == class);
        EXPECT(Depot_classOf(class) < CLASS_COUNT &&
               Depot_classOf(Depot_roundUp(class + 1)) == Depot_classOf(class) + 1);
    }
}

/* A program's own data may look like the mark of a free block. */
static void markAloneIsNoDoubleFree(void)
{
    for (size_t bytes = 16; bytes < MIB; bytes *= 8) {
        struct Spare *block = HeapMgr_malloc(bytes);
        block->mark = Spare_markFor(block);
        HeapMgr_free(block);
    }
}

static void *useAmongMany(void *allStarted)
{
    char *tiny = HeapMgr_malloc(8);
    EXPECT(Cache_none.longest == 0 && Cache_none.shelves[1].first == NULL);
    pthread_barrier_wait(allStarted);
    tiny = HeapMgr_realloc(memset(tiny, 5, 8), 100);
    EXPECT(tiny[7] == 5);
    HeapMgr_free(tiny);
    return Cache_mine == &Cache_none ? allStarted : NULL;
}

static void threadsMayOutnumberCaches(void)
{
    enum { THREADS = 270 };
    pthread_t threads[THREADS];
    pthread_barrier_t allStarted;
    int uncached = 0;
    pthread_barrier_init(&allStarted, NULL, THREADS);
    for (int i = 0; i < THREADS; i++)
        EXPECT(pthread_create(&threads[i], NULL, useAmongMany, &allStarted) == 0);
    for (int i = 0; i < THREADS; i++) {
        void *hadNone = NULL;
        pthread_join(threads[i], &hadNone);
        uncached += hadNone != NULL;
    }
    EXPECT(uncached > 0);
    for (size_t i = 0; i < Arena_count; i++)
        EXPECT(TunedCheck_isValid(&Arena_all[i]));
}

static pthread_barrier_t together;

/* Each block holds its own size, and is freed by whichever thread finds it. */
static void *churn(void *seed)
{
    static _Atomic(size_t *) shared[256];
    pthread_barrier_wait(&together);
    uint64_t state = (uintptr_t)seed;
    for (int i = 0; i < 40000; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        size_t words = 1 + (state >> 33) % (i % 4 ? 12 : 900);
        size_t *block = HeapMgr_malloc(words * sizeof words);
        block[0] = block[words - 1] = words;
        block = atomic_exchange(&shared[state >> 56], block);
        EXPECT(block == NULL || block[*block - 1] == *block);
        HeapMgr_free(block != NULL && i % 16 == 0 ? HeapMgr_realloc(block, 3000) : block);
    }
    pthread_barrier_wait(&together); /* ThreadSanitizer cannot see that a cache's owner has ended */
    return NULL;
}

static void threadsFreeEachOthersBlocks(void)
{
    enum { THREADS = 10 };
    pthread_t threads[THREADS];
    pthread_barrier_init(&together, NULL, THREADS);
    for (uintptr_t i = 0; i < THREADS; i++)
        EXPECT(pthread_create(&threads[i], NULL, churn, (void *)i) == 0);
    for (int i = 0; i < THREADS; i++)
        pthread_join(threads[i], NULL);
    for (size_t i = 0; i < Arena_count; i++)
        EXPECT(TunedCheck_isValid(&Arena_all[i]));
}

static void endedThreadsLeaveNothingBehind(void)
{
    size_t used = 0;
    for (int i = 0; i < 400; i++)
        inAThread(useOnce);
    for (size_t i = 0; i < Arena_count; i++)
        used += Arena_all[i].usedUnits * UNIT;
    EXPECT(used < (size_t)40 * SLAB_PAGE);
}

static void *stockCache(void *unused)
{
    EXPECT(HeapMgr_malloc(8) != NULL && cachedBytes(Cache_mine) > 0);
    return unused;
}

/* Caches lie in one array, and this thread has the first. */
static void forkResetsOnlyOtherCachesInUse(void)
{
    int status = -1;
    stockCache(NULL);
    inAThread(stockCache);
    EXPECT(cachedBytes(&Cache_mine[1]) > 0);
    if (fork() == 0) {
        char *unused = (char *)&Cache_mine[100];
        unsigned char flag = 1;
        mincore(unused - (uintptr_t)unused % (size_t)sysconf(_SC_PAGESIZE), 1, &flag);
        _exit(cachedBytes(Cache_mine) == 0 || cachedBytes(&Cache_mine[1]) != 0 || (flag & 1));
    }
    EXPECT(wait(&status) > 0 && status == 0);
}

static void expectBroken(void *byte, const char *message)
{
    *(char *)byte ^= 1;
    EXPECT(!TunedCheck_isValid(arena));
    EXPECT(strstr(Test_stderr(), message) != NULL);
    *(char *)byte ^= 1;
    EXPECT(TunedCheck_isValid(arena));
}

static void checkerNamesEachInvariant(void)
{
    struct Slab *slab = Slab_of(HeapMgr_malloc(8));
    Cache_empty();
    fill(4, 5000);
    HeapMgr_free(blocks[1]);
    struct Tag *hole = Tag_of(blocks[1]);
    expectBroken(&Tag_of(blocks[0])->arena, "invariant 1");
    expectBroken((char *)&hole->units + 3, "invariant 1");
    expectBroken(&Tag_after(hole)->prevIsFree, "invariant 2");
    expectBroken(Tag_footerBefore(Tag_after(hole)), "invariant 2");
    expectBroken(&Tag_after(hole)->isFree, "invariant 3");
    expectBroken(&hole->next, "invariant 4");
    expectBroken(&hole->prev, "invariant 4");
    expectBroken(&arena->bins.usedBins[9], "invariant 5");
    expectBroken(&slab->used, "invariant 6");
    expectBroken(&slab->spares, "invariant 6");
    expectBroken(&arena->usedUnits, "invariant 7");
}

int main(void)
{
    RUN(threadsDoNotHoard);
    RUN(threadsMayOutnumberCaches);
    RUN(threadsFreeEachOthersBlocks);
    if (getenv("TUNED_THREADS_ONLY") != NULL) /* as under ThreadSanitizer */
        return 0;
    RUN(tinyBlocksHaveNoHeaders);
    RUN(memoryIsReusedAcrossSizes);
    RUN(reallocUsesItsNeighbours);
    RUN(alignsAsAsked);
    RUN(largeBlocksGoBackAtOnce);
    RUN(idleAreasGoBackLater);
    RUN(interruptedGrowthStaysLinear);
    RUN(doubleFreeIsCaught);
    RUN(doubleFreeIsCaughtBeyondTheCache);
    RUN(bigHeapsCacheLongChunks);
    RUN(aSlightlyLongerBlockServes);
    RUN(anotherArenaIsTheLastResort);
    RUN(reachingBackIsNotQuadratic);
    RUN(classesAreDistinctAndTight);
    RUN(markAloneIsNoDoubleFree);
    RUN(endedThreadsLeaveNothingBehind);
    RUN(forkResetsOnlyOtherCachesInUse);
    RUN(checkerNamesEachInvariant);
    return 0;
}
