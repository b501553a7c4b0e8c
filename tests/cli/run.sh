#!/bin/sh
# heaplab run
. tests/lib.sh

number() {
    sed -n "s/.*\"$1\": \([0-9.]*\).*/\1/p" out
}

reportsFigures() {
    exits 0 heaplab run heapmgr5 Worst:5000:3000 'a 0 4096; r 0 8' --json
    has out '"name": "Worst:5000:3000", "ok": true, "ops": 15000, "peak_live": 3752500, "peak_heap": 3973120, "utilization": 0.94447'
    has out '"ops": 2, "peak_live": 4096, "peak_heap": 8192, "utilization": 0.50*,'
    steps=$(number steps)
    cp "$ROOT/heapmgr5/heapmgr5.c" 'my file.c'
    echo '#error ours wins' >chunk5.h
    exits 0 heaplab run 'my file.c' Worst:5000:3000 'a 0 4096; r 0 8' --json
    same "$(number steps)" "$steps"
}

chargesForCopiesAndMoves() {
    bump mine.c 'memset(block, 0, bytes);'
    exits 0 heaplab run mine.c 'a 0 16' 'a 0 1616' 'a 0 16; a 1 16' --json
    # shellcheck disable=SC2046 # three numbers
    set -- $(number steps)
    same $(($2 - $1)) 100
    [ $(($3 - $1)) -gt 100 ] || fail "a move of the break is free"
}

# notices PATTERN MALLOC-STATEMENT [FREE-STATEMENT]
notices() {
    bump mine.c "$2" "${3:-}"
    exits 1 heaplab run mine.c 'a 0 100; a 1 100; a 2 1000; f 0; f 1' --timeout 2
    tr '\n' ' ' <out >joined
    has joined "$1"
}

# Far past the length that is inspected after every call.
noticesLateDamage() {
    bump mine.c 'if (calls == 3000) block[-1] ^= 1;'
    exits 1 heaplab run mine.c FifoFixed:4000:64 --json
    has out '"ok": false, "ops": 6998,.*byte 63 of call 2999'
}

# noticesDamageToAHugeBlock DISTANCE-FROM-ITS-END
noticesDamageToAHugeBlock() {
    bump mine.c "if (calls == 2) block[-$1] ^= 1;"
    exits 1 heaplab run mine.c 'a 0 32000000; a 1 8; f 0'
    has out "byte $((32000000 - $1)) of call 1's block"
}

pointsToMatrixForTwoAllocators() {
    exits 2 heaplab run heapmgr4 heapmgr5 'a 0 8'
    has err 'one allocator; heaplab matrix'
}

printfDoesNoHarm() {
    bump mine.c 'printf("debug \033[2J %d\n", calls);'
    exits 0 heaplab run mine.c LifoFixed:3:16 --json
    same "$(number peak_heap)" 48
    lacks out debug
    has err 'debug \\x1b\[2J 3'
}

showsCompilerErrors() {
    bump mine.c 'oops;'
    exits 2 heaplab run mine.c Worst:10:10
    has err '^mine.c:19:[0-9]+: error:.*oops'
}

findsItsOwnModules() {
    echo 'int helper(void);' >helper.h
    echo 'int session, arena; int helper(void) { return 1; }' >helper.c
    bump mine.c '
#include "helper.h"
    if (!helper()) return NULL;'
    exits 0 heaplab run mine.c Worst:10:10
}

takesCsapp() {
    cp "$ROOT/tests/data/mm-$1.c" mm.c
    echo '#error ours wins' >memlib.h
    exits 0 heaplab run mm.c RandomRandom:3000:100 'a 0 100; r 0 3000; a 1 9; r 0 5; f 0'
    changed 's/old < bytes ? old : bytes/old \/ 2/' "$ROOT/tests/data/mm-$1.c" >mm.c
    exits 1 heaplab run mm.c 'a 0 96; r 0 3000'
    has out 'byte 48 is not what the old block held'
}

it reportsFigures
it chargesForCopiesAndMoves
it notices 'gets NULL' 'if (calls == 2) return NULL;'
it notices 'misaligned' 'sbrk(16); block += 8;'
it notices 'outside the heap.*the break is at heap\+1232' 'if (calls == 3) block += 16;'
it notices "overlap +call 3, malloc\(1000\), returned heap\+96 .*call [12]'s block" 'if (calls == 3) block -= 128;'
it notices "call 3,.*byte 50 of call 2's block" 'if (calls == 3) block[-62] = 0;'
it notices 'given back' '' 'sbrk(-16);'
it notices 'NULL pointer.* in HeapMgr_free, at mine.c:24' '' '*(volatile char *)0 = 1;'
it notices 'assert\(calls < 2\) +at mine.c:19' 'assert(calls < 2);'
it notices 'never returns.*mine.c:24' '' 'while (block) calls++;'
it notices 'ended the program, with status 0' 'exit(0);'
it notices 'stopped by the clock' 'pause();'
it noticesLateDamage
it noticesDamageToAHugeBlock 1
it noticesDamageToAHugeBlock 8000000
it noticesDamageToAHugeBlock 16000000
it noticesDamageToAHugeBlock 32000000
it pointsToMatrixForTwoAllocators
it printfDoesNoHarm
it showsCompilerErrors
it findsItsOwnModules
it takesCsapp classic
it takesCsapp modern
