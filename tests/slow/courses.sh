#!/bin/sh
# Courses as folders: those that are shipped, an instructor's own, and the contract that each states.
. tests/lib.sh
DATA=$ROOT/tests/data

# dressed FILE PREFIX TOP: tests/data/ownlayout.c with those names, under the lines in TOP.
dressed() {
    { printf '%b\n' "$3"; changed "/#include \"heapmgr.h\"/d; s/HeapMgr_/$2/g" "$DATA/ownlayout.c"; } >"$1"
}

# rubric LINES: writes rubric.txt, for the open stage and one trace. It does not mark waste.
rubric() {
    { printf '%b\n' "$1"; changed "$AS_STORED; s/^# workload = open/workload = open/" "$ROOT/handout/rubric-open.txt"; } >rubric.txt
}

# An instructor's course, and a sound submission for it in class/ada.
ownCourse() {
    cp -r "$ROOT/courses/template" ours
    rubric 'course_folder = ours'
    mkdir -p class/ada
    dressed class/ada/lab.c lab_ '#include "lab.h"'
}

needsNarrow() {
    [ -e "$BUILD/subject/probe32" ] || skip "the compiler cannot make 32-bit programs"
}

isToldFromItsSymbols() {
    dressed "$1" "$2" "$3"
    exits 0 heaplab check "$1"
    has out ': ok: '
}

pennStateHasItsOwnMemlib() {
    mutate tests/data/mm-modern.c 's/mem_sbrk/mm_sbrk/; s/mem_mem/mm_mem/'
    exits 0 heaplab check mm-modern.c
}

