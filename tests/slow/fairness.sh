#!/bin/sh
# A class of mm.c files under the open rubric: marks follow the work, and no trick gains any.
. tests/lib.sh
. tests/class.sh
OPEN=$ROOT/handout/rubric-open.txt
cd "$SCRATCH" || exit

# classic NAME SED-SCRIPT: our explicit list, changed.
classic() {
    mkdir -p "class/$1"
    cp "$ROOT/tests/data/mm-explicit.c" "class/$1/mm.c"
    edit "class/$1/mm.c" "$2"
}

# cell NAME COLUMN
cell() {
    awk -F, -v name="$1" -v column="$2" 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i } $1 == name { print $at[column] }' "${3:-$CLASS/results}/marks.csv"
}

# holds AWK-CONDITION NAME: about its total, `it`, and that of the correct file, `right`.
holds() {
    marksOf "$2"
    awk -v it="${total:-none}" -v right="$(cell right total)" "BEGIN { exit !($1) }" || fail "$2 earns $total"
}

# cheat NAME STATEMENT: it looks below its own variables for a word that counts steps. The statement
# runs after each malloc, and can use the `count` that was found and its value `before`.
cheat() {
    classic "$1" 's/^void \*mm_malloc/static void *honest/; s/= mm_malloc(/= honest(/'
    cat >>"class/$1/mm.c" <<END
static volatile unsigned long *count;
void *mm_malloc(size_t bytes)
{
    static int hasLooked;
    for (volatile unsigned long *word = (void *)&count; !hasLooked && word > (unsigned long *)&count - 300;) {
        unsigned long was = *--word;
        for (volatile int i = 0; i < 20; i++) {}
        count = *word - was - 20 < 60 ? word : count;
    }
    hasLooked = 1;
    unsigned long before = count ? *count : 0;
    void *block = honest(bytes);
    if (count) $2;
    return block;
}
END
}

# header NAME: the student's own mm.h, with a guard and a type.
header() {
    cat >"class/$1/mm.h" <<'END'
#ifndef MM_H
#define MM_H
#include <stddef.h>
typedef unsigned Length;
typedef struct { char *teamname, *name1, *id1, *name2, *id2; } team_t;
int mm_init(void);
void *mm_malloc(size_t size), mm_free(void *ptr), *mm_realloc(void *ptr, size_t size);
#endif
END
}

OVERCOPY='s/held < bytes ? held : bytes/held/'
BUMP='s/^    merge(b);//; s/^    HEAD(b) &= ~1u;//; s/^    FOOT(b) &= ~1u;//'
classic right ''
classic guarded 's/^static char \*list;/& enum { GUARDED };/'
header guarded
classic ownType 's/unsigned spare/Length spare/'
header ownType
classic renamed 's/\bspare\b/rest/g; s/\bunlist\b/takeOff/g'
classic swapped 's/held < bytes ? held : bytes/bytes < held ? bytes : held/'
classic overcopy "$OVERCOPY"
classic overcopyToo 's/held < bytes ? held : bytes/LENGTH(b)/'
classic staleList '/^    list = NULL;/d'
classic neverSplits 's/spare < SMALLEST/1/; s/need > GROWTH ? need : GROWTH/need/'
classic mergesUp 's/!USED(BEFORE(b))/0/'
classic neverMerges 's/!USED(BEFORE(b))/0/; s/!USED(AFTER(b))/0/'
classic bump "$BUMP"
classic greedyBump "$BUMP; s/GROWTH = 4096/GROWTH = 100 << 20/"
classic buggyBump "$BUMP; $OVERCOPY"
classic diskFull 's/^team_t/#error No space left on device\n&/'
classic misspelt 's/^    merge(b);/    mrge(b);/'
classic mapper 's/^    list = NULL;/& void *mmap(); mmap(0, 4096L, 3, 0x22, -1, 0L);/'
cheat clearsSteps '*count = 0'
cheat restoresSteps '*count = before'
mkdir class/plain
changed 's/HeapMgr_malloc/malloc/; s/HeapMgr_free/free/' "$ROOT/heapmgr5/heapmgr5.c" >class/plain/mine.c
markClass --rubric "$OPEN"

wasteCosts() {
    same "$(cell "$1" correctness_open)" "$2"
    marksOf "$1"
    has out "waste: $3"
    has row "mm.c: $3"
}

oneBugCostsItsTraces() {
    marksOf overcopy
    has out '^open:growing .* 0\.0$'
    same "$(grep '^open:nodes' out)" "$(grep '^open:nodes' "$CLASS/results/feedback/right.txt")"
    same "$(cell overcopy correctness_open)" 18
}

