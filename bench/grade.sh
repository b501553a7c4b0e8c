#!/usr/bin/env bash
# What grading costs, how that grows with the class, and whether marks repeat under load.
# Run by `make bench-grade`.
set -euo pipefail
root=$PWD
heaplab=$root/${BUILD:-build}/heaplab
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$work"' EXIT
cd "$work"

# A class as they come: half correct, a quarter with a wrong edge, the rest broken, slow or greedy.
changes=('' '' '' '' '' '' '' '' '' ''
    's/if (block == NULL)/if (0)/' 's/if (bytes == 0)/if (0)/' 's/if (block == NULL)/if (0)/'
    's/Break_next()/sbrk(0)/; 1i#include <unistd.h>' 's/Break_next()/sbrk(0)/; 1i#include <unistd.h>'
    's/if (isFree(prev))/if (0)/' '/detach(next);/d' 's/c = Chunk_getNextInList(c))/)/'
    's/^    release(chunk);/for (volatile int i = 0; i < 400; i++) {} &/' 's/= 512/= 60000/')
for n in $(seq 100 199); do
    mkdir -p "class/$n"
    cp "$root"/checker/checker[45].c "class/$n"
    for stage in 4 5; do
        sed "${changes[n % 20]}" "$root/heapmgr$stage/heapmgr$stage.c" >"class/$n/heapmgr$stage.c"
    done
done

TIMEFORMAT='%R s elapsed, %U s user, %S s system'
echo "One full submission, the reference's build included:"
time "$heaplab" grade class/100 >/dev/null
if [ -x /usr/bin/time ]; then
    /usr/bin/time -f 'the largest process: %M KiB' "$heaplab" grade class/100 >/dev/null
fi
echo "100 submissions, $(nproc) at a time:"
time "$heaplab" grade class/* -o results/ >/dev/null 2>&1

# Stage 4's allocator alone, as Canvas would deliver it.
sed 's/^stages = 4 5/stages = 4/; s/^checker = 10/checker = 0/' "$root/handout/rubric.txt" >short.txt
for count in 100 1000; do
    mkdir "canvas$count"
    for n in $(seq "$count"); do
        cp "class/$((100 + n % 100))/heapmgr4.c" "canvas$count/student${n}_${n}_$((5000 + n))_heapmgr4.c"
    done
    tar -czf "$count.tgz" "canvas$count"
    /usr/bin/time -f "$count students, one file each: %e s, %M KiB" \
        "$heaplab" grade "$count.tgz" --rubric short.txt -o "results$count/" 2>&1 | tail -n 1
done

echo "Marks of 4 submissions from an idle run and from 10 under load; each line should count 11:"
sample=(class/{110,115,118,119})
{
    "$heaplab" grade "${sample[@]}" --format csv
    for _ in $(seq $((2 * $(nproc)))); do
        timeout 1800 sh -c 'while :; do :; done' >/dev/null &
    done
    for _ in $(seq 10); do
        "$heaplab" grade "${sample[@]}" --format csv
    done
} >marks.csv 2>/dev/null
grep -v '^name' marks.csv | cut -d, -f1-13 | sort | uniq -c
