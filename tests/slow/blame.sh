#!/bin/sh
# What check says of a failure: the lines that it blames, and nothing misleading.
. tests/lib.sh

# firstReport FILE SED-SCRIPT: leaves the first failure's text in `first`, and on one line in `joined`.
firstReport() {
    cp "$ROOT/${1%/*}"/*.[ch] .
    mutate "$1" "$2"
    exits 1 heaplab check "${1##*/}"
    sed '/shortest trace/q' out >first
    tr -s '\n ' '  ' <first >joined
    [ "$(grep -c '^ *[0-9]* | ' first)" -le 4 ] || fail "more than four lines are named"
}

# blames FILE PATTERN SED-SCRIPT
blames() {
    firstReport "$1" "$3"
    has joined "$2"
}

blamesAs64Bits() {
    export HEAPLAB_BITS=64
    blames "$@"
}

# Only the calls that follow an edge meet this mistake, and it needs no edge.
dropsAnEdgeThatIsGone() {
    firstReport heapmgr4/heapmgr4.c 's/^    release(chunk);/static int frees; if (++frees == 2 \&\& Chunk_getUnits(chunk) == 1252 \&\& (char *)chunk - (char *)heapStart < 99) return; &/'
    has first '^heapmgr4.c: memory is never reused'
    lacks out 'the contract:|otherwise sound'
}

# Only the long run, which is optimised, gets that far.
aLateFailureIsNotTheOptimisers() {
    bump mine.c 'if (calls == 70000) return NULL;'
    exits 1 heaplab check mine.c
    has out '^mine.c: a request that can be met gets NULL$'
    lacks out 'NDEBUG|inside an assert'
}

garbageIsCalledGarbage() {
    firstReport heapmgr4/heapmgr4.c 's/^    Chunk_setStatus(chunk, CHUNK_INUSE);/& ((size_t *)chunk)[2 * Chunk_getUnits(chunk) - 2] = -7;/'
    has first 'the footer of the chunk at heap\+0 says garbage'
    lacks out '[0-9]{10}'
}

diffDoesNotCallABrokenLinkAPolicy() {
    mutate heapmgr4/heapmgr4.c 's/Chunk_setNextInList(chunk, \*list)/Chunk_setNextInList(chunk, NULL)/'
    exits 1 heaplab diff heapmgr4.c
    lacks out 'fit policy'
}

stacksHoldOnlyTheUsersLines() {
    changed 's/^    header->size = size;/    *(volatile int *)0 = 1;/' "$ROOT/tests/data/mm-classic.c" >mm.c
    exits 1 heaplab run mm.c 'a 0 8'
    same "$(grep -c '\.c:[0-9]' out)" 1
    exits 1 heaplab check mm.c
    lacks out m32
    mutate heapmgr4/heapmgr4.c 's/^    release(chunk);/assert(block == NULL);/'
    exits 1 heaplab run heapmgr4.c 'a 0 8; f 0'
    same "$(grep -c 'heapmgr4.c:[0-9]' out)" 1
}

warnsOfAVariableNeverSet() {
    mutate heapmgr4/heapmgr4.c 's/^    Chunk_T chunk = findFit(units);/Chunk_T chunk; if (freeList != NULL) chunk = findFit(units);/'
    heaplab check heapmgr4.c >out 2>err || :
    has err 'heapmgr4.c:[0-9]+.*uninitialized'
}

# A realloc that copies too much crashes only with large blocks, far into a random trace.
shrinksARealloc() {
    firstReport electives/implicit/implicit.c 's/memcpy(moved, block, Tags_size(block) - DOUBLE_WORD)/memcpy(moved, block, Tags_size(block) + WORD)/'
    has first 'shortest trace \([1-6] calls'
}

