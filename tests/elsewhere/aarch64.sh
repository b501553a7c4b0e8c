#!/bin/sh
# The kit on another CPU.
. tests/elsewhere/day.sh

it aStudentsDay 'qemu-aarch64 -L /usr/aarch64-linux-gnu' aarch64-linux-gnu-gcc /usr/aarch64-linux-gnu/bin -O1
