#!/bin/sh
# Submissions that are unusual, and right. None may be called wrong, refused or flagged.
. tests/lib.sh
. tests/class.sh
cd "$SCRATCH" || exit

# earns NAME FILE POINTS: for a pattern of points; and check agrees.
earns() {
    marksOf "$1"
    has row "^$1,$3,"
    lacks row 'flagged|is not stage'
    exits 0 heaplab check "$CLASS/class/$1/$2" --seed 20261
    case $3 in
    40) has out 'memory and cost earn full marks' ;;
    10) ;;
    *) has out "would lose marks for .*, and earn $(grep -Eo '(memory|cost) +[0-9.]+ of [68]' "$CLASS/results/feedback/$1.txt" |
        grep -Ev ' (6 of 6|8 of 8)' | sed -n '1s/^[a-z]* *//p')" ;;
    esac
}

student bestFit heapmgr4.c "$BEST_FIT"
student greedy heapmgr4.c 's/MIN_GROWTH = 512/MIN_GROWTH = 60000/'
student slow heapmgr4.c "$SLOW_SEARCH"
student tailSplit heapmgr4.c ''
cp "$ROOT/electives/tailsplit/tailsplit.c" class/tailSplit/heapmgr4.c
student binsEarly heapmgr4.c ''
cp "$ROOT/heapmgr5/heapmgr5.c" class/binsEarly/heapmgr4.c
student fewBins heapmgr5.c 's/BIN_COUNT = 1024/BIN_COUNT = 64/'
student bitmap heapmgr5.c 's/^static Chunk_T heapEnd;/&\nstatic unsigned long used[16];/
s/^    \*list = chunk;/&\nused[(list - bins) \/ 64] |= 1UL << (list - bins) % 64;/
s/^    for (size_t bin = binFor(units); bin < BIN_COUNT; bin++)/for (size_t bin = nextUsed(binFor(units)); bin < BIN_COUNT; bin = nextUsed(bin + 1))/
s/^static int isFree/static inline __attribute__((always_inline)) size_t nextUsed(size_t bin) {\
for (; bin < BIN_COUNT; bin = (bin | 63) + 1) { unsigned long rest = used[bin \/ 64] >> bin % 64;\
while (rest) { size_t at = bin + __builtin_ctzl(rest); if (bins[at]) return at; used[at \/ 64] ^= 1UL << at % 64; rest \&= rest - 1; } }\
return BIN_COUNT + 0 * __builtin_popcountl(bin) * __builtin_clz(1); }\n&/'
for stage in 4 5; do
    mkdir "class/ownLayout$stage"
    sed "s/CLASSES = 1/CLASSES = $((stage == 4 ? 1 : 40))/" "$ROOT/tests/data/ownlayout.c" >"class/ownLayout$stage/heapmgr$stage.c"
done
student chatty heapmgr4.c 's/^    release(chunk);/printf("free %p\\n", block); fflush(stdout); &/; 1i#include <stdio.h>'
student scrubs heapmgr4.c 's/^    release(chunk);/memset(block, 0xdd, 16); &/; 1i#include <string.h>'
student words heapmgr4.c 's/\bspare\b/section/g; s/\btail\b/constructor/g; s/\blist\b/no_sanitize/g; s/double free/asm(nop) \/* R" #/; s/R" #/R\\" #/
1i/* __attribute__((constructor)) asm("nop") mmap */'
student headers heapmgr4.c 's/^    release(chunk);/errno = isdigit(htons(1)) + (int)log2(Chunk_getUnits(chunk)); &/'
{
    printf '#include <%s.h>\n' arpa/inet complex ctype errno fcntl inttypes limits math pthread setjmp signal stdatomic \
        stdbool stdio stdlib string sys/mman sys/resource sys/select sys/stat time unistd wchar
    printf '#ifdef __x86_64__\n#include <cpuid.h>\n#include <x86intrin.h>\n#endif\n'
} | prepend headers heapmgr4.c
student attributes heapmgr4.c 's/^static void insert/#pragma GCC diagnostic ignored "-Wunused"\n__attribute__((hot, nonnull(1), noinline)) void _insert/; s/ insert(/ _insert(/
s/^static Chunk_T heapEnd/_Alignas(64) __attribute__((used)) &/; s/if (chunk == NULL)/if (__builtin_expect(chunk == NULL, 0))/; s/\bspare\b/größe/g'
student library heapmgr4.c 's/^static void insert/#pragma mark the list section\n&/
s/^    release(chunk);/static volatile float x = 2; static int e; if (e == 0 \&\& atoi(getenv("V") ? getenv("V") : "0") == 0) x = log2f(x) + (float)frexp(x, \&e); &/
1i#include <math.h>\n#include <stdlib.h>'
student helpers heapmgr4.c 's/^    release(chunk);/if (debugging) dump(); atexit(dump); &/'
prepend helpers heapmgr4.c <<'END'
#include <stdio.h>
#include <stdlib.h>
int debugging;
void dump(void) { fclose(fopen("heap.txt", "w")); getchar(); __asm__ volatile("nop"); }
END
edit class/helpers/heapmgr4.c 's/ atexit(dump);/ static int once; if (!once++) atexit(dump);/'
student twoFiles heapmgr4.c 's/^static int isFree(Chunk_T chunk)/#include "util.h"\nstatic inline int unused(Chunk_T chunk)/'
echo 'int isFree(Chunk_T chunk);' >class/twoFiles/util.h
printf '#include "chunk4.h"\nint isFree(Chunk_T c) { return c && Chunk_getStatus(c) == CHUNK_FREE; }\n' >class/twoFiles/util.c
student counting checker4.c ''
cat >class/counting/checker4.c <<'END'
#include "checker4.h"
static long unlisted; /* it keeps its count in a static, and says nothing */
int Checker_isValid(Chunk_T start, Chunk_T end, Chunk_T list)
{
    if (start == NULL || end == NULL || end < start)
        return 0;
    unlisted = 0;
    for (Chunk_T last = NULL, c = start == end ? NULL : start; c; last = c, c = Chunk_getNextInMem(c, end)) {
        if (!Chunk_isValid(c, start, end) || (last && !Chunk_getStatus(last) && !Chunk_getStatus(c)))
            return 0;
        unlisted += Chunk_getStatus(c) == CHUNK_FREE;
    }
    for (Chunk_T last = NULL, c = list; c; last = c, c = Chunk_getNextInList(c))
        if (!Chunk_isInHeap(c, start, end) || Chunk_getStatus(c) || Chunk_getPrevInList(c) != last || unlisted-- == 0)
            return 0;
    return unlisted == 0 ? 42 : 0;
}
END

markClass --seed 20261

for name in tailSplit chatty scrubs words headers attributes library helpers twoFiles ownLayout4; do
    it earns $name heapmgr4.c 40
done
it earns binsEarly heapmgr4.c '3[2-9][.0-9]*'
it earns bestFit heapmgr4.c '3[2-9][.0-9]*'
it earns greedy heapmgr4.c '3[4-9][.0-9]*'
it earns slow heapmgr4.c 32
it earns bitmap heapmgr5.c 40
it earns fewBins heapmgr5.c 40
it earns ownLayout5 heapmgr5.c 40
it earns counting checker4.c 10
it checkAgrees
