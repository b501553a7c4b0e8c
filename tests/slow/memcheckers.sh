#!/bin/sh
# The stages under valgrind and AddressSanitizer, and what the manual says that those can see.
. tests/lib.sh

# harness STAGE FLAGS...: builds ./harness, from a heapmgrSTAGE.c here if there is one.
harness() {
    stage=$1
    shift
    [ -e "heapmgr$stage.c" ] || submit . "heapmgr$stage.c"
    [ "$stage" -lt 3 ] || set -- "$@" "$ROOT/chunk/chunk$stage.c" "$ROOT/checker/checker$stage.c"
    $CC -gdwarf-4 -I"$ROOT" -I"$ROOT/chunk" -I"$ROOT/checker" "$@" "heapmgr$stage.c" \
        "$ROOT/testheapmgr.c" "$ROOT/chunk/break.c" "$ROOT/chunk/sbrk.c" -o harness
}

needValgrind() {
    command -v valgrind >/dev/null || skip "valgrind is not installed"
}

cleanUnderValgrind() {
    needValgrind
    for flags in -O0 -O2 '-O2 -DNDEBUG'; do
        # shellcheck disable=SC2086 # the flags are words
        harness "$1" $flags
        exits 0 valgrind -q --error-exitcode=9 ./harness RandomRandom 200 2000
    done
}

cleanUnderAddressSanitizer() {
    harness "$1" -O1 -fsanitize=address || skip "$CC has no AddressSanitizer"
    exits 0 setarch -R ./harness RandomRandom 500 2000
    same "$(cat err)" ""
}

valgrindsLimitIsNotTheAllocatorsFault() {
    needValgrind
    exits 2 valgrind -q "$BUILD/test4" FifoFixed 10000 2000
    has err "not the allocator's fault"
}

valgrindSeesALinkThatWasNeverSet() {
    needValgrind
    mutate heapmgr4/heapmgr4.c '/Chunk_setPrevInList(chunk, NULL)/d'
    harness 4 -O0 -DNDEBUG
    exits 9 valgrind -q --exit-on-first-error=yes --error-exitcode=9 ./harness RandomRandom 200 2000
    has err 'uninitialised value'
}

addressSanitizerSeesABinPastTheLast() {
    mutate heapmgr5/heapmgr5.c 's/: BIN_COUNT - 1/: BIN_COUNT/'
    harness 5 -O1 -DNDEBUG -fsanitize=address || skip "$CC has no AddressSanitizer"
    exits 1 setarch -R ./harness LifoFixed 10 20000
    has err 'global-buffer-overflow'
}

for n in 1 2 3 4 5; do
    it cleanUnderValgrind $n
    it cleanUnderAddressSanitizer $n
done
it valgrindsLimitIsNotTheAllocatorsFault
it valgrindSeesALinkThatWasNeverSet
it addressSanitizerSeesABinPastTheLast
