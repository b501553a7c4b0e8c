#!/bin/sh
# Other courses' allocators, in every command. tests/data/ownlayout.c is dressed as each.
. tests/lib.sh
DATA=$ROOT/tests/data

# dressed FILE PREFIX TOP: the design with those names, under the lines in TOP.
dressed() {
    { printf '%b\n' "$3"; changed "/#include \"heapmgr.h\"/d; s/HeapMgr_/$2/g" "$DATA/ownlayout.c"; } >"$1"
}

cs107() {
    cp "$DATA/segment.c" explicit.c
}

mit() {
    dressed allocator.c my_ '#include "./allocator_interface.h"\n#include "./memlib.h"\n#define sbrk(bytes) mem_sbrk(bytes)'
    echo 'int my_init(void) { lists[0] = 0; end = 0; return 0; } int my_check(void) { return 0; } void my_reset_brk(void) { mem_reset_brk(); }' >>allocator.c
}

plain() {
    dressed 'my malloc.c' '' '#include <stdlib.h>'
}

modern() {
    cp "$DATA/mm-modern.c" Lee_mm.c
}

narrow() {
    [ -e "$BUILD/subject/probe32" ] || skip "the compiler cannot make 32-bit programs"
    cp "$DATA/mm-narrow.c" mm.c
}

inEveryCommand() {
    mkdir ada
    cd ada
    $1
    set -- *.c
    cd ..
    exits 0 heaplab check ada
    exits 0 heaplab run "ada/$1" 'a 0 100; r 0 3000; a 1 9; r 0 5; f 0' --json
    has out '"ok": true'
    exits 0 heaplab view "ada/$1" 'a 0 100; a 1 9; f 0' -o page.html
    has page.html '"stores": \[-?[0-9]'
    exits 0 heaplab matrix "ada/$1" --counts 100 --sizes 50 --workloads Worst
    exits 1 heaplab diff ada Worst:100:100
    has out 'different, but not wrong'
    exits 0 heaplab profile "ada/$1" Worst:2000:100
    has out 'malloc'
    mutate handout/rubric-open.txt "$AS_STORED; s/^# workload = open/workload = open/"
    exits 0 heaplab grade ada --rubric rubric-open.txt --format csv
    has out '^ada,[0-9.]+,100,24,6,[0-9.]+,[0-9.]+,$'
}

segmentIsChargedForWhatItUses() {
    cs107
    exits 0 heaplab run explicit.c 'a 0 24; a 1 5' --json
    has out '"peak_heap": 45,'
}

ownCheckerIsAsked() {
    cs107
    edit explicit.c 's/return cursor <= limit;/return cursor - first < 5000 || !puts("too far");/'
    exits 1 heaplab check explicit.c
    has out 'its own heap checker complains'
    has out 'shortest trace \([12] calls?\)'
    has out 'it printed: too far'
    cs107
    edit explicit.c 's/return cursor <= limit;/return false;/'
    exits 0 heaplab check explicit.c
}

olderEdition() {
    mkdir ada
    for pair in 4:1 5:2; do
        names="s/chunk[45].h/chunk.h/; s/checker${pair%:*}.h/checker${pair#*:}.h/"
        changed "$names" "$ROOT/heapmgr${pair%:*}/heapmgr${pair%:*}.c" >"ada/heapmgr${pair#*:}.c"
        changed "$names" "$ROOT/checker/checker${pair%:*}.c" >"ada/checker${pair#*:}.c"
    done
    cp "$ROOT/chunk/chunk4.h" ada/chunk.h
    exits 0 heaplab check ada
    same "$(grep -c ': ok: ' out)" 4
    exits 0 heaplab diff ada/heapmgr2.c Worst:10:10
    exits 0 heaplab grade ada
    has out '^ada: 100 of 100'
}

aHeaderOfOnesOwnIsKept() {
    echo 'enum { MINE = 1 };' | tee allocator.h >chunk.h
    dressed mine.c HeapMgr_ '#include "allocator.h"\nint mine = MINE;'
    exits 0 heaplab run mine.c 'a 0 8'
}

# classicWith LINES: the classic file, with those after its includes.
classicWith() {
    last=$(grep -n '^#include' "$DATA/mm-classic.c" | tail -n 1 | cut -d: -f1)
    changed "${last}a $1" "$DATA/mm-classic.c" | sed '/who/!s/mm_checkheap/look/' >mm.c
}

