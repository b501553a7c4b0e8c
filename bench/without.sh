#!/bin/sh
# Builds tuned with one technique switched off at a time, for the "techniques" section of `make bench`.
# usage: without.sh BUILD
set -eu
build=$1
mkdir -p "$build/bench/without"

without() {
    copy=$(mktemp -d)
    cp electives/tuned/*.[ch] "$copy"
    sed -i "$2" "$copy"/*.[ch]
    if diff -rq -x README.md electives/tuned "$copy" >/dev/null; then
        echo "$2 changes nothing" >&2
        exit 1
    fi
    ${CC:-cc} -O2 -DNDEBUG -w -fPIC -fvisibility=hidden -shared -Wl,-z,now,--wrap=sbrk -I. -Ichunk "$copy"/*.c \
        chunk/break.c "$build/subject/native.o" -o "$build/bench/without/$1.so"
    rm -r "$copy"
}

without huge-pages 's/MADV_HUGEPAGE/MADV_NORMAL/'
without prefaulting 's/POPULATE_WRITE = 23/POPULATE_WRITE = MADV_NORMAL/'
without slabs 's/TINY_UNITS = 4/TINY_UNITS = 1/'
without cached-chunks 's/isSmall .. !cache->isShared ? SHORT_UNITS/!cache->isShared ? TINY_UNITS/'
without realloc-in-place 's/bytes == 0 ? NULL : resize(block, bytes)/NULL/'
without the-depot 's/rack->count < DEPTH/0/'
without slabs-among-threads 's/isSmall ? MODEST_UNITS : SMALL_UNITS/TINY_UNITS/'
