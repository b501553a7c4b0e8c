#!/bin/sh
# heaplab kit: the students' kit, its handout, and the autograders.
. tests/lib.sh
unset MAKEFLAGS MAKELEVEL
INSTRUCTORS=$BUILD/heaplab

# Only the kit's own heaplab may be used inside it.
enter() {
    cd "$1"
    BUILD=$PWD/build
    PATH=$BUILD:$PATH
    exits 0 env -u BUILD make -s -j2 "$QUICK_BUILD" WERROR=-Werror
}

solve() {
    for stage; do
        submit . "heapmgr$stage.c" "checker$stage.c"
    done
}

# A page is up to date if only its times differ.
examplesHold() {
    sh "$ROOT/tests/examples.sh" "$1" >fresh || fail "a command in $1 fails"
    for page in "$1" fresh; do
        sed -E 's/[0-9]+\.[0-9]{2}/T/g; /^gnu/d' "$page" | tr -s ' ' >"${page##*/}.masked"
    done
    diff "${1##*/}.masked" fresh.masked
}

aStudentsWholeWay() {
    exits 0 heaplab kit 'the kit'
    grep -E '^\| [0-9] \| `|points in all' "$ROOT/handout/assignment.md" >milestones
    same "$(grep -cxFf milestones 'the kit/handout/assignment.md')" 5
    enter 'the kit'
    exits 2 make -s "$QUICK_BUILD" WERROR=-Werror check
    has out 'begin with invariant 1'
    exits 1 heaplab check heapmgr4.c
    has out 'Begin here'
    exits 0 heaplab grade .
    has out ': 0 of 100$'

    exits 0 heaplab check heapmgr4
    has err 'reference.*heapmgr4\.c'

    solve 4 5
    for page in assignment stage4 stage5; do
        examplesHold handout/$page.md
    done
    exits 0 make -s matrix ARGS='--counts 100'
    has out '^heapmgr5 '
    has out '^heapmgr5.c '
    echo oops >>checker5.c
    exits 2 make -s submit
    [ ! -e submission.tar ] || fail "it was packed"
    solve 5
    exits 0 make -s submit
    has out '^notes.txt: NOT DONE'
    exits 0 "$INSTRUCTORS" grade submission.tar
    has out '^submission: 100 of 100$'
    exits 0 make -s grade
    has out ': 100 of 100$'

    # As on another CPU.
    for object in reference/*/*.o; do
        printf '\363' | dd of="$object" bs=1 seek=18 conv=notrunc 2>/dev/null
    done
    exits 0 make -s check grade matrix ARGS='--counts 100'
    has out ': 72 of 72$'
    has out 'do not link here'
    exits 2 heaplab diff heapmgr4.c
    has err 'do not link here'
}

# Each two lines of code that follow each other in the files.
pairs() {
    awk '{ gsub(/^[ \t]+/, "") } /[;)]$/ { print previous $0; previous = $0 }' "$@" | sort -u
}

# The given stages and the starters share some of an answer's code on purpose. The rest must be nowhere.
holdsNoAnswer() {
    exits 0 heaplab kit kit
    pairs "$ROOT"/heapmgr3/*.c "$ROOT"/checker/checker3.c "$ROOT"/handout/starter/*.c >given
    pairs "$ROOT"/heapmgr[45]/*.c "$ROOT"/checker/checker[45].c "$ROOT"/electives/tailsplit/*.c | comm -23 - given >secret
    [ "$(wc -l <secret)" -gt 120 ] || fail "too little is looked for"
    # shellcheck disable=SC2046 # no name in a kit has a space
    pairs $(find kit -type f ! -name '*.o') | comm -12 - secret >found
    same "$(grep -v '^int binCount;};' found)" "" # a test heap has bins too
    for object in kit/reference/*/*.o; do
        lacks "$object" 'findFit|carve|detach|freeList|heapStart|debug_|assert|\.c'
    done
    same "$(find kit -name '*tailsplit*' -o -name tests -o -name electives)" ""
}

followsTheRubric() {
    printf 'a 0 9000\nf 0\n' >mine.trace
    rubric 's/^stages = 4 5/stages = 3/; s/Worst:3000:2000/mine.trace/'
    exits 0 heaplab kit three --rubric rubric.txt
    rubric "$STAGE_4_ONLY"
    exits 0 heaplab kit four --rubric rubric.txt
    same "$(cd four && echo ./*.c heapmgr?/*.c checker/checker?.c handout/stage*)" \
        "./checker4.c ./heapmgr4.c ./testheapmgr.c heapmgr1/heapmgr1.c heapmgr2/heapmgr2.c heapmgr3/heapmgr3.c checker/checker3.c handout/stage4.md"
    lacks four/handout/assignment.md 'heapmgr5.c'
    rm mine.trace
    enter three
    same "$(echo heapmgr?/*.c checker/checker?.c)" 'heapmgr1/heapmgr1.c heapmgr2/heapmgr2.c checker/checker?.c'
    solve 3
    examplesHold handout/stage3.md
    exits 0 heaplab grade .
    has out ': 50 of 50$'
}

