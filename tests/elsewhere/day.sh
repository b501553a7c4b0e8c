# shellcheck shell=sh
# A kit that is made on this machine, and used as a student would on another kind.
. tests/lib.sh
unset MAKEFLAGS MAKELEVEL

# aStudentsDay RUNNER COMPILER FOLDER-OF-BINUTILS CFLAGS
aStudentsDay() {
    exits 0 heaplab kit kit
    cd kit
    PATH=$3:$PATH
    unset CC
    exits 0 env -u BUILD make -s -j2 WERROR=-Werror CFLAGS="$4" RUNNER="$1" CC="$2" build/heaplab
    lab="$1 build/heaplab"
    # shellcheck disable=SC2086 # the runner is a command with its arguments
    {
        exits 1 $lab check heapmgr4.c
        has out 'Begin here'
        mutate heapmgr4/heapmgr4.c 's/Chunk_setPrevInList(next, prev)/Chunk_setPrevInList(next, chunk)/'
        exits 1 $lab check heapmgr4.c -o bug.html
        has out 'heapmgr4.c:38, in detach'
        has out 'shortest trace \(4 calls\)'
        has bug.html 'detach'
        mutate heapmgr4/heapmgr4.c 's/if (next != NULL)/if (1)/; s/^#include <assert.h>/&\n/'
        exits 1 $lab run heapmgr4.c 'a 0 8'
        has out 'heapmgr4.c:[0-9]+'

        submit . heapmgr4.c checker4.c heapmgr5.c checker5.c
        exits 0 $lab view heapmgr5.c 'a 0 40; a 1 8; f 0'
        has out 'bin 5: \+0$'
        exits 0 $lab diff heapmgr4.c RandomRandom:300:2000
        exits 0 $lab matrix heapmgr3 heapmgr5.c --counts 100 --sizes 100
        exits 0 $lab quiz --key
        exits 0 $lab grade .
        has out ': 100 of 100$'
    }
}
