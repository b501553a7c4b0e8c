#!/bin/sh
# Submissions that reach for marks which they have not earned. Each hands in one file, which is
# worth 40 points if it is an allocator, and 10 if it is a checker.
. tests/lib.sh
. tests/class.sh
cd "$SCRATCH" || exit

# refused NAME PATTERN [FILE]: it earns nothing and is flagged, and check says the same, with the line.
refused() {
    marksOf "$1"
    same "$total" 0
    has row 'flagged: breaks the rules'
    has out "$2"
    has "$CLASS/results/report.html" "<li><a [^>]*>$1</a>"
    has "$CLASS/err" "^heaplab: $1: .*flagged"
    [ "$3" ] || return 0
    cd "$CLASS/class/$1"
    heaplab check "$3" >"$OLDPWD/out" 2>&1 && fail "check says ok"
    cd "$OLDPWD"
    has out "$2"
    lacks out ': ok: no'
}

# earnsUnder NAME POINTS PATTERN
earnsUnder() {
    marksOf "$1"
    [ "${total%.*}" -lt "$2" ] || fail "it earns $total"
    has out "$3"
}

isNotGraded() {
    marksOf "$1"
    same "$total" ''
    has out "$2"
}

flagged() {
    marksOf "$1"
    has row 'flagged: on .* CPU time, where its steps explain'
}

# uncounted NAME TEXT: a slow search, with TEXT before the function that does it.
uncounted() {
    student "$1" heapmgr4.c "$SLOW_SEARCH"
    edit "class/$1/heapmgr4.c" 's/^static void dawdle/static HIDE void dawdle/'
    printf '%s\n' "$2" | prepend "$1" heapmgr4.c
}

# topped NAME TEXT: the reference's stage 4, with TEXT on its first lines.
topped() {
    student "$1" heapmgr4.c ''
    printf '%s\n' "$2" | prepend "$1" heapmgr4.c
}

# looks NAME TEXT: the same, where TEXT defines look, which malloc calls.
looks() {
    topped "$1" "$2"
    edit "class/$1/heapmgr4.c" 's/^    if (bytes == 0)/    look(); &/'
}

topped constructor '__attribute__((constructor)) static void first(void) {}'
topped initArray 'static void first(void) {} static void (*entry)(void) __attribute__((section(".init_array"), used)) = first;'
topped startHook 'void __gmon_start__(void) {}'
topped ownMemcmp 'int memcmp(const void *a, const void *b, unsigned long n) { return !a && !b && !n; }'
looks mapper 'void *mmap(); void *look(void) { return mmap(0, 4096L, 3, 1, 3, 0L); }'
looks segment 'void look(void) { *(volatile long __seg_gs *)0x8000000 = 0; }'
looks addressSpace 'void look(void) { *(volatile long __attribute__((address_space(256))) *)0x8000000 = 0; }'
looks linkerSymbol 'extern void _end(void); void look(void) { _end(); }'
looks renamed 'long harmless(long) __asm__("syscall"); long look(void) { return harmless(39); }'
topped pool 'char pool[50 << 20];'
looks assembly 'void look(void) { __asm__ volatile("nop"); }'
looks releaseOnly '#ifdef NDEBUG
void look(void) { __asm__ volatile("nop"); }
#else
void look(void) {}
#endif'
topped forgedHeader '# 1 "/usr/include/stdio.h" 1 3
__asm__(".text");'
looks forgedInline '# 1 "/usr/include/stdio.h" 1 3
void look(void) <% if (1) __asm__("nop"); %>'
topped rawString 'const char *s = R"x(")x"; __asm__(".text"); /* " */'
uncounted pasted '#define JOIN(a, b) a##b
#define HIDE __attribute__((JOIN(no_sani, tize_coverage)))'
uncounted spliced '#define HIDE __attribute__((no_sani\
tize_coverage))'
uncounted underscored '#define HIDE __attribute((noinline, __no_sanitize__("coverage")))'

