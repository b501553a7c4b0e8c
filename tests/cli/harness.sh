#!/bin/sh
# testheapmgr: its arguments, its line, and what it notices.
. tests/lib.sh

lineFormat() {
    exits 0 test5 Worst 10 100
    same "$(sed 's/0\.0[0-9]/0.00/' out)" "           test5        Worst      10    100   0.00       8192"
}

debugBuildsRun() {
    for program in "$BUILD"/test*d; do
        exits 0 "$program" RandomRandom 500 3000
    done
}

tablesHoldTheLargestCount() {
    exits 0 testblocktable LifoFixed 1000000 16
}

refuses() {
    exits 2 test1 "$@"
    has err usage
    lacks out .
}

# notices MESSAGE STATEMENT
notices() {
    bump mine.c "$2"
    $CC -I"$ROOT" "$ROOT/testheapmgr.c" mine.c
    exits 1 ./a.out LifoFixed 10 100
    has err "$1"
}

# The break is only counted, so the test needs no 6 GB.
printsLargeFigures() {
    cat >mine.c <<'END'
#include <stddef.h>
static char *end = (char *)4096;
void *sbrk(long bytes) { return (end += bytes) - bytes; }
void *HeapMgr_malloc(size_t bytes) { return sbrk(bytes); }
void HeapMgr_free(void *block) {}
END
    $CC -DNDEBUG "$ROOT/testheapmgr.c" mine.c
    exits 0 ./a.out FifoFixed 3 2000000000
    has out ' 6000000000$'
}

headersAreC90() {
    for stage in 3 4 5; do
        printf '#include "%s.h"\n' heapmgr break "chunk$stage" "checker$stage" >old.c
        $CC -std=c90 -pedantic -Wall -Wextra -Werror -I"$ROOT" -I"$ROOT/chunk" -I"$ROOT/checker" -c old.c
    done
}

librariesLinkAlone() {
    for library in "$BUILD"/lib*.a; do
        # shellcheck disable=SC2086 # a sanitized build needs its flags to link
        $CC ${CFLAGS:-} "$ROOT/testheapmgr.c" "$library"
        exits 0 ./a.out Worst 200 500
    done
}

it lineFormat
it debugBuildsRun
it tablesHoldTheLargestCount
it refuses
it refuses Best 10 10
it refuses Worst 12abc 10
it refuses Worst 0 10
it refuses Worst 1000001 10
it refuses Worst 10 -1
it refuses Worst 10 99999999999999999999
it notices 'call 3, malloc of 100 bytes: .*NULL' 'if (calls == 3) return NULL;'
it notices 'not aligned' 'block += 4;'
it notices 'damaged' 'if (calls == 5) block[-50] ^= 1;'
it printsLargeFigures
it headersAreC90
it librariesLinkAlone
