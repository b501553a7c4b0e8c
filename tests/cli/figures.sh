#!/bin/sh
# The quick figures: how far the break moves at COUNT 5000 and SIZE 3000.
. tests/lib.sh

# figures PROGRAM FIXED RANDOM RANDOMFIXED RANDOMRANDOM WORST
figures() {
    for pair in LifoFixed:"$2" FifoFixed:"$2" LifoRandom:"$3" FifoRandom:"$3" \
        RandomFixed:"$4" RandomRandom:"$5" Worst:"$6"; do
        # shellcheck disable=SC2086 # RUNNER is a command with its arguments
        exits 0 $RUNNER "$BUILD/$1" "${pair%:*}" 5000 3000
        has out " ${pair%:*} +5000 +3000 +[0-9]+\.[0-9]{2} +${pair#*:}\$"
    done
}

it figures test1 15040000 7654416 15040000 7854912 7578048
it figures test2 15040512 7659520 15040512 7856128 7585792
it figures test3 20480000 7782400 3072000 1523712 4456448
it figures test4 15204352 7815168 2621440 1761280 3973120
it figures test5 15204352 7815168 2621440 1474560 3973120
it figures testtailsplit 20480000 8200192 3047424 1761280 4628480
