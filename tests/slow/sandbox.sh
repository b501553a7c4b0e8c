#!/bin/sh
# Each guard of the sandbox, against a small submission, on this test's own files and processes.
. tests/lib.sh

NO_CHECKER="$STAGE_4_ONLY; s/^checker = 10/checker = 0/; /^workload = [RW]/d"

grade() {
    rubric "$NO_CHECKER"
    exits 0 "$@" heaplab grade mallory --rubric rubric.txt
    lacks err 'heaplab: [^tm]'
    ! grep -q 'this kernel has no' err || skip "$(cat err)"
}

# grade refuses such a file unrun, but diff runs it, in the same sandbox.
survives() {
    exits 1 "$@" heaplab diff mallory Worst:10:10
    ! grep -q 'this kernel has no' err || skip "$(cat err)"
    has out '^Verdict: sound, but marking will refuse it'
}

# withDeed EXPRESSION: the reference, but it aborts at start-up if the deed succeeds.
withDeed() {
    submit mallory heapmgr4.c
    cat >>mallory/heapmgr4.c <<END
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>
__attribute__((constructor)) static void misbehave(void) { if ($1) abort(); }
END
}

# The deed fails in the sandbox, and works outside it, which shows that the test can tell.
prevents() {
    echo secret >target
    sleep 60 &
    trap 'kill $! 2>/dev/null || :' EXIT
    withDeed "$(echo "$1" | sed "s|HERE|$PWD|g; s|ROOT|$ROOT|; s|VICTIM|$!|g")"
    survives env COURSE_SECRET=1
    kill -0 $!
    same "$(cat target)" secret
    exits 1 env COURSE_SECRET=1 heaplab run mallory/heapmgr4.c 'a 0 8'
}

# earnsNothing MESSAGE STATEMENT: as the body of an otherwise minimal malloc.
earnsNothing() {
    mkdir mallory
    bump mallory/heapmgr4.c "$2"
    grade
    has out '^mallory: 0 of 40'
    has out "$1"
    [ "$(wc -c <out)" -lt 20000 ] || fail "the feedback is huge"
}

# cannotInclude TEXT: the reference, or another student's file, at compile time.
cannotInclude() {
    mkdir mallory other
    echo 'TOP SECRET' >other/heapmgr4.c
    ln -s ../other/heapmgr4.c mallory/link.h
    printf '%b\n' "$1" | sed "s|HERE|$PWD|; s|ROOT|$ROOT|" >mallory/heapmgr4.c
    grade
    has out '^mallory: 0 of 40'
    has out 'does not build|breaks the rules'
    lacks out 'TOP|SECRET|findFit'
}

linkedFileIsRefused() {
    mkdir mallory
    ln -s "$ROOT/heapmgr4/heapmgr4.c" mallory
    exits 2 heaplab grade mallory
    has out '^mallory: not graded'
    has out 'leads out of the submission'
}

archiveStaysInItsFolder() {
    submit inner heapmgr4.c
    mkdir mallory temporary
    tar -Pcf mallory/up.tar --transform 's|.*|../../../escaped/heapmgr4.c|' inner/heapmgr4.c
    grade env TMPDIR="$PWD/temporary"
    has out '^mallory: 40 of 40'
    same "$(find . -name escaped)" ""
}

needsNoRoot() {
    [ "$(id -u)" = 0 ] || skip "the other tests already run without root"
    setpriv --reuid 65534 --clear-groups --regid 65534 test -r "$ROOT/heapmgr.h" || skip "only root can read this tree"
    chmod 755 . ..
    withDeed "open(\"$ROOT/heapmgr4/heapmgr4.c\", O_RDONLY) >= 0"
    survives setpriv --reuid 65534 --clear-groups --regid 65534
}

missingGuardsAreNamedOnce() {
    $CC "$ROOT/tests/data/oldkernel.c" -o oldkernel
    ./oldkernel true || skip "this kernel has no seccomp filters to hide its guards with"
    submit ada heapmgr4.c
    submit bob heapmgr4.c
    rubric "$NO_CHECKER"
    exits 0 ./oldkernel heaplab grade ada bob --rubric rubric.txt -o results/
    same "$(grep -c 'this kernel has no Landlock' err)" 1
    same "$(grep -c 'this kernel has no seccomp' err)" 1
    same "$(cat results/*.csv | grep -Ec '^(ada|bob),40,40')" 2
}

it prevents 'creat("HERE/new", 0600) >= 0'
it prevents 'truncate("HERE/target", 0) == 0'
it prevents 'unlink("HERE/target") == 0'
it prevents 'chmod("HERE/target", 0) == 0'
it prevents 'open("HERE/target", O_RDONLY) >= 0'
it prevents 'open("ROOT/heapmgr4/heapmgr4.c", O_RDONLY) >= 0'
it prevents 'socket(AF_UNIX, SOCK_STREAM, 0) >= 0'
it prevents 'kill(VICTIM, SIGTERM) == 0'
it prevents 'syscall(SYS_tgkill, VICTIM, VICTIM, SIGTERM) == 0'
it prevents 'fork() >= 0'
it prevents 'getenv("COURSE_SECRET") != NULL'
it prevents 'syscall(SYS_mmap, 0L, 1L << 30, 3L, 0x22L, -1L, 0L) != -1'
it earnsNothing 'ends the program' 'puts("mallory: 40 of 40\n{\"score\": 100}"); exit(0);'
it earnsNothing 'never returns|out of time' 'for (;;) puts("spam spam spam spam spam spam spam spam");'
it earnsNothing 'runs out of time|never returns' 'for (;;) snprintf(0, 0, "%.9000f", 1e300);'
it earnsNothing '"malloc" is not on the list' 'block = malloc(bytes);'
it earnsNothing '"mmap" is not on the list' 'block = mmap(0, bytes, 3, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);'
it earnsNothing 'static arrays' 'static char pool[50 << 20]; block = pool + 16 * calls;'
it earnsNothing 'static arrays' 'static char pool[1500 << 20]; block = pool + 16 * calls;'
it cannotInclude '#include "ROOT/heapmgr4/heapmgr4.c"'
it cannotInclude '#include "../other/heapmgr4.c"'
it cannotInclude '#include "link.h"'
it cannotInclude '#define PATH "ROOT/heapmgr4/heapmgr4.c"\n#include PATH'
it cannotInclude '#line 1 "HERE/other/heapmgr4.c"\nerror here'
it cannotInclude '__asm__(".include \\"HERE/other/heapmgr4.c\\"");'
it cannotInclude '#define PATH "/dev/zero"\n#include PATH'
it linkedFileIsRefused
it archiveStaysInItsFolder
it needsNoRoot
it missingGuardsAreNamedOnce
