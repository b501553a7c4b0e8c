#!/bin/sh
# What the first release wrote for programs to read, in tests/data/released/, is still written.
. tests/lib.sh
RELEASED=$ROOT/tests/data/released

# writes FILE ARGUMENT...: the same but for times, and for steps, which depend on the compiler.
writes() {
    sample=$1
    shift
    exits 0 heaplab "$@"
    for file in "$RELEASED/$sample" out; do
        sed -E 's/"steps": [0-9]+//; s/\b0\.00[0-9]{4}\b/T/; s/"output": "(stage|files).*//; s/"output": "[^"]+"/O/; /gnu/d' "$file" >"${file##*/}.masked"
    done
    diff "$sample.masked" out.masked
}

gradescope() {
    submit ada heapmgr4.c checker4.c
    edit ada/heapmgr4.c 's/if (block == NULL)/if (0)/'
    writes gradescope.json grade ada --format gradescope --rubric "$RELEASED/rubric.txt"
    exits 1 heaplab run ada/heapmgr4.c "$RELEASED/bug.trace"
}

it writes run.json run heapmgr5 Worst:50:300 --json
it writes matrix.json matrix heapmgr5 --workloads Worst --counts 50 --sizes 300 --format json
it writes matrix.csv matrix heapmgr5 --workloads Worst --counts 50 --sizes 300 --format csv
it gradescope
