#!/bin/sh
# heaplab grade: what earns what, and submissions as they really come.
. tests/lib.sh

gradeAll() {
    rubric "$STAGE_4_ONLY"
    exits 0 heaplab grade class/* --rubric rubric.txt -o results/
    cp results/marks.csv marks
}

# student NAME FILE SED-SCRIPT: the reference's stage 4, with one file changed.
student() {
    submit "class/$1" heapmgr4.c checker4.c
    edit "class/$1/$2" "$3"
}

ANSWER='/^int Checker_isValid/,/^}/s/return checkMemory/return'

# Columns: total, max, correctness, edges, checker, memory, cost.
marksFollowTheRubric() {
    student edge heapmgr4.c 's/if (block == NULL)/if (0)/'
    student unmerged heapmgr4.c 's/if (isFree(prev))/if (0)/'
    student endless heapmgr4.c 's/c != NULL; c = Chunk_getNextInList(c))/c != NULL;)/'
    student typo heapmgr4.c 's/return chunk;/return chunk/'
    student greedy heapmgr4.c 's/MIN_GROWTH = 512/MIN_GROWTH = 400000/'
    student slow heapmgr4.c 's/^    release(chunk);/for (volatile int i = 0; i < 3000; i++) {} &/'
    student inAssert heapmgr4.c 's/^    detach(chunk);/assert((detach(chunk), 1));/'
    student yes checker4.c "$ANSWER 1 || checkMemory/"
    student no checker4.c "$ANSWER 0 \&\& checkMemory/"
    student partial checker4.c 's/ && checkSameChunks(&heap)//'
    student leaky heapmgr4.c ''
    bump class/leaky/heapmgr4.c
    student padded heapmgr4.c ''
    changed 's/= 8192/= 8 << 20/' "$ROOT/heapmgr2/heapmgr2.c" >class/padded/heapmgr4.c
    student comment checker4.c '1i/* Called by HeapMgr_malloc, with no_sanitize. */'
    student copied heapmgr4.c ''
    cp "$ROOT/heapmgr3/heapmgr3.c" class/copied/heapmgr4.c
    gradeAll
    has marks '^edge,49,50,20,5,10,6,8,heapmgr4.c: wrong for free\(NULL\)$'
    has marks '^unmerged,21,50,5,6,10,0,0,'
    has marks '^endless,[0-9.]+,50,[0-9]+,[0-6],10,0,0,.*never returns'
    has marks '^typo,10,50,0,0,10,0,0,'
    has marks '^greedy,[0-9.]+,50,20,6,10,0,'
    has marks '^slow,42,50,20,6,10,6,0,'
    has marks '^inAssert,10,50,0,0,10,0,0,'
    has marks '^yes,40,50,20,6,0,6,8,'
    has marks '^no,40,50,20,6,0,6,8,'
    has marks '^partial,48.46,'
    has marks '^leaky,10,50,0,0,10,0,0,.*never reused'
    has marks '^padded,10,'
    has marks '^comment,50,'
    has marks '^copied,10,'
    has results/feedback/typo.txt 'heapmgr4.c:[0-9]+:[0-9]+: error'
    has results/feedback/slow.txt 'heaplab profile heapmgr4.c [A-Z]'

    # The command in the feedback does reproduce the failure.
    command=$(sed -n 's/^ *see it: *//p' results/feedback/unmerged.txt | head -n 1)
    cd class/unmerged
    eval "exits 1 $command"
    has out 'invariant 3'
}

submissionsAsTheyCome() {
    submit 'class/Zoë van Dijk/lab 3/src' heapmgr4.c checker4.c
    submit class/windows heapmgr4.c checker4.c
    { printf '\357\273\277'; changed 's/$/\r/; s/"chunk4.h"/"Chunk4.H"/' "$ROOT/heapmgr4/heapmgr4.c"; } >class/windows/HeapMgr4.C
    rm class/windows/heapmgr4.c
    echo '#error edited' | tee class/windows/checker4.h class/windows/chunk4.c class/windows/heapmgr4.o >class/windows/._checker4.c
    submit class/twice/a heapmgr4.c checker4.c
    submit class/twice/b heapmgr4.c checker4.c
    echo '/* later */' >>class/twice/b/heapmgr4.c
    submit class/misnamed checker4.c
    cp "$ROOT/heapmgr4/heapmgr4.c" 'class/misnamed/heapmgr4 (1).c'
    mkdir class/empty class/pipe class/upload "class/=SUM(1,2) <b>$(printf '\033')"
    mkfifo class/pipe/heapmgr4.c
    tar -C 'class/Zoë van Dijk' -cf class/packed.tar .
    cp class/packed.tar class/upload/submission.tar
    head -c 2000 class/packed.tar >class/cut.tar
    find class | sort >before

    gradeAll
    for name in 'Zoë van Dijk' windows packed upload misnamed; do
        has marks "^$name,50,"
    done
    has marks '^twice,,'
    has results/feedback/twice.txt 'ambiguous: "a/heapmgr4.c" and "b/heapmgr4.c" differ'
    has results/feedback/misnamed.txt 'files used: heapmgr4 \(1\).c'
    has results/feedback/pipe.txt 'not a plain file'
    has results/feedback/cut.txt 'cut.tar is (cut short|damaged)'
    has marks '^empty,0,'
    has marks "^\"'=SUM\(1,2\) <b>.x1b\",0,"
    lacks results/report.html '2\) <b>'
    find class | sort | diff before -
}

