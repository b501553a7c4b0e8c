#!/bin/sh
# heaplab matrix
# shellcheck disable=SC2086 # SMALL is several arguments
. tests/lib.sh

SMALL='--workloads LifoFixed --counts 50 --sizes 100'

# field ALLOCATOR NUMBER: from the CSV in `out`
field() {
    grep "^$1," out | cut -d, -f"$2"
}

tableFitsThePage() {
    exits 0 heaplab matrix --counts 100 --sizes 30,3000
    for row in heapmgr1 heapmgr5 tailsplit implicit blocktable tuned gnu; do
        same "$(grep -c "^$row " out)" 4
    done
    lacks out '^.{101}'
    lacks err .
}

agreesWithTheHarness() {
    exits 0 heaplab matrix heapmgr4 --workloads randomrandom --counts 5000 --sizes 3000 --format csv
    has out '^allocator,workload,status,count,size,seed,ops,seconds,peak_live,peak_heap,utilization$'
    has out '^heapmgr4,RandomRandom,ok,5000,3000,1,10000,0\.[0-9]{6},[0-9]+,1761280,0\.7'
    has out '^gnu,'
    exits 0 heaplab matrix heapmgr4 --workloads RandomRandom --counts 5000 --sizes 3000 --seed 2 --format csv
    lacks out 1761280
}

courseLines() {
    exits 0 heaplab matrix --course --counts 5000 --sizes 3000
    same "$(wc -l <out)" 10
    has out '^        heapmgr3        Worst    5000   3000 [ 0-9]{3}\.[0-9]{2}    4456448$'
}

# glibc maps blocks this large, and unmaps them before the end.
mappedMemoryCounts() {
    exits 0 heaplab matrix gnu --workloads LifoFixed --counts 20 --sizes 1000000 --format csv
    same "$(($(field gnu 10) / 1000000))" 20
}

returnedMemoryCounts() {
    bump mine.c '' 'sbrk(-112);'
    exits 0 heaplab matrix mine.c $SMALL --format csv
    same "$(field mine.c 10)" 5600
}

# 20,000 entries in each table are 640,000 bytes, beside two slabs of 256 KiB.
usedTablesCount() {
    exits 0 heaplab matrix blocktable --workloads LifoFixed --counts 20000 --sizes 16 --format csv
    same "$(($(field blocktable 10) / 100000))" 11
}

badCellsDoNotStopTheRest() {
    bump crash.c 'raise(SIGSEGV);'
    bump hang.c 'for (;;) {}'
    bump overlap.c 'if (calls > 1) block -= 16;'
    exits 1 heaplab matrix crash.c hang.c overlap.c heapmgr2 $SMALL --timeout 1
    has out '^crash.c +crashed'
    has out '^hang.c +timeout'
    has out '^overlap.c +wrong'
    has out '^heapmgr2 +8.0K +61%'
}

namesStayText() {
    bump '=a "b",.c'
    exits 0 heaplab matrix '=a "b",.c' $SMALL -o m.csv
    has m.csv "^\"'=a \"\"b\"\",.c\","
    has out 'CPU ms'
    exits 0 heaplab matrix '=a "b",.c' $SMALL --format json
    has out '"allocator": "=a \\u0022b\\u0022,.c", "workload": "LifoFixed", "status": "ok"'
}

keepsAnExistingFile() {
    echo mine >m.json
    exits 2 heaplab matrix gnu $SMALL -o m.json
    same "$(cat m.json)" mine
    exits 0 heaplab matrix gnu $SMALL -o m.json --force
    has m.json '"cells"'
}

leavesNoScratchFiles() {
    mkdir temporary
    exits 0 env TMPDIR="$PWD/temporary" heaplab matrix gnu $SMALL
    same "$(ls -A temporary)" ""
}

refuses() {
    message=$1
    shift
    exits 2 heaplab matrix "$@"
    has err "$message"
}

it tableFitsThePage
it agreesWithTheHarness
it courseLines
it mappedMemoryCounts
it returnedMemoryCounts
it usedTablesCount
it badCellsDoNotStopTheRest
it namesStayText
it keepsAnExistingFile
it leavesNoScratchFiles
it refuses 'not "12abc"' --sizes 12abc
it refuses 'not "0"' --counts 0
it refuses 'not "Best"' --workloads Best
it refuses 'unknown option' --fast
it refuses 'one of heapmgr1' heapmgr9
it refuses 'no such file' missing.c
