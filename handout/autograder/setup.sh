#!/bin/sh
# Gradescope runs this once, when it builds the autograder's image.
set -eu
cd "$(dirname "$0")"
[ ! -x kit/build/heaplab ] || exit 0
if ! command -v cc >/dev/null || ! command -v make >/dev/null || [ ! -e /usr/include/stdio.h ]; then
    apt-get update
    apt-get install -y gcc libc6-dev make
fi
mkdir -p unpacked
tar -xf heaplab.tar -C unpacked
sh unpacked/handout/autograder/prepare.sh unpacked kit '-O2 -g'
rm heaplab.tar
# Marking anything once puts the work that all submissions share into heaplab's cache.
mkdir empty
kit/build/heaplab grade empty --seed "$(cat kit/seed.txt)" >/dev/null 2>&1 || true
rmdir empty
