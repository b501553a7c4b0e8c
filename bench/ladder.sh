#!/usr/bin/env bash
# What each idea in the open stage's model answer is worth: the model with all of them taken out,
# and then put back one at a time. Run by `make bench-ladder`.
set -euo pipefail
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cp electives/compact/map.h "$work"

# Each idea, and the edit that takes it out.
ideas=(
    'a bitmap over the lists|s/^    for (uint64_t rest; bin < BIN_COUNT.*/for (; bin < BIN_COUNT; bin++)/; s/if ((rest = .*/if (bins[bin] != NONE)/; s/return bin + (unsigned)__builtin_ctzll(rest)/return bin/'
    'realloc in place|s/^    Units room = absorbNext(here, old);/Units room = old;/; s/^    if (Map_followsFree(map, here) &&/if (0 \&\&/; s/if (here + room == top/if (0/'
    'small steps of growth|s/MIN_GROWTH = 16/MIN_GROWTH = 4096/'
    'no footer, and a header of 8 bytes|s/(bytes + 8 + UNIT - 1)/(bytes + 32 + UNIT - 1)/'
    'like sizes together|s/length > recent \/ 16 + 1/0/; s/length < top \/ 256 ?/0 ?/'
    'no header|s/(bytes + UNIT - 1)/(bytes + 8 + UNIT - 1)/'
)

for ((rung = 0; rung <= ${#ideas[@]}; rung++)); do
    cp electives/compact/compact.c "$work/open.c"
    for ((i = ${#ideas[@]} - 1; i >= rung; i--)); do
        cp "$work/open.c" "$work/before.c"
        sed -i "${ideas[i]#*|}" "$work/open.c"
        ! cmp -s "$work/open.c" "$work/before.c" || { echo "ladder.sh: the edit for \"${ideas[i]%%|*}\" changes nothing" >&2; exit 1; }
    done
    [ $rung = 0 ] && name='segregated lists' || name=${ideas[rung - 1]%%|*}
    { "$root/${BUILD:-build}/heaplab" check "$work/open.c" --rubric handout/rubric-open.txt 2>/dev/null || :; } |
        awk -v name="$name" '$1 == "mean" { printf "| %s | %s | %.0f | %.0f |\n", name, $2, $3, $4 }'
done
