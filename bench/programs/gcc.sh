#!/bin/sh
# Like each script here: runs in the project's root, takes a scratch folder, and prints a result that must not depend on malloc.
gcc -O2 -D_GNU_SOURCE -I. -Ilab -S lab/trace/reader.c -o - | cksum
