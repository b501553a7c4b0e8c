#!/bin/sh
# heaplab check, on realistic mistakes made in the reference.
. tests/lib.sh

# caught STAGE MESSAGE SED-SCRIPT: it is found, in under ten calls that fail again.
caught() {
    mutate "heapmgr$1/heapmgr$1.c" "$3"
    exits 1 heaplab check "heapmgr$1.c" --save bug.trace
    head -n 1 out >first
    has first "$2"
    [ "$(grep -vc '^#' bug.trace)" -lt 10 ] || fail "the trace is long"
    exits 1 heaplab run "heapmgr$1.c" bug.trace
}

# edge CLAUSE SED-SCRIPT: nothing else is held against it.
edge() {
    mutate heapmgr4/heapmgr4.c "$2"
    exits 1 heaplab check heapmgr4.c
    has out 'otherwise sound'
    has out "^  fails: $1\$"
}

takesMemoryFromMalloc() {
    mutate heapmgr4/heapmgr4.c 's/^    Chunk_T chunk = heapEnd;/    void *malloc(size_t); Chunk_T chunk = malloc(bytes);/'
    exits 1 heaplab check heapmgr4.c
    has out 'heapmgr4.c:[0-9]+: "malloc" is not on the list'
}

NO_CHECKER='/assert(Checker_isValid/d'
OWN_BREAK='s/^#include "break.h"/&\n#include <unistd.h>/'

# Lists
it caught 4 'invariant 7' '/Chunk_setPrevInList(\*list, chunk)/s/Chunk.*/{}/'
it caught 4 'invariant [47]' '/Chunk_setPrevInList(chunk, NULL)/d'
it caught 4 'invariant [456]' '/Chunk_setNextInList(chunk, \*list)/d'
it caught 4 'invariant 5' '/^    \*list = chunk;/d'
it caught 4 'invariant [456]' 's/freeList = next;/{}/'
it caught 4 'invariant 5' 's/freeList = next;/freeList = NULL;/'
it caught 4 'invariant 7' 's/Chunk_setPrevInList(next, prev);/{}/'
it caught 4 'invariant [4-7]' 's/Chunk_setNextInList(prev, next);/{}/'
it caught 4 'assertion' '/if (next != NULL)$/d'
it caught 4 'never returns' 's/c != NULL; c = Chunk_getNextInList(c))/c != NULL; Chunk_getNextInList(c))/'
it caught 4 'invariant 5' "$NO_CHECKER; s/Chunk_setNextInList(chunk, \*list)/Chunk_setNextInList(chunk, NULL)/"
# Merging
it caught 4 'invariant 3' 's/if (isFree(next))/if (0)/'
it caught 4 'invariant 3' 's/if (isFree(prev))/if (0)/'
it caught 4 'invariant 3' 's/if (isFree(prev))/if (isFree(prev) \&\& prev != heapStart)/'
it caught 4 'invariant [4-7]' '/detach(next);/d'
it caught 4 'invariant [4-7]' '/detach(prev);/d'
it caught 4 'invariant [23]|assertion' 's/Chunk_getUnits(back));/Chunk_getUnits(back) - 1);/'
it caught 4 'assertion' 's/return chunk != NULL && Chunk_getStatus/return Chunk_getStatus/'
it caught 4 'never reused' 's/^    release(chunk);//'
it caught 4 'invariant 5' '/Chunk_setStatus(chunk, CHUNK_FREE)/d'
# Splitting and fitting
it caught 4 'assertion' 's/spare >= MIN_UNITS_PER_CHUNK/spare > 0/'
it caught 4 'never reused' 's/spare >= MIN_UNITS_PER_CHUNK/0/'
it caught 4 'invariant 5' '/insert(tail);/d'
it caught 4 'invariant [35]' '/Chunk_setStatus(chunk, CHUNK_INUSE)/d'
it caught 4 'overwritten' 's/Chunk_getUnits(c) >= units/Chunk_getUnits(c) + 1 >= units/'
it caught 4 'overwritten|invariant 2' 's/units = Chunk_bytesToUnits(bytes)/units = bytes < 16 ? 3 : bytes \/ 16 + 2/'
it caught 4 'invariant|match' 's/return Chunk_toPayload(chunk)/return chunk/'
it caught 4 'misaligned' 's/return Chunk_toPayload(chunk)/return (char *)chunk + 8/'
it caught 4 'never reused' 's/Chunk_T chunk = findFit(units)/Chunk_T chunk = NULL/'
# Growth
it caught 4 'invariant|outside|crash' 's/Break_grow(heapEnd, bytes)/Break_grow(heapEnd, units)/'
it caught 4 'assertion' '/heapEnd = (Chunk_T)((char/d'
it caught 4 'crashes' 's/if (units < MIN_GROWTH)/if (1)/'
it caught 4 'DNDEBUG' 's/^    detach(chunk);/    assert((detach(chunk), 1));/'
it takesMemoryFromMalloc
# Bins
it caught 5 'invariant [58]|crash' 's/units < BIN_COUNT ? units/units <= BIN_COUNT ? units/'
it caught 5 'invariant 8' 's/return units < BIN_COUNT ? units : BIN_COUNT - 1/return units % BIN_COUNT/'
it caught 5 'never reused' 's/bin < BIN_COUNT; bin++/bin < BIN_COUNT - 1; bin++/'
it caught 5 'never reused' 's/bin < BIN_COUNT; bin++/bin == binFor(units); bin++/'
it caught 5 'crashes' 's/if (Chunk_getUnits(c) >= units)//'
it caught 5 'invariant|assertion|crashes' '/detach(prev);/d; s/chunk = join(prev, chunk);/& detach(chunk);/'
# Stage 3
it caught 3 'invariant 3' '/^    mergeWithNext(chunk);/d'
it caught 3 'invariant 8' 's/Chunk_T prev = findPlace(chunk);/Chunk_T prev = NULL;/'

it edge 'malloc\(0\)' 's/if (bytes == 0)/if (0)/'
it edge 'free\(NULL\)' 's/if (block == NULL)/if (0)/'
it edge 'sizes near SIZE_MAX' 's/Chunk_bytesToUnits(bytes)/(bytes + 15) \/ 16 + 2 + (bytes > -16UL)/'
it edge 'an odd break' "$OWN_BREAK; s/Break_next()/sbrk(0)/"
it edge 'a moved break' "$OWN_BREAK; s/!Break_grow(heapEnd, bytes)/bytes > -1UL \/ 2 || brk((char *)heapEnd + bytes) != 0/"
it edge 'memory refused' 's/if (!Break_grow(heapEnd, bytes))/if (units > 1UL << 30 || (Break_next() == heapEnd ? Break_grow(heapEnd, bytes), 0 : 1))/'
