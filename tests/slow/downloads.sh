#!/bin/sh
# From each system's download to its gradebook.
. tests/lib.sh
. tests/download.sh

# gives MARKS [OPTION...]: the same from the folder, from an archive of it, and from its files.
gives() {
    expected=$1
    shift
    tar -czf download in
    grade in/* "$@"
    same "$(tr ' ' '\n' <marks | sort)" "$(echo "$expected" | tr ' ' '\n' | sort)"
    grade in "$@"
    same "$(cat marks)" "$expected"
    grade download "$@"
    same "$(cat marks)" "$expected"
}

canvas() {
    put lovelaceada_101_9001_heapmgr4.c "$WRONG"
    put lovelaceada_101_10002_heapmgr4-1.c "$RIGHT"
    echo 'Most time goes to <findFit>.' >in/lovelaceada_101_9002_notes.txt
    packed van_dijkzo_LATE_102_9003_lab_3_1.tgz "$WRONG"
    put stranger_999_9004_heapmgr4.c "$RIGHT"
    echo 'See my repository.' >in/turingalan_103_text.html
    cat >roster.csv <<'END'
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),Malloc Lab (8),Exam (9),Current Score
,,,,,,Manual Posting,,
    Points Possible,,,,,5.00,80.00,100.00,(read only)
"Lovelace, Ada",101,102,ada,A,5.00,,,1
"van Dijk, Zoë",102,,zoe,A,4.00,,,1
"Turing, Alan",103,,alan,A,,,,1
"Stranger",104,,other,A,,,,1
END
    gives 'lovelaceada,40 stranger,40 turingalan, van_dijkzo,39' --roster roster.csv
    sed '4s/5.00,/&80/; 5s/4.00,/&78/; s/"Stranger"/Stranger/' roster.csv | diff - results/gradebook.csv
    has err 'not graded: turingalan \(103\): none of'
    has err 'stranger is not in the roster'
    has err 'handed in nothing: Stranger \(104\)'
    has 'results/feedback/lovelaceada (101).txt' 'files used: lovelaceada_101_10002_heapmgr4-1.c'
    has results/report.html 'goes to &#60;findFit'
    cmp 'results/sources/lovelaceada_(101)/notes.txt' in/*notes.txt
    has err 'heapmgr4.c: the reference, lovelaceada \(101\), stranger \(999\)$'

    MORE='late_per_day = 10'
    grade in --roster roster.csv
    has err 'waiting for a grader: van_dijkzo \(102\): days late'
    has results/gradebook.csv 'zoe,A,4.00,,'
}

moodle() {
    put 'Zoë Dijk_11_assignsubmission_file_/heapmgr4.c' "$RIGHT"
    put 'Zoë Dijk_11_assignsubmission_onlinetext_/onlinetext.html' /dev/null
    packed 'ada Lovelace_12_assignsubmission_file/lab.tar.gz' "$WRONG"
    put 'ada Lovelace_13_assignsubmission_file_heapmgr4.c' "$ROOT/handout/starter/heapmgr4.c"
    printf '\357\273\277Identifier,"Full name",Grade,"Maximum Grade","Feedback comments"\n' >roster.csv
    printf '"Participant %s",Someone,,40.00,\n' 11 12 13 >>roster.csv
    gives 'ada Lovelace,39 ada Lovelace,0 Zoë Dijk,40' --roster roster.csv
    has results/gradebook.csv '^Participant 12,Someone,39,40.00,.*free\(NULL\)'
    has results/marks.csv ',heapmgr4.c: is not attempted,13$'
    has results/report.html '2 marked, 1 not attempted'
}

blackboard() {
    put Lab_3_a_l_attempt_2026-03-09-14-05-59_heapmgr4.c "$RIGHT"
    packed Lab_3_a_l_attempt_2026-03-11-00-00-01_lab.tgz "$WRONG"
    echo 'Name: Ada Lovelace (a_l)' | tee in/Lab_3_a_l_attempt_2026-03-11-00-00-01.txt >in/Lab_3_a_l_attempt_2026-03-09-14-05-59.txt
    put Lab_3_bob_attempt_2026-03-09-14-05-59_heapmgr4.c "$RIGHT"
    printf '"%s"\t"%s"\t"%s"\t"%s"\r\n' 'Last Name' Username Availability 'Lab 3 [Total Pts: 40 Score] |55' L a_l Yes '' B bob Yes '' |
        iconv -t UTF-16 >roster.xls
    MORE='due = "2026-03-09 23:59"\nlate_per_day = 10'
    gives 'Ada Lovelace,31.2 bob,40' --roster roster.xls --column 'Lab 3'
    has results/gradebook.csv 'a_l.Yes.31.2'
    has 'results/feedback/Ada Lovelace (a_l).txt' '2 days late, which costs 7.8 points'
}

gradescope() {
    put submission_1/heapmgr4.c "$RIGHT"
    packed submission_2/lab.zip "$WRONG"
    cat >in/submission_metadata.yml <<'END'
---
submission_1:
  :submitters:
  - :name: Ada O'Neil
    :sid: '007'
    :email: ada@example.edu
  - :name: 'Bob: B'
    :sid:
    :email: bob@example.edu
  :created_at: 2026-03-09 19:30:00.123 -05:00
  :history:
  - :submitters:
    - :name: Earlier Partner
submission_2:
  :submitters:
  - :name: Zoë
    :sid: '9'
  :created_at: 2026-03-09 23:00:00.000000000 Z
END
    printf 'Marks for the lab\nNom;Student ID;E-mail;Mark\nO\222Neil;7;;\nB;8;BOB@example.edu;\nZo\353;9;;\n' | sed 's/Nom/Name/' >roster.csv
    MORE='due = 2026-03-09 23:59 Z\nlate_per_day = 1'
    gives "Ada O'Neil & Bob: B,39.6 Zoë,39" --roster roster.csv
    same "$(sed 1,2d results/gradebook.csv | paste -sd' ')" "O’Neil;7;;39,6 B;8;BOB@example.edu;39,6 Zoë;9;;39"
}

classroom() {
    put malloc-lab-ada-l/heapmgr4.c "$ROOT/handout/starter/heapmgr4.c"
    put malloc-lab-ada-l/src/heapmgr4.c "$RIGHT"
    put malloc-lab-jsmith/heapmgr4.c "$WRONG"
    put malloc-lab-jsmith/.git/heapmgr4.c /dev/null
    put starter-code/heapmgr4.c "$ROOT/handout/starter/heapmgr4.c"
    printf 'name,github_username\nAda,Ada-L\nJo Smith,jsmith\nJay Smith,jsmith\n' >roster.csv
    gives 'malloc-lab-ada-l,40 malloc-lab-jsmith,39 starter-code,0' --roster roster.csv
    same "$(paste -sd' ' results/gradebook.csv)" 'name,github_username,heaplab Ada,Ada-L,40 Jo Smith,jsmith, Jay Smith,jsmith,'
    has err 'jsmith could be more than one'
}

theLatestArchiveCounts() {
    packed ada/b.tgz "$WRONG"
    packed ada/a.tgz "$RIGHT"
    touch -d 2026-01-01 in/ada/b.tgz
    echo 'int x;' >in/ada/scratch.c
    grade in/ada
    same "$(cat marks)" ada,40
    has results/feedback/ada.txt '"a.tgz/.*heapmgr4.c" is used, and not "b.tgz'
}

theMeantFileCounts() {
    printf 'int main(void) { return 0; }\n' >driver.c
    put ada_1_11_heapmgr4.c "$RIGHT"
    put ada_1_12_test_heapmgr4.c driver.c
    put bo_2_21_heapmgr4.c "$RIGHT"
    put bo_2_22_heapmgr4_old.c "$WRONG"
    put cy_3_31_heapmgr4.c "$RIGHT"
    put cy_3_32_heapmgr4-1.c "$ROOT/handout/starter/heapmgr4.c"
    put di_4_41_heapmgr_4.c "$RIGHT"
    put ed_5_51_heapmgr.c "$RIGHT"
    put fay_6_61_heapmgr4.c "$WRONG"
    put 'fay_6_62_heapmgr4 (2).c' "$RIGHT"
    grade in
    same "$(cat marks)" 'ada,40 bo,40 cy,40 di,40 ed, fay,40'
    same "$(grep -c 'may be the one' err)" 1
    has err 'bo \(2\): .*heapmgr4_old.c" may be the one'
    has err 'ed \(5\): heapmgr4.c is missing, but there is "ed_5_51_heapmgr.c"'
}

aHeaderMayLieElsewhere() {
    mutate heapmgr4/heapmgr4.c 's/^enum { MIN_GROWTH.*/#include "config.h"/'
    echo 'enum { MIN_GROWTH = 512 };' >config.h
    put ada/src/heapmgr4.c heapmgr4.c
    put ada/include/config.h config.h
    grade in/ada
    same "$(cat marks)" ada,40
}

