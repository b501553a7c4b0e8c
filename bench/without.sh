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
    ${CC:-cc} -O2 -DNDEBUG -w -fPIC -fvisibility=hidden -shared -Wl,-z,now -I. -Ichunk "$copy"/*.c \
        chunk/break.c "$build/subject/native.o" -o "$build/bench/without/$1.so"
    rm -r "$copy"
}

without huge-pages 's/MADV_HUGEPAGE/MADV_NORMAL/'
without prefaulting 's/POPULATE_WRITE = 23/POPULATE_WRITE = MADV_NORMAL/'
without slabs 's/SLAB_MAX_UNITS = 4/SLAB_MAX_UNITS = 1/'
without cached-chunks 's/FIRST_WIDEST = 16/FIRST_WIDEST = 4/; s/widest = LARGE_UNITS - 1/widest = 4/'
without waiting-to-merge 's/IS_THREADED && cache->units/cache->units/'
without realloc-in-place 's/bytes == 0 ? NULL : resize(block, bytes)/NULL/'
without arenas 's/ARENA_COUNT = 8/ARENA_COUNT = 1/'
without waiting-to-give-back 's/LARGE_UNITS = (32 << 10)/LARGE_UNITS = (8 << 10)/'
