#!/bin/sh
# The gradebook never guesses, and no mark changes in silence. tests/lab/gradebook.c has random classes.
. tests/lib.sh
. tests/download.sh

# refuses PATTERN ARGUMENT...: it stops, and writes nothing.
refuses() {
    pattern=$1
    shift
    exits 2 heaplab grade "$@" -o refused/
    has err "$pattern"
    [ ! -e refused ] || fail "it wrote results"
}

# finds LABELS ARGUMENT...
finds() {
    labels=$1
    shift
    exits 0 heaplab grade "$@" --dry-run -o results/
    same "$(grep -v '^  \|nothing was written' out | paste -sd' ')" "$labels"
    [ ! -e results ] || fail "a dry run wrote results"
}

# canvasRoster TITLES CELLS: Ada and Bo, with those columns after the usual ones.
canvasRoster() {
    printf '%s\n' "Student,ID,SIS User ID,$1" "Ada,1,,${2:-}" 'Bo,2,,' >roster.csv
}

twoInCanvas() {
    put ada_1_11_heapmgr4.c "$RIGHT"
    put bo_2_21_heapmgr4.c "$WRONG"
}

column() {
    sed 1d results/gradebook.csv | cut -d"${2:-,}" -f"$1" | paste -sd' '
}

flatFoldersAreClasses() {
    put mm.c "$ROOT/tests/data/mm-classic.c"
    put mdriver.c /dev/null
    put 20260101mm.c "$ROOT/tests/data/mm-explicit.c"
    put 20260102_mm.c "$ROOT/tests/data/mm-rover.c"
    finds '20260101 20260102' in --rubric "$ROOT/handout/rubric-open.txt"
    has out 'the allocator: 20260102_mm.c'
    has err 'left out.*mdriver.c, mm.c'
    finds '20260101 20260102' in/* --rubric "$ROOT/handout/rubric-open.txt"
    rm -r in
    put anon_aB3xZ_881_heapmgr4.c "$RIGHT"
    put LATE_anon_q7Rt2_882_heapmgr4.c "$RIGHT"
    finds 'anon (aB3xZ) anon (q7Rt2), late' in
    rm -r in
    packed lab_4_20260103_ada.zip "$RIGHT"
    packed lab_4_20260104_bo_b.zip "$RIGHT"
    printf 'name,student id\nA,20260103\nB,20260104\n' >roster.csv
    finds 'lab_4_20260103_ada lab_4_20260104_bo_b' in --roster roster.csv
    has out 'in the roster: B \(20260104\)'
    rm -r in
    for name in ada bo cy di ed; do
        packed $name.tgz "$RIGHT"
    done
    finds 'ada bo cy di ed' in
}

doubtStopsTheRun() {
    packed ada.zip "$RIGHT"
    packed bo.zip "$RIGHT"
    refuses 'one student.s work or a class.s.*ada.zip, bo.zip' in
    finds 'ada bo' in --students '{id}.zip'
    finds in in --students one
    refuses 'no name in in fits' in --students 'lab_{id}'
    rm -r in
    for name in ada_mm.c bo_mm.c cy_mm.c; do
        put $name "$RIGHT"
    done
    refuses 'ada_mm.c, bo_mm.c, cy_mm.c' in
    finds 'ada bo cy' in --students '{id}_*'
    rm -r in
    packed 20260309_ada.zip "$RIGHT"
    packed 20260309_bo.zip "$RIGHT"
    packed 20260310_cy.zip "$RIGHT"
    finds '20260309_ada 20260309_bo 20260310_cy' in
    rm -r in
    twoInCanvas
    put heapmgr4.c "$RIGHT"
    refuses 'no telling whose work heapmgr4.c is' in
}

oneStudentsVersionsAreNoClass() {
    for name in mm.c mm_implicit.c mm_explicit.c old/mm.c backup/mm.c; do
        put $name "$ROOT/tests/data/mm-explicit.c"
    done
    finds in in
    rm -r in
    for name in lab.zip 'lab (1).zip' lab_final.zip; do
        packed "$name" "$RIGHT"
    done
    finds in in
}

# asksForColumn TITLES CELLS REASON
asksForColumn() {
    twoInCanvas
    canvasRoster "$1" "$2"
    refuses "roster.csv:1: $3" in --roster roster.csv
    has err "^  --column '.*\\([0-9]\\)'"
}

aColumnIsRemembered() {
    twoInCanvas
    canvasRoster 'Final Exam (7),Assignment 6 (8),Assignment 6 Style (9)'
    refuses 'only a part' in --roster roster.csv --column Assignment
    grade in --roster roster.csv --column 'assignment 6'
    grade in --roster roster.csv
    same "$(column 4-6)" ',40, ,39,'
}

onlyItsOwnCellsAreReplaced() {
    twoInCanvas
    canvasRoster 'Malloc Lab (8)'
    grade in --roster roster.csv
    sed 's/^Ada,1,,40/Ada,1,,93/' results/gradebook.csv >roster.csv
    put bo_2_21_heapmgr4.c "$RIGHT"
    for _ in 1 2; do
        grade in --roster roster.csv
        same "$(column 4)" '93 40'
        has err 'Ada \(1\) holds 93, which heaplab did not write; its own mark is 40'
    done
    # The instructor goes back to heaplab's first mark for Bo, in a newer export.
    echo 'Cy,3,,' >>roster.csv
    grade in --roster roster.csv
    same "$(column 4)" '93 39 '
    grade in --roster roster.csv --replace-cells
    same "$(column 4)" '40 40 '
}

aRerunSaysWhatChanged() {
    twoInCanvas
    put ada_1_12_checker4.c "$ROOT/checker/checker4.c"
    rubric "$STAGE_4_ONLY"
    exits 0 heaplab grade in --rubric rubric.txt -o results/
    lacks out 'last run'
    edit results/graders.csv 's/^bo (2),/&45/'
    exits 0 heaplab grade in --rubric rubric.txt -o results/
    same "$(sed -n 2p out)" "  bo (2): 39 -> 45, because a grader's entries have changed"
    has results/report.html '<b>45</b> <i>overridden'

    mv in first
    put adalovelace_1_13_heapmgr4-1.c "$RIGHT"
    put bo_2_22_heapmgr4-1.c "$RIGHT"
    exits 0 heaplab grade in --rubric rubric.txt -o results/
    same "$(sed -n 2p out)" '  adalovelace (1): 50 -> 40, because checker4.c is no longer there'
    has results/report.html '<td>adalovelace \(1\)<td>50<td><b>40</b><td>checker4.c is no'
    [ ! -e 'results/feedback/ada (1).txt' ] || fail "the old name's feedback is still there"
    exits 0 heaplab grade in --rubric rubric.txt -o results/
    has out '^No mark has changed'
    has err 'adalovelace \(1\): flagged: checker4.c was in an earlier upload'
    has err 'bo \(2\): flagged: the override in graders.csv is older than the work'

    edit results/graders.csv 's/^bo (2),45,,,/&seen/'
    exits 0 heaplab grade in first --rubric rubric.txt -o results/
    has out 'adalovelace \(1\): 40 -> 50'
    lacks err flagged
}

theNewerUploadCountsOnARerun() {
    packed ada/a.tgz "$RIGHT"
    packed ada/b.tgz "$WRONG"
    touch -d 2026-01-01 in/ada/b.tgz
    grade in/ada --students one
    touch -d 2025-01-01 in/ada/a.tgz
    grade in/ada --students one
    has out 'ada: 40 -> 39, because the files that are marked have changed'
}

anOverrideNeedsNoUpload() {
    twoInCanvas
    canvasRoster 'Malloc Lab (8)'
    echo 'Cy,3,,' >>roster.csv
    grade in --roster roster.csv
    same "$(cat marks)" 'ada,40 bo,39'
    edit results/graders.csv 's/^Cy (3),/&25/'
    grade in --roster roster.csv
    same "$(column 4)" '40 39 25'
    has 'results/feedback/Cy (3).txt' '25 of 40'
    edit results/graders.csv 's/^Cy (3),25/Cy (3),/'
    grade in --roster roster.csv
    has out 'Cy \(3\): 25 -> no mark'
}

moodleInAnotherLanguage() {
    put 'Team Rot_12_assignsubmission_file/heapmgr4.c' "$RIGHT"
    put 'Team Gelb_13_assignsubmission_file/heapmgr4.c' "$WRONG"
    put 'Team Grün_14_assignsubmission_file/heapmgr4.c' "$WRONG"
    {
        echo 'ID;Vollständiger Name;Status;Gruppe;Bewertung;Bestwertung;Bewertung kann geändert werden;Zuletzt geändert (Bewertung);Feedback als Kommentar'
        printf 'Teilnehmer/in%s;;80,00;Ja;-;\n' '12;Ada;Keine Abgabe;Team Blau' '31;Bo;Zur Bewertung abgegeben;Team Rot' \
            '32;Cy;Zur Bewertung abgegeben;Team Rot' '33;Di;Zur Bewertung abgegeben - 2 Tage später;Team Gelb' '34;Ed;Entwurf (nicht abgegeben);Team Grün'
    } >roster.csv
    MORE='late_per_day = 10'
    grade in --roster roster.csv
    same "$(grep ^Teil results/gradebook.csv | cut -d';' -f5 | paste -sd,)" ',80,80,,78'
    has results/gradebook.csv '^Teilnehmer/in31;.*;-;"?<pre>'
    has err 'waiting for a grader: Team Gelb \(13\): days late'
    has err 'Team Grün \(14\): flagged: Moodle.s status is "Entwurf'
    has results/report.html '</b> <i>unfinished'
    lacks err 'late_per_day'

    # A later export holds heaplab's own feedback, which has semicolons and line breaks.
    cp results/gradebook.csv again.csv
    grade in --roster again.csv
    cmp again.csv results/gradebook.csv
    lacks err 'did not write|late_per_day'
    exits 0 heaplab grade in --rubric rubric.txt --dry-run
    has err 'late_per_day, but nothing says when the work came for 3 submissions'
}

aGroupsNumberIsNobodysId() {
    put 'Team Red_12_assignsubmission_file/heapmgr4.c' "$RIGHT"
    put 'Team Blue_31_assignsubmission_file/heapmgr4.c' "$WRONG"
    printf '%s\n' 'Identifier,Full name,Group,Grade,Maximum Grade,Feedback comments' \
        'Participant 12,Ada,Team Blue,,80,' 'Participant 31,Bo,Team Red,,80,' 'Participant 40,Cy,Team Blue,,80,' >roster.csv
    mkdir results
    printf 'student,override\nAda (12),5\n' >results/graders.csv
    grade in --roster roster.csv
    has err 'graders.csv:2: no submission is by "Ada \(12\)"'
    cp results/gradebook.csv again.csv
    grade in --roster again.csv
    same "$(grep ^Participant results/gradebook.csv | cut -d, -f4 | paste -sd' ')" '78 80 78'
    lacks err 'did not write'

    rm results/graders.csv
    cut -d, -f1,2,4- roster.csv >groupless.csv
    grade in --roster groupless.csv
    cmp groupless.csv results/gradebook.csv
}

aSlipInTheCommandIsCaught() {
    twoInCanvas
    canvasRoster 'Malloc Lab (8)'
    grade in --roster roster.csv
    exits 2 heaplab grade in --roster roster.csv -o results/
    has err 'was marked with --rubric rubric.txt'

    changed 's/^Ada,1,,/&35/' roster.csv >newer.csv
    grade in --roster newer.csv
    grade in --roster roster.csv
    has err "ada \(1\): flagged: .* an earlier roster had someone's 35 there"

    edit roster.csv '1aPoints Possible,,,80'
    edit results/graders.csv 's/^bo (2),/&85/'
    grade in --roster roster.csv
    has out 'ada \(1\): 40 -> 80, because its cell in the gradebook is scaled'
    has err "bo \(2\): flagged: the override is more than the rubric's 40"
}

aLaterLooseFileIsPointedOut() {
    put 101_heapmgr4.c "$WRONG"
    put 101_heapmgr4_v2.c "$RIGHT"
    put 102_heapmgr4.c "$RIGHT"
    touch -d 2026-01-01 in/101_heapmgr4.c
    grade in --students '{id}_*'
    has err '101: flagged: .*heapmgr4_v2.c" may be the one'
}

aMatchByNameIsListed() {
    put 'Ada Lovelace/heapmgr4.c' "$RIGHT"
    put bo/heapmgr4.c "$RIGHT"
    printf 'name,login\n"Lovelace, Ada",al7\nBo B,bo\n' >roster.csv
    finds 'Ada Lovelace bo' in --roster roster.csv
    same "$(grep -c 'by name alone' err)" 1
    has err 'Ada Lovelace: taken for Lovelace, Ada \(al7\), by name alone'
}

# tests/data/released/ holds a folder that an earlier release wrote, and what a grader entered there.
storedResultsOpenWhole() {
    stored=$ROOT/tests/data/released/canvas
    cp -R "$stored/results" .
    put adabyron_1_11_heapmgr4.c "$RIGHT"
    put bo_2_21_heapmgr4.c "$WRONG"
    exits 0 heaplab grade in --rubric "$stored/rubric.txt" --roster "$stored/roster.csv" -o results/
    has out '^No mark has changed'
    cmp results/gradebook.csv "$stored/results/gradebook.csv"
    cmp results/graders.csv "$stored/results/graders.csv"
    cmp results/seed.txt "$stored/results/seed.txt"
    has 'results/feedback/adabyron (1).txt' 'Well laid out'
}

aSharpSignIsKept() {
    rubric 's/^# course = .*/course = C# and C  # a comment/; s/^# assigned = .*/assigned = in #general/; s/^edges = 6 */edges = 6/'
    exits 0 heaplab kit kit --rubric rubric.txt
    has kit/handout/handout.html 'C# and C</'
    has err 'rubric.txt:[0-9]+: "#general" is read as a comment'
}

it flatFoldersAreClasses
it doubtStopsTheRun
it oneStudentsVersionsAreNoClass
it asksForColumn 'Quiz (7),Final Exam (8)' 5, 'no column is plainly'
it asksForColumn 'Malloc Lab Checkpoint (8)' '' 'no column is plainly'
it asksForColumn 'Malloc Lab Checkpoint (7),Malloc Lab (8)' , 'more than one column'
it asksForColumn 'Malloc Lab (8)' 93 'the column "Malloc Lab \(8\)" already holds marks'
it aColumnIsRemembered
it onlyItsOwnCellsAreReplaced
it aRerunSaysWhatChanged
it theNewerUploadCountsOnARerun
it anOverrideNeedsNoUpload
it moodleInAnotherLanguage
it aGroupsNumberIsNobodysId
it aSlipInTheCommandIsCaught
it aLaterLooseFileIsPointedOut
it aMatchByNameIsListed
it storedResultsOpenWhole
it aSharpSignIsKept