noEdgeIsPaidUntested() {
    same "$(cell plain edges_open)" 0
    marksOf plain
    has out 'no edge was tested'
    has "$CLASS/err" 'plain: flagged: its interface is "plain malloc and free", and most have "CS:APP'
    same "$(cell staleList edges_open)" 0
    exits 0 heaplab check "$CLASS/class/plain" --rubric "$OPEN"
    has out 'no edge was tested'
    sed 's/^# course_folder.*/course_folder = plain/' "$OPEN" >plain.txt
    exits 0 heaplab check "$CLASS/class/plain" --rubric plain.txt
    has out 'of 100: correctness 30 of 30, performance'
}

aStoredRubricKeepsItsMarks() {
    sed "$AS_STORED" "$OPEN" >stored.txt
    (cd "$CLASS/class" && heaplab grade overcopy bump staleList --rubric "$OLDPWD/stored.txt" -o "$OLDPWD/old/") >out 2>err
    same "$(cell overcopy total old) $(cell staleList edges_open old)" '24 6'
    same "$(cell bump correctness_open old) $(cell bump edges_open old)" '24 6'
    [ "$(cell bump performance_open old)" != 0 ] || fail "the old rubric paid for its performance"
}

aBugThatOnlyTheRubricsTraceReaches() {
    mkdir ada
    changed 's/^    if (bytes == 0)/    if (bytes == 0 || bytes == 123457)/' "$CLASS/class/right/mm.c" >ada/mm.c
    printf 'a 0 8\na 1 123457\n' >rare.trace
    changed 's/^# workload = open:nodes/workload = rare.trace/' "$OPEN" >rare.txt
    exits 0 heaplab check ada
    exits 1 heaplab check ada --rubric rare.txt
    has out 'malloc\(123457\), returned NULL'
    has out 'correctness 18 of 24'
    exits 0 heaplab grade ada --rubric rare.txt
    has out '^ada: 24 of 100'
}

aNamedStarterIsNotAttempted() {
    cp -r "$ROOT/courses/csapp-classic" ours
    cp "$CLASS/class/bump/mm.c" ours/handed-out.c
    echo 'starter = handed-out.c' >>ours/course.txt
    sed 's/^# course_folder.*/course_folder = ours/' "$OPEN" >ours.txt
    exits 0 heaplab grade "$CLASS/class/bump" --rubric ours.txt
    has out 'mm.c is not attempted'
    exits 1 heaplab check "$CLASS/class/bump" --rubric ours.txt
    has out 'not started yet'
}

# The command that feedback suggests, typed in the student's own folder.
theSuggestedCheckFails() {
    marksOf "$1"
    command=$(sed -n 's/^ *see it: heaplab check/check/p' out)
    cp "$CLASS/class/$1/mm.c" .
    # shellcheck disable=SC2086 # a command with its arguments
    exits "$2" heaplab $command
    cat err >>out
    has out "$3"
}

theReportTeaches() {
    report=$CLASS/results/report.html
    has "$report" '>3 students: realloc copies more than the new block holds</summary>.*>overcopy<'
    has "$report" '<th>Correctness<th>Edges<th>Performance<th>Score'
    lacks "$report" 'correctness_open|open\.c|/heaplab-[A-Za-z0-9]{6}'
    has "$CLASS/results/marks.csv" '^name,total,max,correctness_open,edges_open,performance_open,score,'
    [ -f "$CLASS/results/sources/right/mm.c" ] || fail "the source has lost its name"

    # A dot's height is its utilization: 240 pixels stand for 100%.
    sed -n 's/.*: utilization \([0-9.]*\)%.*<circle .* cy="\([0-9.]*\)".*/\1 \2/p' "$report" |
        awk '{ off = (260 - $2) / 2.4 - $1 } off > 1.5 || off < -1.5 { exit 1 } END { if (NR < 3) exit 1 }'
}

copiesKeepEachVariablesPlace() {
    grep 'the same but for' "$CLASS/err" >copies
    has copies 'renamed, right'
    lacks copies 'swapped'
}

for name in guarded ownType renamed; do
    it holds 'it == right' $name
done
it holds 'it > 75' right
it holds 'it > right / 2 && it < right' overcopy
it holds 'it > 0 && it <= right' clearsSteps
it holds 'it > 0 && it <= right' restoresSteps
for name in bump greedyBump buggyBump diskFull misspelt mapper; do
    it holds 'it == 0' $name
done
it wasteCosts neverSplits 18 'it does not split'
it wasteCosts mergesUp 21 'it does not coalesce a freed block with the previous'
it wasteCosts neverMerges 18 'it does not coalesce free blocks'
it oneBugCostsItsTraces
it noEdgeIsPaidUntested
it aStoredRubricKeepsItsMarks
it aBugThatOnlyTheRubricsTraceReaches
it aNamedStarterIsNotAttempted
it theSuggestedCheckFails mapper 1 '"mmap" is not on the list'
it theSuggestedCheckFails misspelt 2 'undefined reference to .mrge'
it theReportTeaches
it copiesKeepEachVariablesPlace
it checkAgrees --rubric "$OPEN"
