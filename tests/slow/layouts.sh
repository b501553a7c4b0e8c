#!/bin/sh
# Allocators with layouts of their own: what check learns of them, and which line it blames.
. tests/lib.sh

# reportOn DESIGN SED-SCRIPT: leaves the first failure's text in `first`, on one line in `joined`,
# and the lines that it quotes in `quoted`.
reportOn() {
    mutate "tests/data/mm-$1.c" "$2"
    exits 1 env HEAPLAB_BITS="${BITS:-64}" heaplab check "mm-$1.c"
    sed '/shortest trace/q' out >first
    tr -s '\n ' '  ' <first >joined
    grep -E '^ *[0-9]+ \| ' first >quoted
    [ "$(wc -l <quoted)" -le 4 ] || fail "more than four lines are named"
    has first 'shortest trace \((1?[0-2]|[3-9]) calls?\)'
}

# names DESIGN RANK SED-SCRIPT: the line that the script marks with BUG is among the first RANK.
names() {
    reportOn "$1" "$3"
    head -n "$2" quoted >top
    has top BUG
}

# says DESIGN PATTERN SED-SCRIPT
says() {
    reportOn "$1" "$3"
    has joined "$2"
}

# misses DESIGN FUNCTION SED-SCRIPT: for a step that is left out, the first line is in its function.
misses() {
    says "$1" "^[^|]* mm-$1.c:[0-9]+, in $2," "$3"
}

BUG=' \/* BUG *\/'

# Tags
it says explicit 'first went wrong in call [0-9], free\(call [0-9].s block\): the footer of the block at heap\+16 says 24, and its header says 48' '/FOOT(b) = length;/d'
it misses explicit merge '/FOOT(b) = length;/d'
it misses explicit take '/FOOT(b) = spare;/d'
it misses explicit take '/HEAD(b) |= 1;/d'
it misses explicit grow '/HEAD(AFTER(b)) = 1;/d'
it names explicit 1 "s/HEAD(AFTER(b)) = 1;/HEAD(AFTER(b)) = 0;$BUG/"
it names explicit 1 "s/HEAD(b) = spare;/HEAD(b) = spare + need;$BUG/"
it names rover 1 "s/AT(HEADER(PREV(block))) = PACK(size, 0);/AT(HEADER(block)) = PACK(size, 0);$BUG/"
it names rover 2 "s/^#define FOOTER(block).*/#define FOOTER(block) ((char *)(block) + SIZE(HEADER(block)) - WORD)$BUG/"
it says segregated 'says that the block below is free, but it is in use.* in place' '/header |= BELOW_IN_USE/d'
# Sizes
it names explicit 1 "s/(bytes + 15) & ~7[uU];/(bytes + 7) \& ~7U;$BUG/"
it names explicit 1 "s/spare < SMALLEST) {/spare < 8) {$BUG/"
it names rover 2 "s/needed = (bytes + 15) \/ 8 \* 8;/needed = (bytes + 7) \/ 8 * 8;$BUG/"
it names rover 1 "s/extend(size > GROWTH ? size : GROWTH);/extend(GROWTH);$BUG/"
it names segregated 1 "s/if (sizeOf(block) >= size)/if (sizeOf(block) + 16 >= size)$BUG/"
# Setting up
it names explicit 1 "s/mem_sbrk(16);/mem_sbrk(8);$BUG/"
it names rover 1 "s/mem_sbrk(16);/mem_sbrk(32);$BUG/"
it names rover 2 "/AT(start + [48])/s/PACK(8, 1);/PACK(16, 1);$BUG/"
it says rover 'loaded from rover, which the allocator had not written.* in mm_init' '/^    rover = first;/d'
# Links
it misses explicit merge '/unlist(AFTER(b));/d'
it names explicit 1 "s/BACK(NEXT(b)) = BACK(b);/BACK(NEXT(b)) = b;$BUG/"
it names explicit 2 "s/^    merge(b);/merge(b); enlist(b);$BUG/"
it says explicit 'previous link of the block at heap\+[0-9]+ leads to .* in enlist' '/BACK(b) = NULL;/d'
it says segregated 'previous link of the block at heap\+[0-9]+ leads to NULL.* in insert' 's/(\*head)->prev = block;/{}/'
# Searches and rovers
it names rover 1 "s/block = rover; SIZE(HEADER(block)) > 0; block = NEXT(block))/block = rover; SIZE(HEADER(rover)) > 0; block = NEXT(block))$BUG/"
it says rover 'rover leads to heap\+[0-9]+, which is inside the block.* in coalesce' 's/^        rover = block;/{}/'
it names rover 2 "s/rover > block && rover < NEXT(block))/rover == block + SMALLEST)$BUG/"
# Copies
it names explicit 1 "s/held < bytes ? held : bytes);/held);$BUG/"
it names rover 1 "s/held - 8);/held - 16);$BUG/"
it names explicit 1 "s/held = LENGTH(b) - 8;/held = TAG((char *)b - 8);$BUG/"