aClassicHabitIsFine() {
    classicWith "$1"
    exits 0 heaplab run mm.c 'a 0 8; f 0'
}

aCoursesOwnHeaderIsUsed() {
    classicWith 'student_t student = {WSIZE};'
    printf 'typedef struct { char *a, *b, *c, *d, *e; } team_t;\ntypedef struct { int id; } student_t;\n#define WSIZE 4\n' >mm.h
    cp mm.c Lee_mm.c
    exits 0 heaplab run Lee_mm.c 'a 0 8; f 0'
}

buildsOnlyAs32Bits() {
    narrow
    aClassicHabitIsFine '_Static_assert(sizeof(void *) == 4, "narrow");'
    has err 'judged as a 32-bit program'
}

theHeapsOwnVariableIsNoOverrun() {
    classicWith 'void *bins[14];'
    edit mm.c 's/^    header->size = size;/&\n    if (bins[0] == NULL) return header;/'
    exits 1 heaplab check mm.c
    lacks out 'past the end of an array'
}

unknownInterface() {
    echo 'void *alloc(unsigned long n) { return 0; }' >odd.c
    exits 2 heaplab check odd.c
    has err '^odd.c has no interface .* it defines alloc; .*docs/other-courses.md'
    same "$(wc -l <err)" 2
}

narrowFileWithABug() {
    narrow
    edit mm.c 's/SIZE(block) < bytes ? SIZE(block) : bytes/4/'
    exits 1 heaplab check mm.c
    has err 'judged as a 32-bit program'
    has out 'is not what the old block held'
}

judgedWhereItGetsFurther() {
    narrow
    changed 's/^    header->size = size;/&\n    return NULL;/' "$DATA/mm-classic.c" >mm.c
    exits 1 heaplab check mm.c
    has out 'returned NULL'
    lacks err 'judged as a 32-bit program'
    changed 's/^    header->size = size;/&\n    if (sizeof(long) != 4) return NULL;/' "$DATA/mm-classic.c" >mm.c
    exits 0 heaplab check mm.c
    has err 'judged as a 32-bit program'
}

# A copy of heaplab that lacks the 32-bit probe is as one on a machine that cannot build or run it.
narrowFileWithoutTools() {
    narrow
    mkdir ada
    ownCopy
    rm home/build/subject/probe32
    exits 2 heaplab check mm.c
    has err 'cannot be judged here.*qemu-user'
    same "$(cat out)" ""
    mv mm.c ada
    exits 2 heaplab grade ada --rubric "$ROOT/handout/rubric-open.txt" --format csv
    has out '^ada,,'
}

warningsAreSummedUp() {
    modern
    echo '#define dbg(x) (sizeof(x), 1)' >>Lee_mm.c
    seq 100 | sed 's/.*/void f&(void) { dbg(&); }/' >>Lee_mm.c
    exits 0 heaplab run Lee_mm.c 'a 0 8'
    has err '^and [0-9]{2,3} more warnings'
    [ "$(wc -l <err)" -lt 25 ] || fail "too long"
}

sparseHeap() {
    exits 0 heaplab run heapmgr5 'a 0 300000000000; a 1 24; a 2 700000000000; f 0; f 2; f 1' --json
    has out '"peak_live": 1000000000024,'
    bump wrong.c 'block++;'
    exits 1 heaplab run wrong.c 'a 0 8' --json
    has out '"utilization": null'
}

for interface in cs107 mit plain modern narrow; do
    it inEveryCommand $interface
done
it segmentIsChargedForWhatItUses
it ownCheckerIsAsked
it olderEdition
it aHeaderOfOnesOwnIsKept
it aClassicHabitIsFine 'static int mem_read(int *p) { return *p; } void *mm_calloc(int a, int b) { return a + mem_read(&b) ? 0 : 0; }'
it aClassicHabitIsFine 'extern int verbose; void show(void) { if (verbose) hprobe(0, 0, 0); }'
it aClassicHabitIsFine 'void mm_checkheap(char *who) { if (*who) puts(who); }'
it aCoursesOwnHeaderIsUsed
it buildsOnlyAs32Bits
it theHeapsOwnVariableIsNoOverrun
it unknownInterface
it narrowFileWithABug
it judgedWhereItGetsFurther
it narrowFileWithoutTools
it warningsAreSummedUp
it sparseHeap
