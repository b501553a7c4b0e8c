#!/bin/sh
# heaplab grade and diff, briefly. tests/slow/ has the rest.
. tests/lib.sh

referenceEarnsFullMarks() {
    submit ada heapmgr4.c checker4.c heapmgr5.c checker5.c
    exits 0 heaplab grade ada
    has out '^ada: 100 of 100$'
    has out '^5 +Worst:20000:500 +[0-9.]+ +[0-9.]+ +[0-9]+ +1.00 .* 1.00$'
}

# refusesRubric SED-SCRIPT MESSAGE
refusesRubric() {
    rubric "$1"
    mkdir ada
    exits 2 heaplab grade ada --rubric rubric.txt
    has err "rubric.txt:$2"
}

neverWritesIntoASubmission() {
    mkdir ada
    exits 2 heaplab grade ada -o ada/marks.csv
    exits 2 heaplab grade ada missing
    same "$(ls -A ada)" ""
}

diffNamesTheOtherEnd() {
    exits 1 heaplab diff heapmgr4 --against tailsplit Worst:100:100
    has out 'call 1, malloc\(8\), gives heap\+16 in heapmgr4 and heap\+8160 in tailsplit'
    has out 'splits from the other end'
    has out '\|#+ call 1 #+\|\.+ free \.+\| +\|\.+ free \.+\|#+ call 1 #+\|'
    has out 'different, but not wrong'
}

it referenceEarnsFullMarks
it refusesRubric 's/^edges/egdes/' '10: "egdes" is not a setting'
it refusesRubric 's/^edges = 6/edges = 6,5/' '10: edges must be a number'
it refusesRubric 's/^edges = 6/edges = -6/' '10: edges must be a number'
it refusesRubric 's/^edges = 6/edges 6/' '10: expected NAME = VALUE'
it refusesRubric 's/^memory = 6/edges = 6/' '13: edges was already set on line 10'
it refusesRubric '/^edges/d' '5: stage 4 counts, but "edges" is not set'
it refusesRubric 's/^stages = 4 5/stages = 4 6/' '5: a stage is 3, 4 or 5'
it refusesRubric 's/^cost_zero = 12/cost_zero = 1/' '22: cost_zero must be more than cost_full'
it refusesRubric 's/Worst:3000/Best:3000/' '29: Best:3000:2000: the test must be one of'
it refusesRubric 's/^version = 1/version = 2/' '4: this heaplab reads rubrics of version 1'
it neverWritesIntoASubmission
it diffNamesTheOtherEnd
