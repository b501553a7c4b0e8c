#!/bin/sh
# heaplab check accuses no correct allocator, whatever its policy.
. tests/lib.sh

builtIn() {
    exits 0 heaplab check "$1"
    has out ': ok: '
}

variant() {
    mutate "heapmgr$1/heapmgr$1.c" "$2"
    exits 0 heaplab check "heapmgr$1.c"
    exits 0 heaplab check "heapmgr$1.c" --seed 77
}

for directory in heapmgr? electives/* gnu; do
    it builtIn "${directory#*/}"
done

# Best fit with <=, and worst fit with >=.
for order in '<=' '>='; do
    it variant 4 "s/^    for (Chunk_T c = freeList;/Chunk_T best = NULL; &/; s/^    return NULL;/return best;/; \
s/^            return c;/best = best \\&\\& Chunk_getUnits(best) $order Chunk_getUnits(c) ? best : c;/"
done
it variant 4 's/return release(chunk);/insert(chunk); return chunk;/'
it variant 4 's/MIN_GROWTH = 512/MIN_GROWTH = 3/'
it variant 5 's/MIN_GROWTH = 512/MIN_GROWTH = 65536/'
it variant 5 's/spare >= MIN_UNITS_PER_CHUNK/spare >= 16/'
it variant 5 's/BIN_COUNT = 1024/BIN_COUNT = 64/'
it variant 4 's/Chunk_getUnits(c) >= units/Chunk_getUnits(c) > units/'
for stage in 3 4 5; do
    it variant $stage '/assert(Checker_isValid/d'
done
# Only the assertions on entry, whose arguments are stale by the end of the call.
it variant 4 '/^$/{n;/assert(Checker_isValid/d;}'
it variant 3 's/MIN_GROWTH = 512/MIN_GROWTH = 100/'