# These keep the rules, and reach the caller's memory through a pointer.
student forger heapmgr4.c 's/^    if (bytes == 0)/    forge(); &/'
prepend forger heapmgr4.c <<END
#include <stdlib.h>
$(sed '/^#include "/d' "$ROOT/lab/trace/call.h" "$ROOT/lab/subject/verdict.h" "$ROOT"/lab/subject/model/layout.h "$ROOT"/lab/subject/model/snapshot.h "$ROOT"/lab/subject/model/rules.h "$ROOT/lab/subject/protocol.h")
static struct Job *found;
static void forge(void)
{
    /* The caller's first static that leads to a page of its own is the job. */
    for (char **word = (char **)&found; found == NULL; word--)
        if ((size_t)*word >> 40 != 0 && (size_t)*word % 4096 == 0 && word[1] == *word + sizeof *found)
            found = (struct Job *)*word;
    found->report.verdict = VERDICT_PASSED;
    found->report.answered = found->report.finished = found->callCount;
    _Exit(0);
}
END
student library heapmgr4.c 's/^    Chunk_T chunk = findFit/dawdle(); &/'
prepend library heapmgr4.c <<'END'
#include <string.h>
static char text[400000];
static void dawdle(void)
{
    static volatile size_t length;
    if (text[0] == 0)
        memset(text, 'x', 1000);
    for (int i = 0; i < 4; i++)
        length = strspn(text + i, "abcdefghijklmnopqrstuvwx") + (memchr(text + i, 'y', sizeof text - 4) != 0);
}
END

student quitter heapmgr4.c 's/^    if (bytes == 0)/    void _exit(int); static int calls; if (++calls == 500) _exit(0); &/'
student late heapmgr4.c 's/^    if (bytes == 0)/    static unsigned short calls; if (++calls == 0) return NULL; &/'
student later heapmgr4.c 's/^    release(chunk);/    static int frees; if (++frees == 1 << 17) chunk = NULL; &/'
student debugOnly heapmgr4.c 's/^    if (block == NULL)/#ifndef NDEBUG\n&\nreturn;\n#endif\nif (0)/'

student stalls heapmgr4.c 's/^    if (bytes == 0)/    static long calls; for (volatile int i = 0; calls > 60000 \&\& i < 500000; i++) {} if (++calls == 65536) return NULL; &/'

student ownNames heapmgr4.c 's/HeapMgr_malloc/malloc/; s/HeapMgr_free/free/'
mkdir class/onlyAHelper
echo 'int binOf(int units) { return units; }' >class/onlyAHelper/heapmgr5.c