aNumberFromElsewhereProvesNothing() {
    put 'Alice Martin_2_assignsubmission_file/heapmgr4.c' "$WRONG"
    printf 'id,name,Exam (100),Grade\n1,Alice B. Martin,,\n2,Tom Martin,,\n' >roster.csv
    grade in --roster roster.csv
    cmp roster.csv results/gradebook.csv
    has err 'Alice Martin could be more than one'
    has err 'the column "Grade"'
}

otherMarksAreLeftAlone() {
    put ada_1_11_heapmgr4.c "$RIGHT"
    put bo_2_21_heapmgr4.c "$RIGHT"
    printf '%s\n' 'Student,ID,SIS User ID,Quiz: Stack and Heap (11),Assignment 6 (12)' \
        'Points Possible,,,5,"1,000.00"' 'Ada,1,,4,' 'Bo,2,,3,EX' >roster.csv
    grade in --roster roster.csv --column 'Assignment 6'
    same "$(sed 1,2d results/gradebook.csv | paste -sd' ')" 'Ada,1,,4,1000 Bo,2,,3,EX'
}

namesakesAreToldApart() {
    put submission_1/heapmgr4.c "$RIGHT"
    put submission_2/heapmgr4.c "$WRONG"
    printf 'submission_%s:\n  :submitters:\n  - :name: "Ed \\xC9vans"\n    :email: %s\n  :created_at: &1 2026-03-10 12:00:00 Z\n' \
        1 e1@example.edu 2 e2@example.edu >in/submission_metadata.yml
    mkdir results
    printf 'student,Extensions,correctness\nEd Évans (e2@example.edu),1,7\n' >results/graders.csv
    MORE='due = 2026-03-09 23:59 Z\nlate_per_day = 10'
    grade in
    same "$(cat marks)" 'Ed Évans,36 Ed Évans,39'
    has err 'graders.csv:2: "7" is ignored'
}