resumesAndKeepsEdits() {
    for name in a b c d e f; do
        submit class/$name heapmgr4.c
    done
    rubric "$STAGE_4_ONLY"
    heaplab grade class/* --rubric rubric.txt -o results/ --jobs 1 &
    while [ ! -e results/feedback/b.txt ]; do
        kill -0 $!
        sleep 0.1
    done
    kill -KILL $!
    cp results/feedback/a.txt first
    echo 'See me after class.' >>results/feedback/b.txt
    gradeAll
    has err 'kept [2-5] results'
    same "$(grep -c ',40,50,' marks)" 6
    cmp first results/feedback/a.txt

    submit class/b checker4.c
    gradeAll
    has err 'kept 5 results'
    has marks '^b,50,'
    has results/feedback/b.txt 'See me'
    has results/feedback/b.txt.new '^b: 50 of 50'

    exits 2 heaplab grade class/a --rubric rubric.txt -o results/
    cmp marks results/marks.csv
}

otherRubrics() {
    submit ada heapmgr3.c checker3.c
    printf 'a 0 9000\nr 0 100\nf 0\n' >mine.trace
    rubric 's/^stages = 4 5/STAGES = 3/; s/^cost_by = steps/cost_by = time/; s/^cost_full = 3/cost_full = 500/; s/^cost_zero = 12/cost_zero = 900/
s/^edges = 6/edges = 0.25/; s/Worst:3000:2000/mine.trace/; s/^seed = 1/seed = 9/; s/$/\r/'
    exits 0 heaplab grade ada --rubric rubric.txt
    has out '^ada: 44.25 of 44.25'
    has out '^3 +mine.trace'
    has out '^3 +FifoRandom:4000:500:9 '
}

serviceFormats() {
    command -v node >/dev/null || skip "node, which parses the JSON, is not installed"
    student ada checker4.c '1i#error "quotes", \\ and </script>'
    rubric "$STAGE_4_ONLY"
    exits 0 heaplab grade class/ada --rubric rubric.txt --format gradescope -o results.json
    same "$(node -p 'r = require("./results.json"); [r.score, r.tests.length, r.tests[2].status,
        r.tests[2].output.includes("</script>"), r.leaderboard[1].value].join()')" 40,5,failed,true,100
    exits 0 heaplab grade class/ada --rubric rubric.txt --format autolab
    same "$(tail -n 1 out)" '{"scores": {"correctness4": 20, "edges4": 6, "checker4": 0, "memory4": 6, "cost4": 8}, "scoreboard": [40, 100.0, 100.0]}'
}

secretSeedIsKept() {
    student ada heapmgr4.c 's/MIN_GROWTH = 512/MIN_GROWTH = 60000/'
    student bob checker4.c 's/ && checkSameChunks(&heap)//'
    rubric "$STAGE_4_ONLY"
    exits 2 heaplab grade class/* --rubric rubric.txt --seed secret
    has err 'needs -o FOLDER/'
    exits 0 heaplab grade class/* --rubric rubric.txt -o results/ --seed secret
    seed=$(cat results/seed.txt)
    [ "$seed" -gt 1 ] || fail "the seed is $seed"
    same "$(grep -rl "$seed" results)" results/seed.txt
    cp results/marks.csv first
    gradeAll
    has err 'kept 2 results'
    exits 0 heaplab grade class/* --rubric rubric.txt --seed "$seed" --format csv
    cmp out first
    exits 2 heaplab grade class/* --rubric rubric.txt -o results/ --seed 1
    same "$(cat results/seed.txt)" "$seed"
}

# tests/data/released/ holds what the first release wrote.
releasedResultsOpen() {
    cp -R "$ROOT/tests/data/released/results" .
    student ada heapmgr4.c 's/if (block == NULL)/if (0)/'
    student bob checker4.c 's/ && checkSameChunks(&heap)//'
    echo 'Well done.' >>results/feedback/bob.txt
    exits 0 heaplab grade class/* --rubric "$ROOT/tests/data/released/rubric.txt" -o results/
    cmp results/marks.csv "$ROOT/tests/data/released/results/marks.csv"
    has results/feedback/bob.txt 'Well done'
}

it secretSeedIsKept
it releasedResultsOpen
it marksFollowTheRubric
it submissionsAsTheyCome
it resumesAndKeepsEdits
it otherRubrics
it serviceFormats
