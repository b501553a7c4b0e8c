# shellcheck shell=sh disable=SC2034 # the suites use these variables
# What the shell suites share. Each test is a function, run by `it` in a
# folder of its own; the first command that fails ends it.

ROOT=$(pwd)
BUILD=$ROOT/${BUILD:-build}
CC=${CC:-cc}
SCRATCH=$(mktemp -d) || exit 2
trap 'chmod -R u+w "$SCRATCH"; rm -rf "$SCRATCH"' EXIT
PATH=$BUILD:$PATH

# For a test that builds heaplab again. A compiler cache already holds the usual build.
QUICK_BUILD=CFLAGS=-O0
[ -z "${LAUNCHER:-}" ] || QUICK_BUILD='CFLAGS=-O2 -g'

# it FUNCTION [ARGUMENT...]: with $TEST_ONLY set, only if that is the function's name.
it() {
    [ "${TEST_ONLY:-$1}" = "$1" ] || return 0
    folder=$(mktemp -d "$SCRATCH/XXXXXX")
    (
        set -e
        cd "$folder"
        "$@"
    ) >"$SCRATCH/log" 2>&1
    ending=$?
    name=$(printf '%s' "$*" | tr '\n' ' ')
    case $ending in
    0) printf 'ok %s\n' "$name" ;;
    77) printf 'skip %s: %s\n' "$name" "$(cat "$SCRATCH/log")" ;;
    *)
        # awk ends an unfinished line, which would hide the FAIL from tests/run.sh.
        awk 'NR <= 60 { print "  " $0 }' "$SCRATCH/log"
        printf 'FAIL %s\n' "$name"
        ;;
    esac
}

fail() {
    echo "$*"
    cat out err 2>/dev/null
    exit 1
}

skip() {
    echo "$*"
    exit 77
}

# exits STATUS COMMAND...: leaves the command's output in `out` and `err`.
exits() {
    wanted=$1
    shift
    status=0
    "$@" >out 2>err || status=$?
    [ "$status" = "$wanted" ] || fail "$*: status $status, not $wanted"
}

# has FILE PATTERN and lacks FILE PATTERN take extended regular expressions.
has() {
    grep -aEq -- "$2" "$1" || fail "$1 lacks: $2"
}

lacks() {
    [ -e "$1" ] || fail "there is no $1"
    ! grep -aEq -- "$2" "$1" || fail "$1 has: $2"
}

same() {
    [ "$1" = "$2" ] || fail "got '$1', not '$2'"
}

# edit FILE SED-SCRIPT: changes a file in place, unless the script is empty. A script that matches
# nothing ends the test, which would otherwise try the unchanged file.
edit() {
    [ "$2" ] || return 0
    sed "$2" "$1" >"$1.edited"
    ! cmp -s "$1" "$1.edited" || fail "$2 changes nothing in $1"
    mv "$1.edited" "$1"
}

# changed SED-SCRIPT FILE: prints the file with that change, or ends the test as edit does.
changed() {
    sed "$1" "$2" >"$SCRATCH/changed"
    [ -z "$1" ] || ! cmp -s "$2" "$SCRATCH/changed" || fail "$1 changes nothing in $2" >&2
    cat "$SCRATCH/changed"
}

# mutate FILE SED-SCRIPT: copies one of the project's files here, with a change.
mutate() {
    sed "$2" "$ROOT/$1" >"${1##*/}"
    ! cmp -s "$ROOT/$1" "${1##*/}" || fail "$2 changes nothing in $1"
}

# bump FILE [STATEMENT [STATEMENT]]: writes a minimal allocator. The first
# statement runs before malloc returns `block`, and the second is all of free.
# Both can use `calls`, the number of mallocs so far.
bump() {
    cat >"$1" <<END
#define _GNU_SOURCE
#include "heapmgr.h"
#include <assert.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>
static int calls;
void *HeapMgr_malloc(size_t bytes)
{
    char *block;
    calls++;
    if (bytes == 0 || bytes > SIZE_MAX / 4) return NULL;
    sbrk(-(intptr_t)sbrk(0) & 15);
    if ((block = sbrk((bytes + 15) / 16 * 16)) == (void *)-1) return NULL;
    ${2:-}
    return block;
}
void HeapMgr_free(void *block)
{
    ${3:-}
}
END
}

# ownCopy: from now on `heaplab` is a copy in home/, with an empty cache, that a test may damage.
ownCopy() {
    mkdir -p home/build
    for name in "$ROOT"/*; do
        [ "${name##*/}" = build ] || ln -s "$name" home
    done
    cp -R "$BUILD/heaplab" "$BUILD/subject" home/build
    PATH=$PWD/home/build:$PATH
}

# submit FOLDER FILE...: a submission made of the reference's files.
submit() {
    folder=$1
    shift
    mkdir -p "$folder"
    for file; do
        case $file in
        checker*) cp "$ROOT/checker/$file" "$folder" ;;
        *) cp "$ROOT/${file%.c}/$file" "$folder" ;;
        esac
    done
}

# rubric SED-SCRIPT: writes the default rubric, changed, to rubric.txt.
rubric() {
    mutate handout/rubric.txt "$1"
}
# What a rubric lacks if it was stored before those settings came.
AS_STORED='/^performance_by/d; /^waste/d; /^untested_edges/d'
STAGE_4_ONLY='s/^stages = 4 5/stages = 4/'