gradersEntriesSurvive() {
    put ada/heapmgr4.c "$RIGHT"
    put Zoë/heapmgr4.c "$WRONG"
    put bob/heapmgr4.pdf /dev/null
    MORE='manual = “style”\nlate_per_day = 10'
    rubric "s/^version = 1/$MORE/"
    exits 2 heaplab grade in --rubric rubric.txt
    has err 'rubric.txt:4: write a name and its points'
    MORE='manual\xc2\xa0= “code style\xc2\xa010” # a comment\nlate_per_day = 10'
    grade in
    has results/feedback/ada.txt '40 of 50 so far'
    printf 'student;code style;override;days late;extension;comment;edges4;mine\r\nada;7,5;;3;1;"Good;\nwork";;x\r\nZo\353;10;;;;;6;\r\nbob;;12;;;;;\r\n' >results/graders.csv
    cp results/graders.csv entered
    grade in --force
    same "$(cat marks)" 'ada,38 bob,12 Zoë,50'
    has results/feedback/ada.txt '^  work$'
    has results/feedback/Zoë.txt 'set by the grader, in place of 5'
    cmp entered results/graders.csv
    put cy/heapmgr4.c "$RIGHT"
    grade in
    same "$(cat marks)" 'ada,38 bob,12 cy,40 Zoë,50'
    has results/graders.csv '^work";;x'
    edit results/graders.csv 's/7,5/11/'
    exits 2 heaplab grade in --rubric rubric.txt -o results/
    has err 'graders.csv:2: code style must be a number from 0 to 10; not "11"'
}

copiesAreFlagged() {
    put ada/heapmgr4.c "$WRONG"
    changed 's/\bspare\b/left/g; s/^ *//; s|/\* .*\*/|/* mine */|' "$WRONG" >disguised.c
    put bob/heapmgr4.c disguised.c
    put cy/heapmgr4.c "$ROOT/electives/tailsplit/tailsplit.c"
    put di/heapmgr4.c "$ROOT/handout/starter/heapmgr4.c"
    put ed/heapmgr4.c "$ROOT/handout/starter/heapmgr4.c"
    grade in
    same "$(grep '<li>heapmgr4.c' results/report.html | sed 's/.*<li>//')" 'heapmgr4.c: ada, bob'
}

# The assembler fails for one student alone, as on a disk that has just filled. Another only says so.
aFullDiskIsNotZero() {
    put ada/heapmgr4.c "$RIGHT"
    { echo 'int fillsTheDisk;'; cat "$RIGHT"; } >full.c
    put bob/heapmgr4.c full.c
    { echo '#error No space left on device'; cat "$RIGHT"; } >says.c
    put cy/heapmgr4.c says.c
    mkdir bin
    cat >bin/full-cc <<END
#!/bin/sh
! grep -qs fillsTheDisk file0.c || { echo 'as: No space left on device' >&2; exit 1; }
exec $(command -v "$CC") "\$@"
END
    chmod +x bin/full-cc
    CC=$PWD/bin/full-cc grade in
    same "$(cat marks)" 'ada,40 bob, cy,0'
    has err 'not graded: bob: the compiler failed: No space'
    exits 2 env CC=absent heaplab grade in --format csv
    same "$(cat out)" ""
}

it canvas
it moodle
it blackboard
it gradescope
it classroom
it theLatestArchiveCounts
it theMeantFileCounts
it aHeaderMayLieElsewhere
it aNumberFromElsewhereProvesNothing
it otherMarksAreLeftAlone
it namesakesAreToldApart
it gradersEntriesSurvive
it copiesAreFlagged
it aFullDiskIsNotZero
