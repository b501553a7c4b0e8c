#!/bin/sh
# The commands that call on gprof and gdb.
. tests/lib.sh

profilePointsAtTheSearch() {
    command -v gprof >/dev/null || skip "gprof is not installed"
    exits 0 heaplab profile heapmgr4 Worst:10000:2000
    has out '^The most time goes to findFit'
    has out '^Flat profile'
    has out 'Call graph'
    lacks out '[0-9] +(makeCalls|__wrap.*)$'
    same "$(ls)" "$(printf 'err\nout')"
}

profileRepeatsAShortTrace() {
    command -v gprof >/dev/null || skip "gprof is not installed"
    exits 0 heaplab profile heapmgr5 'a 0 40; a 1 8; f 0'
    has out ' [0-9]{3,} runs, [0-9]{2,} samples'
}

saysWhatToInstall() {
    exits 2 env PATH=/nowhere "$BUILD/heaplab" profile heapmgr4 Worst:10:10
    has err 'install binutils'
}

gdbStopsInTheBadCall() {
    command -v gdb >/dev/null || skip "gdb is not installed"
    bump mine.c 'if (calls == 3) block -= 16;'
    printf 'print calls\ncontinue\nquit\n' | exits 1 heaplab run --gdb mine.c 'a 0 8; a 1 8; a 2 24'
    has out 'HeapMgr_malloc \(bytes=24\) at mine.c'
    has out '= 2$'
    has out 'still holds'
    bump mine.c 'if (calls == 2) block[-16] = 0;'
    printf 'continue\nquit\n' | exits 1 heaplab run --gdb mine.c 'a 0 8; a 1 8; f 0'
    has err 'heaplab stops here, because the call '
    cp "$ROOT/checker/checker4.c" .
    printf 'heap\nquit\n' | exits 0 heaplab check checker4.c --gdb 3
    has out 'Checker_isValid \(.*'
    has out '#+ in use #+'
}

gdbDrawsTheHeapAtTheBlamedStore() {
    command -v gdb >/dev/null || skip "gdb is not installed"
    mutate heapmgr4/heapmgr4.c 's/Chunk_setPrevInList(next, prev)/Chunk_setPrevInList(next, chunk)/'
    printf 'heap\nprint prev\nquit\n' | exits 1 heaplab run --gdb --blamed heapmgr4.c 'a 0 8; a 1 8; f 0; a 2 8'
    has out ' in detach .* at heapmgr4.c:38'
    has out '\|#+ id 1 #+\|'
    has out 'list: \+96$'
    has out '= \(Chunk_T\) 0x0$'
}

it gdbDrawsTheHeapAtTheBlamedStore
it profilePointsAtTheSearch
it profileRepeatsAShortTrace
it saysWhatToInstall
it gdbStopsInTheBadCall