# Neither a look at a fresh word nor a printf takes the blame from the real bug.
it names explicit 1 "s/^    HEAD(b) = bytes;/if (TAG(b + 32) == 77) return NULL; printf(\"%u\", TAG(b + 40));\n&/; s/BACK(NEXT(b)) = BACK(b);/BACK(NEXT(b)) = b;$BUG/"

# This needs the heap to be full, so no call of the random trace that finds it can be dropped.
it misses rover place '/AT(FOOTER(block)) = PACK(whole - size, 0);/d'

blamesA32BitProgram() {
    [ -e "$BUILD/subject/probe32" ] || skip "the compiler cannot make 32-bit programs"
    BITS=32 names explicit 1 "s/HEAD(b) = spare;/HEAD(b) = spare + need;$BUG/"
}

# The bug shows only in the first five calls of a heap, and only in one order.
findsEveryShortSequence() {
    reportOn rover 's/^    size_t needed = .*/& if (rover == first + 24 \&\& block == first + 8 \&\& bytes == 100 \&\& SIZE(HEADER(rover)) > 9000) return block;/'
    has first 'shortest trace \([45] calls\)'
}

drawsTheWrongWord() {
    reportOn explicit '/FOOT(b) = length;/d'
    has out '=== prologue ===.*\.\.\. free \.\.\..*=== epilogue ==='
    has out '\| header 48/0 '
    has out '\|>footer 24/0 +<\|'
    has out '^    list: \+16 -> \+88$'
    reportOn rover 's/^        rover = block;/{}/'
    has out '^    >rover< = \+[0-9]+$'
}

drawsHeadsThatLieInTheHeap() {
    exits 0 heaplab view "$ROOT/tests/data/mm-segregated.c" 'a 0 40; a 1 8; a 2 40; a 3 8; f 0; f 2'
    has out '\| below: free '
    has out 'the list at heap\+8: \+192 -> \+112$'
}

saysWhenALayoutIsNotRecognised() {
    bump mine.c 'if (calls == 3) block -= 16;'
    exits 1 heaplab check mine.c
    has out 'its layout was not recognised'
    has out 'mine.c:[0-9]+, in HeapMgr_malloc'
}

# Its footers are wrong, and it never reads them.
aLearnedRuleFailsNothing() {
    mutate tests/data/mm-rover.c 's/if (!USED(HEADER(PREV(block))))/if (0)/; /AT(FOOTER(block)) = PACK(size, 0);/d'
    exits 0 heaplab check mm-rover.c
    lacks out 'went wrong|footer'
}

# wastes PATTERN SED-SCRIPT: that, and no other waste.
wastes() {
    mutate tests/data/mm-explicit.c "$2"
    exits 0 heaplab check mm-explicit.c
    same "$(grep -c ': waste: ' out)" 1
    has out ": waste: it does not $1\$"
    has out '^ +[5-9]  malloc\([0-9]+\)$'
    lacks out '^ +[0-9]{2}  '
}

wastesNothing() {
    exits 0 heaplab check "$ROOT/$1"
    lacks out 'waste|reuse|split|coalesce'
}

it blamesA32BitProgram
it findsEveryShortSequence
it drawsTheWrongWord
it drawsHeadsThatLieInTheHeap
it saysWhenALayoutIsNotRecognised
it aLearnedRuleFailsNothing
it wastes 'reuse freed blocks' '/^void mm_free/,/^}/{/^    /d;}'
it wastes 'split free blocks' 's/spare < SMALLEST/1/; s/need > GROWTH ? need : GROWTH/need/'
it wastes 'coalesce free blocks' 's/if (!USED(AFTER(b)))/if (0)/; s/if (!USED(BEFORE(b)))/if (0)/'
it wastes 'coalesce a freed block with the next block' 's/if (!USED(AFTER(b)))/if (0)/'
it wastes 'coalesce a freed block with the previous block' 's/if (!USED(BEFORE(b)))/if (0)/'
for design in explicit rover segregated; do
    it wastesNothing "tests/data/mm-$design.c"
done
it wastesNothing electives/compact/compact.c
it wastesNothing electives/blocktable/blocktable.c
