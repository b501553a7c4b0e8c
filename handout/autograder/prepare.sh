#!/bin/sh
# Turns the unpacked source in SOURCE into a built students' kit in KIT, and removes the source.
# Grading from a kit leaves no answer on the disk, even where the kernel cannot hide files.
# usage: prepare.sh SOURCE KIT [CFLAGS]
# The default, -O0, is quickest for a service that builds heaplab again for each submission.
set -eu
make -s -j2 -C "$1" CFLAGS="${3:--O0}" build/heaplab
"$1/build/heaplab" kit "$2" >/dev/null
mv "$1/build" "$1/seed.txt" "$2"
rm "$2"/build/subject/*/heapmgr*
rm -rf "$1"
