#!/bin/sh
# The open stage: its score, its traces, and its place beside the other stages.
. tests/lib.sh
. tests/class.sh
OPEN=$ROOT/handout/rubric-open.txt

# model NAME SED-SCRIPT
model() {
    mkdir -p "class/$1"
    cp "$ROOT/electives/compact/map.h" "class/$1"
    cp "$ROOT/electives/compact/compact.c" "class/$1/mine.c"
    edit "class/$1/mine.c" "$2"
}
NO_SORTING='s/length > recent \/ 16 + 1/0/'

# cell NAME COLUMN: in hundredths.
cell() {
    awk -F, -v name="$1" -v column="$2" 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } $1 == name { printf "%d", $at[column] * 100 }' results/marks.csv
}

more() {
    [ "$(cell "$1" "$3")" -gt "$(cell "$2" "$3")" ] || fail "$1 does not beat $2 for $3: $(cat results/marks.csv)"
}

everyImprovementEarns() {
    model best ''
    model unsorted "$NO_SORTING"
    model slower 's/^    Units block = findFit(length);/for (volatile int i = 0; i < 5; i++) {} &/'
    model wrong 's/memcpy(moved, block, (size_t)old \* UNIT)/memcpy(moved, block, old)/'
    model pool 's/^static Units rows;/char pool[9 << 20]; &/'
    submit class/staged heapmgr5.c
    mkdir class/starter class/two
    cp "$ROOT/handout/starter/open.c" class/starter
    cp "$ROOT/heapmgr5/heapmgr5.c" "$ROOT/heapmgr4/heapmgr4.c" class/two
    exits 0 heaplab grade class/* --rubric "$OPEN" -o results/
    more best unsorted total
    more best slower total
    more unsorted staged total
    more staged wrong total
    same "$(cell pool total) $(cell starter total)" '0 0'
    has results/marks.csv '^two,,'
    has results/feedback/staged.txt '^open:tiny +2.2M +40.9% +58.9% +0.2% '
    has results/feedback/unsorted.txt '^open:alternating has most to gain'
    has results/feedback/unsorted.txt 'external fragmentation'
    has results/report.html '>best</a><td>1<td>'
    has results/report.html 'landmark.*tuned'

    # The formula in the feedback gives the score beside it, and check agrees.
    awk '/^open:.*%/ { n++; if ((d = $3 * 240 / (240 + $6) - $7) > 0.15 || d < -0.15) exit 1 } END { exit n != 12 }' results/feedback/best.txt
    CLASS=$PWD
    checkAgrees --rubric "$OPEN"
    exits 0 heaplab check class/best --rubric "$OPEN"
    has out "would earn $(awk '$1 == "performance" { print $2 }' results/feedback/best.txt) of 70"
    exits 0 heaplab grade class/best --rubric "$OPEN" --format gradescope
    has out '"name": "Score", "value": [78][0-9]\.'
}

# It pads the sizes that it has seen in the given trace to those that will follow them.
tuningDoesNotPay() {
    exits 0 heaplab view heapmgr2 open:alternating -o page.html
    pairs=$(awk -F, '/"calls": /,/^"ids"/ { if ($1 == 0 && $2 == 1) printf "%s ", $3 }' page.html)
    # shellcheck disable=SC2086 # two sizes for each of three rounds
    set -- $pairs
    same $# 6
    model honest "$NO_SORTING"
    model tuned "$NO_SORTING; s/^    Units length = unitsFor(bytes);/bytes = bytes == $1 ? $2 : bytes == $3 ? $4 : bytes == $5 ? $6 : bytes; &/"
    mutate handout/rubric-open.txt 's/^# workload = open:nodes/workload = open:alternating/'
    exits 0 heaplab grade class/* --rubric rubric-open.txt -o results/
    [ "$(cell tuned score)" -gt $(($(cell honest score) + 2000)) ] || fail "tuning gains nothing even on the given trace"
    rm -r results
    exits 0 heaplab grade class/* --rubric rubric-open.txt -o results/ --seed 424242
    [ "$(cell tuned score)" -le "$(cell honest score)" ] || fail "tuning pays: $(cat results/marks.csv)"
}

aRefusedReallocKeepsTheBlock() {
    model careless 's/^    return moved;/if (moved == NULL) release(here, room); &/'
    exits 1 heaplab check class/careless --rubric "$OPEN"
    has out 'when the system refuses memory'
    has out 'realloc\('
    exits 0 heaplab grade class/careless --rubric "$OPEN" -o results/
    same "$(cell careless correctness_open) $(cell careless edges_open)" '2400 500'
}

besideTheStages() {
    printf '100\n2\n3\n1\na 0 2000\nr 0 4000\nf 0\n' >course.rep
    rubric "s/^stages = 4 5/stages = 4 open/; \$a[stage open]\\nperformance = 20\\nsteps_halving = 240\\nscore_zero = 0\\nscore_full = 30\\nworkload = course.rep"
    model ada ''
    submit class/ada heapmgr4.c checker4.c
    exits 0 heaplab grade class/ada --rubric rubric.txt
    has out '^ada: 96 of 96'
    has out '^course.rep '
    lacks out '^Worst:'
}

kitOfTheOpenStage() {
    unset MAKEFLAGS MAKELEVEL
    exits 0 heaplab kit kit --rubric "$OPEN"
    same "$(find kit -name 'compact*' -o -name map.h)" ""
    cd kit
    exits 2 env -u BUILD make -s -j2 "$QUICK_BUILD" check
    has out 'open.c: not started yet'
    exits 0 build/heaplab grade .
    has out ': 0 of 100'
    cp heapmgr5/heapmgr5.c open.c
    exits 0 build/heaplab check open.c --rubric rubric-open.txt
    has out 'performance would earn'
    exits 0 env -u BUILD make -s "$QUICK_BUILD" submit
    exits 0 build/heaplab grade submission.tar
    has out ': [56][0-9.]+ of 100'
}

it everyImprovementEarns
it tuningDoesNotPay
it aRefusedReallocKeepsTheBlock
it besideTheStages
it kitOfTheOpenStage
