# shellcheck shell=sh disable=SC2034 # the suites use these variables
# For suites that mark a class in which each student differs from the reference in one file.

# student NAME FILE SED-SCRIPT: hands in only that file, changed.
student() {
    submit "class/$1" "$2"
    edit "class/$1/$2" "$3"
}

# prepend NAME FILE: puts standard input at the top of a student's file.
prepend() {
    cat - "class/$1/$2" >joined.c
    mv joined.c "class/$1/$2"
}

# markClass [OPTION...]: once for the whole suite. A test then reads $CLASS.
markClass() {
    CLASS=$PWD
    heaplab grade class/* -o results/ "$@" >out 2>err || cat err
}

# marksOf NAME: leaves the student's row in `row`, and sets `total`.
marksOf() {
    grep "^$1," "$CLASS/results/marks.csv" >row || fail "$1 has no row"
    total=$(cut -d, -f2 row)
    cp "$CLASS/results/feedback/$1.txt" out
}

# checkAgrees [OPTION...]: for every student who was marked, check gives the same points, and it
# passes only files that lose none for correctness, edges or the checker.
checkAgrees() {
    seed=$(cat "$CLASS/results/seed.txt" 2>/dev/null || echo 1)
    for student in "$CLASS"/class/*; do
        marksOf "${student##*/}"
        [ "$total" ] || continue
        status=0
        heaplab check "$student" --seed "$seed" "$@" >checked 2>err || status=$?
        estimate=$(awk '/^  marking would give it/ { sum += $5 } END { print sum + 0 }' checked)
        [ "$estimate" = "$total" ] || fail "${student##*/}: check gives $estimate: $(cat checked)"
        sed -E 's/[^;,]*is missing or ambiguous//g' row >failures
        [ "$status" != 0 ] || lacks failures 'wrong for|does not|breaks the|is not stage|misses|rejects'
        [ "$status" != 0 ] || lacks out '^    lost for'
    done
}

# Changes to the reference that several suites make.
SLOW_SEARCH='s/^static Chunk_T findFit/static void dawdle(void) { for (volatile int i = 0; i < 3000; i++) {} }\n&/
s/^    Chunk_T chunk = findFit/dawdle(); &/'
BEST_FIT='s/^    for (Chunk_T c = freeList;/Chunk_T best = NULL; &/; s/^    return NULL;/return best;/
s/^            return c;/best = best \&\& Chunk_getUnits(best) <= Chunk_getUnits(c) ? best : c;/'
