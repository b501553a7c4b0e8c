#!/bin/sh
# heaplab diff
. tests/lib.sh

sameAsTheReference() {
    submit ada/src heapmgr5.c checker5.c
    exits 0 heaplab diff ada --source
    has out 'Behaviour: the same place for every block'
    has out 'the same answer for every heap'
    has out 'Worst:5000:3000 +[0-9]+ +[0-9]+ +1.00 +3973120 +3973120 +1.00'
    same "$(grep -c '^Source: the same' out)" 2
}

# cause STAGE PATTERN SED-SCRIPT [VERDICT]
cause() {
    mutate "heapmgr$1/heapmgr$1.c" "$3"
    exits 1 heaplab diff "heapmgr$1.c" Worst:10:10
    has out "cause: $2"
    has out 'shortest trace \([0-9] calls?\)'
    has out "${4:-different, but not wrong}"
}

wrongIsSaidToBeWrong() {
    mutate heapmgr4/heapmgr4.c 's/if (isFree(prev))/if (0)/'
    exits 1 heaplab diff heapmgr4.c
    has out '^Verdict: wrong'
    has out 'invariant 3'
}

sourceIsAUnifiedDiff() {
    mutate heapmgr4/heapmgr4.c '1d; s/MIN_GROWTH = 512/MIN_GROWTH = 600/; s/isFree/isIdle/; $ a/* the end */'
    exits 1 heaplab diff heapmgr4.c Worst:10:10 --source
    sed -n '/^@@/,$p' out >ours
    diff -u "$ROOT/heapmgr4/heapmgr4.c" heapmgr4.c | sed 1,2d | diff - ours
}

APPEND='s/^    Chunk_setPrevInList(chunk, NULL);/Chunk_T last = NULL; for (Chunk_T c = *list; c; c = Chunk_getNextInList(c)) last = c; \
if (last) { Chunk_setNextInList(last, chunk); Chunk_setPrevInList(chunk, last); Chunk_setNextInList(chunk, NULL); return; } &/'

it sameAsTheReference
it cause 4 'another threshold: with 3 units to spare it uses the chunk whole' 's/spare >= MIN_UNITS/spare > MIN_UNITS/'
it cause 4 'growth size: it grows the heap by 16384 bytes' 's/MIN_GROWTH = 512/MIN_GROWTH = 1024/'
it cause 4 'list order' "$APPEND" 'its free searches'
it cause 5 'list order' "$APPEND" 'its free searches'
it cause 5 'bin choice' 's/bin = binFor(units); bin < BIN_COUNT; bin++/bin = BIN_COUNT - 1; bin >= binFor(units); bin--/'
it cause 4 'growth: only one' 's/return release(chunk);/insert(chunk); return chunk;/'
it wrongIsSaidToBeWrong
it sourceIsAUnifiedDiff