feedbackHasAPage() {
    mkdir 'a #1'
    changed 's/if (isFree(prev))/if (0)/' "$ROOT/heapmgr4/heapmgr4.c" >'a #1/heapmgr4.c'
    exits 0 heaplab grade 'a #1' -o results/
    has 'results/feedback/a #1.txt' 'open a #1.stage4.html$'
    has 'results/feedback/a #1.stage4.html' '"headline": "invariant 3'
    has results/report.html 'href="feedback/a%20%231.stage4.html"'
}

S4=heapmgr4/heapmgr4.c
FIRST='^[^|]* heapmgr[345].c:'
it blames $S4 "${FIRST}38, in detach, wrote the previous link of the chunk at heap\+96, during call 4: 38 \| Chunk_setPrevInList\(next, chunk\);" \
    's/Chunk_setPrevInList(next, prev)/Chunk_setPrevInList(next, chunk)/'
it blames heapmgr5/heapmgr5.c "${FIRST}32, in insert, wrote bins\[" 's/^    \*list = chunk;/*list = Chunk_toPayload(chunk);/'
it blames $S4 'previous link of the chunk at heap\+[0-9]+ should have changed in call [0-9], and did not detach changed freeList' \
    's/Chunk_setPrevInList(next, prev);/{}/'
it blames $S4 "inside call 1's block, which is live.* heapmgr4.c:143, in HeapMgr_free, wrote.*memset" \
    's/^    release(chunk);/memset((char *)chunk - 28, 0, 4); &/; s/^    Chunk_T chunk = Chunk_fromPayload(block);/& if (chunk == heapStart) { release(chunk); return; }/; 1i#include <string.h>'
it blames $S4 'that is outside the heap.* in growHeap, wrote' 's/^    Chunk_setUnits(chunk, units);/& *(char *)heapEnd = 0;/; s/= 512/= 500/'
it blames $S4 'nothing has ever been written there.* in growHeap, read' 's/^    Chunk_setUnits(chunk, units);/& if (Chunk_getNextInList(chunk) == NULL) return NULL;/'
it blames tests/data/ownlayout.c '^[^|]* ownlayout.c:54, in release' 's/block->prev = NULL;/block->prev = (struct Block *)0x1234560;/'
it blames tests/data/mm-classic.c 'overlap.* first went wrong in call 3.* freeList leads to the block at heap\+24, which is in use.* in mm_malloc' '/freeList = header->next;/d'
it blamesAs64Bits tests/data/mm-classic.c 'written for -m32' 's/^    header->size = size;/*(size_t *)\&header->next = 0; header->size = size; header->next = 1; memset(header + 1, 0, 0); if (size > 300) return (char *)header + 4;/'
it blames $S4 'still in a list.* in join, wrote the header' '/^        detach(prev);/d'
it blames $S4 'took in the next chunk, which was left in a list.* in join, wrote the header' '/^        detach(next);/d'
it blames heapmgr5/heapmgr5.c 'heapmgr5.c:80, in findFit, searched' 's/bin < BIN_COUNT; bin++/bin < BIN_COUNT - 1; bin++/'
it blames heapmgr5/heapmgr5.c 'the word after bins.1023.; that is past the end of the array bins.* in binFor' 's/units < BIN_COUNT ?/units <= BIN_COUNT ?/'
it blames electives/implicit/implicit.c 'never copied.* copied the block' 's/memcpy(moved, block, Tags_size(block) - DOUBLE_WORD)/memcpy(moved, block, 0)/'
it blames heapmgr5/heapmgr5.c "${FIRST}29, in insert, wrote the next link" 's/Chunk_setNextInList(chunk, \*list);/Chunk_setNextInList(chunk, NULL);/'
it blames heapmgr5/heapmgr5.c "${FIRST}[0-9]+, in insert," '/Chunk_setNextInList(chunk, \*list);/d'
it aLateFailureIsNotTheOptimisers
it dropsAnEdgeThatIsGone
it garbageIsCalledGarbage
it diffDoesNotCallABrokenLinkAPolicy
it stacksHoldOnlyTheUsersLines
it warnsOfAVariableNeverSet
it shrinksARealloc
it feedbackHasAPage