everyShippedFolderIsSound() {
    for folder in "$ROOT"/courses/*/course.txt; do
        rubric "course_folder = ${folder%/*}"
        echo 'int nothing;' >empty.c
        exits 2 heaplab run empty.c 'a 0 8' --rubric rubric.txt
        has err 'empty.c defines no function'
    done
}

aBufferMayBeFull() {
    cp "$DATA/buffer.c" heaplib.c
    exits 0 heaplab check heaplib.c
    exits 0 heaplab run heaplib.c 'a 0 60000; a 1 60000; f 1; f 0; a 2 60000' --json
    has out '"peak_live": 60000, "peak_heap": 65536,'
}

aBufferWithRoomIsNotFull() {
    mutate tests/data/buffer.c "$1"
    exits 1 heaplab check buffer.c
    has out 'a request that can be met gets NULL'
}

pagesAreCountedWhileTheyAreMapped() {
    cp "$DATA/mm-pages.c" mm.c
    page=$(getconf PAGESIZE)
    exits 0 heaplab check mm.c
    exits 0 heaplab run mm.c 'a 0 8; a 1 8; f 0; f 1; a 2 8' --json
    has out "\"peak_heap\": $((2 * page)),"
    mutate tests/data/mm-pages.c 's/^    \*header = size;/&\n    mem_unmap(header, size);/'
    exits 1 heaplab run mm-pages.c 'a 0 8'
    has out 'not all mapped'
}

anAllocatorMayBeSeveralFiles() {
    mkdir ada
    dressed ada/heapmgr1.c heapmgr_ '#include "heapmgr.h"\n#include "chunk.h"\nint use(void) { return chunk_unit(); }'
    echo 'int chunk_unit(void);' >ada/chunk.h
    printf '#include "chunk.h"\nint chunk_unit(void) { return 16; }\n' >ada/chunk.c
    exits 0 heaplab run ada/heapmgr1.c 'a 0 8; f 0'
    rubric 'course_folder = seoul-national'
    exits 0 heaplab grade ada --rubric rubric.txt --format csv
    has out '^ada,[0-9.]+,100,24,6,'
}

# Each block ends in a byte that free looks at.
anUnalignedAllocatorCanBePreloaded() {
    cat >mm_alloc.c <<'END'
#include "mm_alloc.h"
#include <string.h>
#include <unistd.h>
void *mm_malloc(size_t bytes)
{
    char *header = sbrk(sizeof bytes + bytes + 1);
    memcpy(header, &bytes, sizeof bytes);
    header[sizeof bytes + bytes] = '!';
    return header + sizeof bytes;
}
void mm_free(void *block)
{
    size_t bytes;
    memcpy(&bytes, (char *)block - sizeof bytes, sizeof bytes);
    if (((char *)block)[bytes] != '!')
        _exit(9);
}
END
    echo '#include <stdlib.h>
#include <string.h>
int main(void) { for (int n = 1; n < 99; n++) free(memset(malloc(n), 0, n)); }' >fill.c
    "$CC" -O0 -fno-builtin fill.c -o fill
    exits 0 heaplab exec mm_alloc.c -- ./fill
}

anInstructorAddsACourse() {
    ownCourse
    exits 2 heaplab check class/ada/lab.c
    for command in run view; do
        exits 0 heaplab $command class/ada/lab.c 'a 0 8; f 0' --rubric rubric.txt
    done
    exits 0 heaplab check class/ada --rubric rubric.txt
    cp -r class/ada class/bob
    echo 'void lab_free(void *block) { other_free(block ? block : (void *)8); }' >>class/bob/lab.c
    edit class/bob/lab.c '0,/^void lab_free/s//void other_free/'
    mkdir class/cy
    dressed class/cy/lab.c odd_ ''
    exits 0 heaplab grade class --rubric rubric.txt --format csv
    has out '^ada,[0-9.]+,100,24,6,'
    has out '^bob,[0-9.]+,100,24,0,.*wrong for free\(NULL\)'
    has out '^cy,,.*not graded'
    has err 'not graded: cy: .*odd_malloc.*docs/other-courses.md'
}

aKitCarriesItsCourse() {
    ownCourse
    cp class/ada/lab.c ours/solution.c
    printf '#include "lab.h"\nvoid *lab_malloc(size_t n) { return 0; }\nvoid lab_free(void *p) {}\n' >ours/starter.c
    printf 'starter = starter.c\nfiles = lab.c\n' >>ours/course.txt
    exits 0 heaplab kit kit --rubric rubric.txt
    same "$(cd kit/handout/ours && echo *)" "adapter.c course.txt lab.h starter.c"
    cmp kit/lab.c ours/starter.c
    cp kit/lab.c class/ada/lab.c
    exits 0 heaplab grade class/ada --rubric kit/handout/rubric.txt
    has out 'it is the starter file'
}

# aMistakeIsTheInstructors FILE SED-SCRIPT MESSAGE
aMistakeIsTheInstructors() {
    ownCourse
    edit "$1" "$2"
    exits 2 heaplab grade class --rubric rubric.txt --format csv
    has err "$3"
    same "$(cat out)" ""
}

# breaksAClause FILE SED-SCRIPT GROUP
breaksAClause() {
    mutate "tests/data/$1" "$2"
    exits 1 heaplab check "$1"
    has out "^  fails: $3\$"
    has out 'it is otherwise sound'
}

aVariableThatInitForgetsIsNamed() {
    breaksAClause mm-classic.c '/^    freeList = 0;/d' 'a second init'
    has out 'read freeList, which still led into the heap from before call'
    grep -m 1 '^  mm-classic.c:' out >first
    has first 'in mm_init, ended an init that must first set freeList'
}

reallocToZeroMustFree() {
    changed 's/\bmm_realloc(/inner(/; s/^void \*realloc(/static void *inner(/' "$DATA/mm-segregated.c" >mm.c
    echo 'void *mm_realloc(void *p, size_t n) { return n == 0 ? NULL : inner(p, n); }' >>mm.c
    exits 1 heaplab check mm.c
    has out '^  fails: realloc\(p, 0\)$'
}

whatIsNeverAskedIsAdvice() {
    exits 0 heaplab check "$DATA/mm-classic.c"
    has out 'advice, which costs no marks: on realloc\(NULL, n\), the allocator crashes'
    has out 'advice, which costs no marks: on realloc\(p, 0\)'
    has out 'not tested, .*malloc\(0\)'
}

aStoredRubricCountsNoNewEdge() {
    mkdir ada
    mutate tests/data/mm-modern.c 's/return mem_memset(\(malloc([^)]*)\).*/return mem_memset(\1, 1, count * size);/'
    mv mm-modern.c ada/mm.c
    rubric ''
    exits 0 heaplab grade ada --rubric rubric.txt --format csv
    has out '^ada,[0-9.]+,100,24,6,'
    rubric 'course_folder = csapp-modern'
    exits 0 heaplab grade ada --rubric rubric.txt --format csv
    has out '^ada,[0-9.]+,100,24,5,.*wrong for calloc'
}

