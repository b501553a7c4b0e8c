#!/bin/sh
# heaplab exec and record, and build/libNAME.so.
. tests/lib.sh

keepsTheRules() {
    cat >early.c <<'END'
#include <pthread.h>
#include <stdlib.h>
static void allocate(void) { free(malloc(9000)); }
__attribute__((constructor)) static void start(void) { pthread_atfork(allocate, allocate, allocate); }
END
    $CC -fno-builtin -shared -fPIC early.c -o early.so
    $CC -w -fno-builtin -pthread "$ROOT/tests/data/rules.c" -Wl,--no-as-needed ./early.so
    for name; do
        exits 0 timeout 120 env LD_PRELOAD="$BUILD/lib$name.so" ./a.out
    done
}

runsAStudentsFile() {
    bump mine.c 'if (calls == 1) printf("from my malloc\n");'
    exits 7 heaplab exec mine.c -- sh -c 'echo a b | sort; exit 7'
    has out 'from my malloc'
    has out '^a b$'
    exits 143 heaplab exec heapmgr5 -- sh -c 'kill $$'
    exits 127 heaplab exec heapmgr5 -- no-such-program
}

saysWhatCannotBePreloaded() {
    echo 'int main(void) { return 0; }' >static.c
    $CC -static static.c || skip "there is no static libc"
    exits 2 heaplab exec tuned -- ./a.out
    has err 'statically linked'
    echo 'void *malloc(unsigned long bytes) { return 0; }' >>static.c
    $CC -rdynamic static.c
    exits 2 heaplab record -o t -- ./a.out
    has err 'a malloc of its own'
}

recordsEveryProcess() {
    cat >calls.c <<'END'
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>
int main(void)
{
    char *first = malloc(10), *second = calloc(4, 5);
    if (fork() == 0) {
        free(first);
        malloc(77);
        abort();
    }
    wait(NULL);
    second = realloc(second, 900000);
    free(first);
    _exit(3);
}
END
    $CC -w -fno-builtin calls.c
    exits 3 heaplab record -o my.trace -- ./a.out
    same "$(tr '\n' ';' <my.trace)" '# recorded from: ./a.out;a 0 10;a 1 20;r 1 900000;f 0;f 1;a 0 77;'
    exits 2 heaplab record -o my.trace -- ./a.out
}

# survives HAZARD ALLOC...
survives() {
    $CC -w -fno-builtin -pthread "$ROOT/tests/data/hazards.c"
    hazard=$1
    shift
    # shellcheck disable=SC3045 # dash, bash and busybox have it
    [ "$hazard" != fewAddresses ] || ulimit -v 80000 # room for the blocks, and for a sanitizer
    for name; do
        exits 0 env LD_PRELOAD="$BUILD/lib$name.so" ./a.out "$hazard"
    done
}

it survives blockedBreak heapmgr5 tuned
it survives fewAddresses heapmgr5 tuned
it survives forkBesideStdio heapmgr5 tuned
it survives rawClone tuned
it keepsTheRules heapmgr5 tuned implicit blocktable
it runsAStudentsFile
it saysWhatCannotBePreloaded
it recordsEveryProcess
