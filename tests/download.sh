# shellcheck shell=sh
# For suites that grade a download in the folder "in". Right work earns 40, and a wrong edge 39.

RIGHT=$ROOT/heapmgr4/heapmgr4.c
WRONG=$SCRATCH/wrong.c
changed 's/if (block == NULL)/if (0)/' "$RIGHT" >"$WRONG"

# put PATH FILE
put() {
    mkdir -p "in/$(dirname "$1")"
    cp "$2" "in/$1"
}

# packed PATH FILE: that file as heapmgr4.c, in a compressed tar.
packed() {
    mkdir -p lab "in/$(dirname "$1")"
    cp "$2" lab/heapmgr4.c
    tar -czf "in/$1" lab
}

# grade ARGUMENT...: with the lines in $MORE added to the rubric.
grade() {
    rubric "$STAGE_4_ONLY; s/^checker = 10/checker = 0/; s/^version = 1/&\n${MORE:-}/"
    exits 0 heaplab grade "$@" --rubric rubric.txt -o results/
    cut -d, -f1,2 results/marks.csv | sed 1d | paste -sd' ' >marks
}
