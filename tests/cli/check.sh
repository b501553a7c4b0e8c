#!/bin/sh
# heaplab check and view. tests/slow/ tries check on many more mistakes.
. tests/lib.sh

passesTheReference() {
    cp "$ROOT/heapmgr4/heapmgr4.c" "$ROOT/checker/checker4.c" .
    exits 0 heaplab check . --save bug.trace
    has out '^checker4.c: ok: '
    has out '^heapmgr4.c: ok: '
    [ ! -e bug.trace ] || fail "a trace was saved"
}

shrinksDrawsAndSaves() {
    mutate heapmgr5/heapmgr5.c 's/if (isFree(next))/if (0)/; s/if (bytes == 0)/if (0)/'
    exits 1 heaplab check heapmgr5.c --save bug.trace
    same "$(grep -v '^#' bug.trace | tr '\n' ';')" 'a 0 8;f 0;'
    same "$(grep -c 'invariant 3' out)" 1
    has out 'heap before call 2'
    has out '\|\.+ free \.+\|\.+ free \.+\|'
    has out 'heaplab run --gdb heapmgr5.c bug.trace'
    exits 2 heaplab check heapmgr5.c --save bug.trace
    exits 1 heaplab view heapmgr5.c bug.trace
    has out "^call 2: free\(call 1's block\)  <-- goes wrong"
}

# failsWith STATEMENT STATEMENT PATTERN: a correct allocator, with those at the start of malloc and free.
failsWith() {
    changed "s/^    if (bytes == 0)/    $1 &/; s/^    if (block == NULL)/    $2 &/; 1i#include <stdlib.h>\\nstatic size_t calls, live, last;" \
        "$ROOT/heapmgr5/heapmgr5.c" >heapmgr5.c
    exits 1 heaplab check heapmgr5.c
    has out "$3"
}

oneEdgeReadsAsJustThat() {
    mutate heapmgr4/heapmgr4.c 's/if (block == NULL)/if (0)/'
    exits 1 heaplab check heapmgr4.c
    has out '1 failure, only at the contract'
    has out "view heapmgr4.c 'f -1'"
}

# judgesChecker PATTERN SED-SCRIPT
judgesChecker() {
    mutate checker/checker4.c "$2"
    exits 1 heaplab check checker4.c
    tr '\n' ' ' <out >joined
    has joined "$1"
}

drawsChunksAndLists() {
    exits 0 heaplab view heapmgr4 'a 0 40; a 1 8; f 0'
    tail -n 8 out >last
    cat >expected <<'END'
call 3: free(id 0)
  +0 *           +80            +128
  |.... free ....|#### id 1 ####|.... free ....|
  | 5 units      | 3 units      | 504 units    |
  | next +128    | 8 bytes      | next NULL    |
  | prev NULL    |              | prev +0      |
  list: +0 -> +128

END
    diff expected last
}

drawsOtherLayouts() {
    exits 0 heaplab view implicit 'a 0 40'
    has out '= prologue =+\|#+ id 0 #+\|\.+ free \.+\|=+ epilogue'
    exits 0 heaplab view blocktable 'a 0 40'
    has out '\|#+ id 0 #+\| +gap +\|'
}

picturesFitTheTerminal() {
    exits 0 env COLUMNS=50 heaplab view heapmgr4 'a 0 8; a 1 8; a 2 8; a 3 8; a 4 8; a 5 8; a 6 8; f 0; f 2; f 4; f 9'
    lacks out '^.{51}'
    has out '^  [|].{44}[|]$'
    has err 'call 11 frees id 9, which was never allocated'
}

it picturesFitTheTerminal
it passesTheReference
it shrinksDrawsAndSaves
it oneEdgeReadsAsJustThat
# Only one of the short sequences starts so; only a random case empties a full heap; and a long
# failure that has a short form is not shown as a second one.
it failsWith 'if (++calls == 2 \&\& last == 24 \&\& bytes == 4080) abort(); last = bytes;' '' 'shortest trace \(2 calls\)'
it failsWith 'if (++calls > 500 \&\& live == 0 \&\& bytes == 1) abort(); live++;' 'live -= block != NULL;' 'called abort'
it failsWith 'if (bytes == 40) abort(); if (++calls == 300) return NULL;' '' ': 1 failure$'
it judgesChecker '^checker4.c: misses invariant 3 .* rejects 36 of 39' 's/afterFree && isFree(c)/afterFree \&\& 0/'
it judgesChecker 'hangs.*a list is a ring.*checker4.c:[0-9]+' 's/room-- == 0/0 \&\& room/'
it judgesChecker 'crashes.*rejects valid heaps +heap 1: an empty heap +it said: .*ends before' 's/heap->start > heap->end/heap->start >= heap->end/; s/if (!Chunk_isValid(c, heap->start, heap->end))$/if (0)/'
it judgesChecker 'does not leave the heap as it found it' '/markListed(heap, CHUNK_FREE)/d'
it judgesChecker '36 of those do not count.* would give it 0 of 10' 's/heap->start > heap->end/& || (char *)heap->end - (char *)heap->start > 600/'
it drawsChunksAndLists
it drawsOtherLayouts
