#!/bin/sh
# The kit on another C library.
. tests/elsewhere/day.sh

it aStudentsDay '' musl-gcc /usr/bin -O0