handoutFollowsTheRubric() {
    rubric 's/^cost = 8/cost = 9.5/; s/^cost_zero = 12/cost_zero = 17/; s/^# course = .*/course = <b>CS 9 \& *more*/; s/^# due/due/'
    exits 0 heaplab kit kit --rubric rubric.txt
    for page in kit/handout/assignment.md kit/handout/handout.html; do
        has $page 'cost 9\.5'
        has $page 'There are 103 points'
        has $page 'none from 17 times'
        has $page '2026-03-09 23:59'
        lacks $page '<!--|open stage'
    done
    has kit/handout/handout.html '&#60;b&#62;CS 9 &#38; \*more\*'
    same "$(grep -c '<svg' kit/handout/handout.html)" "$(cat kit/handout/*.md | grep -c '^!\[')"
    lacks kit/handout/handout.html 'src=|<link|<script'
    has kit/notes.txt 'internal fragmentation'
}

# linksHold STAGES: a kit's pages lead only to what that kit holds.
linksHold() {
    sed "s/^stages = 4 5/stages = $1/" "$ROOT/handout/rubric.txt" >rubric.txt
    [ "$1" != open ] || cp "$ROOT/handout/rubric-open.txt" rubric.txt
    exits 0 heaplab kit kit --rubric rubric.txt
    find kit -name '*.md' | while read -r page; do
        lacks "$page" 'tailsplit|electives|tuned|[Gg]radescope'
        grep -oE '\]\([^)#]+' "$page" | cut -c3- | while read -r link; do
            [ -e "${page%/*}/$link" ] || fail "$page leads to $link"
        done
    done
}

lectureGivesNoAnswerAway() {
    exits 0 heaplab kit lecture --lecture
    for page in splitting coalescing fragmentation one-list bins; do
        has lecture/index.html "href=\"$page.html\""
        lacks lecture/$page.html 'findFit'
    done
    has lecture/source.html 'HeapMgr_malloc'
    has lecture/splitting.html '<title>Splitting: '

    # The commands that the index suggests leave the lecture's pages alone.
    cp -R lecture posted
    sed -n 's/^\(<pre>\)\{0,1\}heaplab view .* -o //p' lecture/index.html >suggested
    same "$(grep -c . suggested)" 6
    while read -r name; do
        exits 1 test -e "lecture/$name"
    done <suggested

    # Only --force puts source in the place of a page that had none.
    sed 's/\*list = chunk;/{}/' "$ROOT/heapmgr4/heapmgr4.c" >heapmgr4.c
    exits 2 heaplab view heapmgr4 'a 0 8' -o lecture/splitting.html
    has err 'holds no source'
    exits 2 heaplab check heapmgr4.c -o lecture/splitting.html --save bug.trace
    has err 'holds no source'
    exits 1 test -e bug.trace
    exits 0 diff -r lecture posted
    exits 0 heaplab view heapmgr4 'a 0 8' -o lecture/splitting.html --force
    has lecture/splitting.html 'findFit'
    exits 1 heaplab check heapmgr4.c -o lecture/bins.html --force
    has lecture/bins.html 'findFit'

    # A page with source may replace one with source, and a page without may replace one without.
    exits 0 heaplab view heapmgr4 'a 0 8' -o lecture/source.html
    exits 0 heaplab view heapmgr4 RandomRandom:5000:100 -o lecture/coalescing.html
    lacks lecture/coalescing.html 'findFit'
}

keepsWork() {
    mkdir kit
    echo mine >kit/heapmgr4.c
    exits 2 heaplab kit kit
    same "$(cat kit/*)" mine
}

SERVICE_KIB=786432

gradescope() {
    command -v unzip >/dev/null || skip "unzip is not installed"
    rubric 's/^# manual = style/manual = style/; s/^# due/due/; s/^# late_per_day/late_per_day/'
    exits 0 heaplab kit bundle --gradescope --rubric rubric.txt
    has err 'takes nothing off for late work'
    has err 'leaves out the rubric.s manual parts'
    mkdir autograder
    cd autograder
    unzip -q ../bundle/autograder.zip -d source
    exits 0 source/setup.sh
    same "$(find . -name 'heapmgr[45].c' -size +2k -o -name '*.tar')" ""
    [ "$(ls source/kit/build/cache)" ] || fail "the reference was not measured ahead"
    cp source/run_autograder .
    submit submission heapmgr4.c checker4.c heapmgr5.c
    exits 0 sh -c "ulimit -v $SERVICE_KIB && ./run_autograder 2>&1"
    has results/results.json '^"score": 90,'

    rm submission/*
    echo 'not an archive' >submission/lab.zip
    exits 0 sh -c './run_autograder 2>&1'
    has results/results.json '^"score": 0,'
    has results/results.json '"name": "Not graded", "score": 0, "max_score": 110, '
}

autolab() {
    rubric 's/^# manual = style/manual = style/'
    exits 0 heaplab kit bundle --autolab --rubric rubric.txt
    submit ada heapmgr4.c checker5.c
    { echo '__attribute__((constructor)) void first(void) {}'; cat "$ROOT/heapmgr5/heapmgr5.c"; } >ada/heapmgr5.c
    mkdir job
    tar -C ada -czf job/handin.c .
    cp bundle/autograde.tar job
    cp bundle/autograde-Makefile job/Makefile
    exits 0 sh -c "cd job && ulimit -v $SERVICE_KIB && make 2>&1"
    has out flagged
    tail -n 1 out >last
    has last '^\{"scores": \{.*\}, "scoreboard": \[50, '
    while read -r problem _; do
        has last "\"$problem\": "
    done <bundle/problems.txt
}

it aStudentsWholeWay
it holdsNoAnswer
it followsTheRubric
it handoutFollowsTheRubric
it linksHold '4 5'
it linksHold 3
it linksHold open
it lectureGivesNoAnswerAway
it keepsWork
it gradescope
it autolab
