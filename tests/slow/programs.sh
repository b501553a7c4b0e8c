#!/bin/sh
# Real programs on our allocators, and the traces recorded from them.
. tests/lib.sh

sameOutput() {
    command -v "$1" >/dev/null || skip "$1 is not installed"
    for allocator in gnu heapmgr5 tuned; do
        (here=$PWD && cd "$ROOT" && heaplab exec $allocator -- sh "bench/programs/$1.sh" "$here") >"$allocator.out" 2>err
        lacks err .
    done
    lacks gnu.out '^4294967295 0$' # the checksum of nothing
    cmp gnu.out heapmgr5.out
    cmp gnu.out tuned.out
}

recordsThreads() {
    $CC -O2 -fno-builtin -pthread -D_GNU_SOURCE "$ROOT/bench/threads.c"
    exits 0 heaplab record -o threads.trace -- ./a.out handover
    [ "$(grep -c '^a' threads.trace)" -ge 4000000 ] || fail "calls are missing"
    exits 0 heaplab run tuned threads.trace
}

shippedTracesReplay() {
    [ "$(cat "$ROOT"/handout/traces/*.trace | wc -c)" -le 3000000 ] || fail "they are over 3 MB"
    exits 0 heaplab run tuned "$ROOT"/handout/traces/*.trace
    rubric 's|Worst:3000:2000|traces/history.trace|'
    submit ada heapmgr4.c
    exits 0 heaplab grade ada --rubric rubric.txt
    has out '^4 +history.trace .* 1.00$'
}

for program in gcc git sqlite3 python3 sort; do
    it sameOutput $program
done
it recordsThreads
it shippedTracesReplay
