#!/bin/sh
# The commands that made the traces in this folder, on Debian 12. Run it in an
# empty folder, with heaplab on the PATH; other versions give other calls.
set -eu

# A compiler: gcc's driver, cc1 and the assembler, on a few small functions.
for n in 1 2 3; do
    echo "long f$n(long *v, int n) { long s = 0; while (n--) s += v[n] % $n ? v[n] : s / 7; return s; }"
done >sums.c
heaplab record -o compiler.trace -- gcc -O2 -c sums.c

# A database: a table, an index, a sorted grouping and a deletion, in memory.
heaplab record -o database.trace -- sqlite3 :memory: "
create table t as with recursive n(i) as (select 1 union all select i + 1 from n where i < 6000)
  select i, printf('%d-%.*c', i * 7919 % 1000, i % 200, 'x') as s from n;
create index byText on t(s);
select count(*) from (select group_concat(s) from t group by i % 97);
delete from t where i % 3 = 0;"

# An interpreter, with its own small-object allocator switched off.
PYTHONMALLOC=malloc PYTHONHASHSEED=0 heaplab record -o interpreter.trace -- python3 -S -c "
words = {}
for i in range(3000):
    words.setdefault(str(i * i % 701), []).append((i, str(i)))
print(len(sorted(words.items())))"

# Tiny objects: a node and a name for each item, and a link for each pair.
seq 12000 | awk '{ print "n" $1, "n" $1 + 1 + $1 * $1 % 50 }' >pairs.txt
heaplab record -o tiny.trace -- tsort pairs.txt >/dev/null

# Growth by realloc: strings that are appended to in turn.
# shellcheck disable=SC2016 # the dollars are Perl's
PERL_HASH_SEED=0 heaplab record -o growth.trace -- perl -e '
for $round (1 .. 150) { $s[$_] .= "x" x ($_ % 40 + 1) for 0 .. 999 }'

# A version-control system: mixed sizes, with zlib's large short-lived buffers.
git init -q history
for n in $(seq 150); do
    seq "$n" 7 "$((n * 40))" >"history/file$((n % 12))"
    git -C history add .
    git -C history -c user.name=heaplab -c user.email=heaplab@example.invalid commit -qm "$n"
done
heaplab record -o history.trace -- git -C history log -p >/dev/null