aResizeToZeroIsAFree() {
    cp "$DATA/mm-classic.c" mm.c
    exits 0 heaplab view mm.c 'a 0 8; r 0 0'
    has out '^call 2: .*free'
    exits 1 heaplab run mm.c 'a 0 8; realloc-zero 0'
}

aRubricSettlesTheWidth() {
    needsNarrow
    mutate tests/data/mm-classic.c 's/^    header->size = size;/    header->size = sizeof(void *) == 4 ? size \/ 2 : size;/'
    exits 0 heaplab check mm-classic.c
    has out 'right as a 64-bit program, and WRONG as a 32-bit one'
    rubric 'course_folder = csapp-classic'
    exits 1 heaplab check mm-classic.c --rubric rubric.txt
    rubric 'course_folder = csapp-classic\nbits = 64'
    exits 0 heaplab check mm-classic.c --rubric rubric.txt
    lacks out WRONG
}

aCrashInTheCheckerIsTheCheckers() {
    crash='s/return line > 0 \&\&/return (mem_heapsize() < 70000 || *(volatile int *)8 == line) \&\&/'
    mutate tests/data/mm-modern.c "$crash"
    exits 1 heaplab check mm-modern.c
    has out ': its own heap checker crashes'
    has out 'only in its checker; the allocator is sound'
    edit mm-modern.c 's/^    (void)block;/    (void)block, mm_checkheap(1);/'
    exits 1 heaplab check mm-modern.c
    has out ': its own heap checker crashes'
    lacks out ': the allocator crashes'
}

it isToldFromItsSymbols heapmgr1.c heapmgr_ '#include "heapmgr.h"'
it isToldFromItsSymbols mm_alloc.c mm_ '#include "mm_alloc.h"\n#include <unistd.h>\nvoid *top(void) { return sbrk(0); }'
it pennStateHasItsOwnMemlib
it everyShippedFolderIsSound
it aBufferMayBeFull
it aBufferWithRoomIsNotFull 's/at->size < size/& || bytes > 300/'
it aBufferWithRoomIsNotFull 's/->isUsed = 0;/->isUsed = 1;/'
it pagesAreCountedWhileTheyAreMapped
it anAllocatorMayBeSeveralFiles
it anUnalignedAllocatorCanBePreloaded
it anInstructorAddsACourse
it aKitCarriesItsCourse
it aMistakeIsTheInstructors ours/course.txt 's/^alignment = 8/alignment = 12/' 'course.txt:7: '
it aMistakeIsTheInstructors ours/course.txt 's/^requires = free_null/requires = free_nul/' 'course.txt:[0-9]+: .*free_null'
it aMistakeIsTheInstructors ours/adapter.c 's/lab_free(block);/lab_free(block)/' "a mistake in the course's folder"
it aMistakeIsTheInstructors ours/adapter.c 's/HeapMgr_free/HeapMgr_release/' 'HeapMgr_free'
it aMistakeIsTheInstructors rubric.txt 's/= ours/= theirs/' 'rubric.txt:1: there is no theirs/course.txt'
it breaksAClause mm-modern.c 's/, 0, count \* size)/, count > 4, count * size)/' calloc
it breaksAClause mm-modern.c 's/size != 0 && count >/size == 1 \&\& count >/' "calloc's overflow"
it breaksAClause mm-modern.c 's/if (block == NULL)/if (false)/' 'realloc\(NULL, n\)'
it breaksAClause mm-modern.c 's/if (bytes == 0)/if (false)/' 'realloc\(p, 0\)'
it breaksAClause mm-pages.c 's/^    return 0;/    static int calls;\n    return -calls++;/' 'a second init'
it aVariableThatInitForgetsIsNamed
it reallocToZeroMustFree
it whatIsNeverAskedIsAdvice
it aStoredRubricCountsNoNewEdge
it aResizeToZeroIsAFree
it aRubricSettlesTheWidth
it aCrashInTheCheckerIsTheCheckers
