#!/bin/sh
# Runs test programs and scripts, two at a time, and counts their results.
# usage: BUILD=build [RUNNER=qemu-aarch64] tests/run.sh SUITE...
# A suite prints "ok NAME", "skip NAME" or "FAIL NAME" for each test.

results=$(mktemp -d) || exit 2
trap 'rm -rf "$results"' EXIT

runSuite() {
    start=$(date +%s)
    # shellcheck disable=SC2086 # RUNNER is a command with its arguments
    case $1 in
    *.sh) sh "$1" ;;
    *) $RUNNER "$1" ;;
    esac >"$2/log" 2>&1 </dev/null || printf '\nFAIL %s ended with status %d\n' "$1" $? >>"$2/log"
    grep -Eq '^(ok|skip|FAIL) ' "$2/log" || printf '\nFAIL %s ran no test\n' "$1" >>"$2/log"
    printf '%-44s %3d ok %4d s\n' "$1" "$(grep -c '^ok ' "$2/log")" $(($(date +%s) - start))
    grep -v '^ok ' "$2/log"
}

# Whichever worker makes a suite's folder first runs that suite.
work() {
    n=0
    for suite; do
        n=$((n + 1))
        mkdir "$results/$n" 2>/dev/null && runSuite "$suite" "$results/$n"
    done
}

work "$@" &
work "$@"
wait

count() {
    cat "$results"/*/log | grep -c "^$1 "
}
skipped=$(count skip) && echo "$skipped could not run here; see the \"skip\" lines"
echo "$(count ok) passed, $(count FAIL) failed"
[ "$(count FAIL)" = 0 ]
