#!/usr/bin/env bash
# How often check's first report names the line that was changed; for a statement that was dropped,
# its function. Run by `make bench-blame`. usage: blame.sh FILE.c...
set -euo pipefail
root=$PWD
export HEAPLAB=$root/${BUILD:-build}/heaplab
work=${KEEP:-$(mktemp -d)}
[ "${KEEP:-}" ] || trap 'rm -rf "$work"' EXIT

# In a mutant's folder, prints "FILE KIND RANK SECONDS", where RANK is 0 for a miss.
try() {
    cd "$1"
    IFS=$'\t' read -r kind line function file <mutation
    local start=$EPOCHREALTIME status=0 rank
    "$HEAPLAB" check "$file" >report 2>/dev/null || status=$?
    [ $status = 1 ] && grep -q 'shortest trace' report || return 0
    [ "$kind" = drop ] && wanted=", in $function," || wanted="$file:$line,"
    rank=$(sed '/shortest trace/q' report | grep -E '^  [^ ]+:[0-9]+, in ' | grep -nF -m1 "$wanted" | cut -d: -f1 || :)
    printf '%s\t%s\t%d\t%d\t%s\n' "$file" "$kind" "${rank:-0}" $((${EPOCHREALTIME/./} - ${start/./})) "$1"
}
export -f try

count=0
for path; do
    while IFS=$'\t' read -r kind line function text; do
        folder=$work/$((++count))
        mkdir -p "$folder"
        cp "${path%/*}"/*.[ch] "$folder"
        TEXT=$text awk -v line="$line" '{ print NR == line ? ENVIRON["TEXT"] : $0 }' "$path" >"$folder/${path##*/}"
        printf '%s\t%s\t%s\t%s\n' "$kind" "$line" "$function" "${path##*/}" >"$folder/mutation"
    done < <(awk -f bench/mutate.awk "$path")
done

# shellcheck disable=SC2016 # $1 is the inner shell's
seq -f "$work/%g" $count | xargs -P"$(nproc)" -n1 bash -c 'try "$1"' - | tee "$work/results" | awk -F'\t' '
    { for (i = 0; i < 3; i++) {
          key = i == 0 ? "all" : $i
          failing[key]++; named[key] += $3 > 0; first[key] += $3 == 1; if ($4 > slowest[key]) slowest[key] = $4 } }
    END { for (key in failing)
              printf "%-12s %4d fail; named in %3.0f%%, first in %3.0f%%; the slowest check took %.1f s\n", key,
                  failing[key], 100 * named[key] / failing[key], 100 * first[key] / failing[key], slowest[key] / 1e6 }' | sort