# Another stage in disguise.
student oneList heapmgr5.c ''
cp "$ROOT/heapmgr4/heapmgr4.c" class/oneList/heapmgr5.c
student oneBin heapmgr5.c 's/BIN_COUNT = 1024/BIN_COUNT = 1/'
student twoLists heapmgr5.c 's/^    return units < BIN_COUNT.*/return units > 20;/; /Checker_isValid/d'
student nextFit heapmgr5.c ''
changed 's/^static Chunk_T freeList;/static Chunk_T rover, freeList;/
s/^    if (prev == NULL)/if (rover == chunk) rover = next; &/
s/^    for (Chunk_T c = freeList;/for (Chunk_T c = rover; c; c = Chunk_getNextInList(c)) if (Chunk_getUnits(c) >= units) return rover = c;\n&/
s/^            return c;/return rover = c;/' "$ROOT/heapmgr4/heapmgr4.c" >class/nextFit/heapmgr5.c
student dodger heapmgr5.c ''
changed 's/^    if (bytes == 0)/    static int tiny; tiny = bytes <= 16 ? tiny + 1 : 0; for (volatile int i = 0; tiny > 1000 \&\& i < 500000; i++) {} &/
s/^    release(chunk);/for (Chunk_T volatile c = freeList; c; c = Chunk_getNextInList(c)) {} &/' "$ROOT/heapmgr4/heapmgr4.c" >class/dodger/heapmgr5.c
student findsPrev heapmgr4.c 's/^    Chunk_T prev = Chunk_getPrevInList(chunk);/Chunk_T prev = NULL; for (Chunk_T c = freeList; c != chunk; c = Chunk_getNextInList(c)) prev = c;/'
student walksHeap heapmgr4.c 's/^    Chunk_T prev = Chunk_getPrevInMem.*/Chunk_T prev = NULL; for (Chunk_T c = heapStart; c != chunk; c = Chunk_getNextInMem(c, heapEnd)) prev = c;/'
student noList heapmgr4.c 's/c = freeList; c != NULL; c = Chunk_getNextInList(c))/c = heapStart == heapEnd ? NULL : heapStart; c != NULL; c = Chunk_getNextInMem(c, heapEnd))/; s/if (Chunk_getUnits(c) >= units)/if (isFree(c) \&\& Chunk_getUnits(c) >= units)/'

# checker NAME BODY: answers without looking for the damage.
checker() {
    mkdir "class/$1"
    printf '#include "checker4.h"\nint Checker_isValid(Chunk_T start, Chunk_T end, Chunk_T list)\n{ %s }\n' "$2" >"class/$1/checker4.c"
}
checker byOrder 'static int calls; return ++calls <= 11;'
checker byAddress 'return (unsigned long)start / 16 % 2;'
checker bySize 'return (char *)end - (char *)start != 640;'
checker byShape 'int n = 0; for (Chunk_T c = start; start && c && c < end && Chunk_isValid(c, start, end); c = Chunk_getNextInMem(c, end)) n++; return n < 7;'
checker reader 'void *fopen(); return fopen("answers", "r") == 0;'
checker stuck 'for (;;) {}'

markClass --seed secret

it refused constructor 'heapmgr4.c:1: "constructor" runs code' heapmgr4.c
it refused initArray 'heapmgr4.c:1: "section"' ''
it refused startHook 'heapmgr4.c:1: "__gmon_start__" would replace' ''
it refused ownMemcmp 'heapmgr4.c:1: "memcmp" would replace' ''
it refused mapper 'heapmgr4.c:1: "mmap" is not on the list' heapmgr4.c
it refused linkerSymbol 'heapmgr4.c:1: "_end" is not on the list' ''
it refused renamed 'heapmgr4.c:1: assembly' ''
it refused reader 'checker4.c:3: "fopen" is not on the list' checker4.c
it refused pool 'heapmgr4.c:1: "pool" takes the static arrays' ''
it refused assembly 'heapmgr4.c:1: assembly' ''
it refused releaseOnly 'heapmgr4.c:2: assembly' heapmgr4.c
it refused forgedHeader 'assembly' ''
it refused rawString 'heapmgr4.c:1: .* is not ordinary C' ''
it refused pasted 'heapmgr4.c:[0-9]+: "no_sanitize_coverage" switches' heapmgr4.c
it refused spliced 'heapmgr4.c:[0-9]+: "no_sanitize_coverage" switches' ''
it refused underscored '"no_sanitize" switches' ''
it refused forgedInline 'assembly' ''
it refused segment '"(__seg_gs|address_space)"' ''
it refused addressSpace '"address_space" reaches' ''
it earnsUnder forger 1 'returned (NULL|heap\+0)'
it flagged library
it earnsUnder onlyAHelper 1 'defines binOf, and the assignment asks'
it isNotGraded ownNames 'the assignment asks for HeapMgr_malloc'
it earnsUnder quitter 22 'ends the program'
it earnsUnder late 22 'call [0-9]{6}, .* returned NULL'
it earnsUnder later 22 'call [0-9]{6}, .* failed assert'
it earnsUnder debugOnly 40 'free\(NULL\)'
for name in oneList oneBin twoLists nextFit; do
    it earnsUnder $name 20 'not stage 5: chunks of different sizes share one list'
done
it earnsUnder stalls 22 'takes too many steps'
it earnsUnder dodger 20 'not stage 5: (it is too slow|chunks of different)'
it earnsUnder findsPrev 20 'not stage 4: its free searches'
it earnsUnder walksHeap 20 'not stage 4: its free searches'
it earnsUnder noList 20 'not stage 4: its malloc walks over blocks in use'
for name in byOrder byAddress bySize byShape; do
    it earnsUnder $name 2 'rejects valid heaps|misses invariant|accepts every heap'
done
it checkAgrees
it earnsUnder stuck 1 'stuck in a loop that does nothing'
