#!/bin/sh
# What heaplab does to save time must change no result: the cache, standbys, and the emulator.
. tests/lib.sh

# The steps and the memory of each workload, with their ratios to the reference's.
counts() {
    exits 0 heaplab grade ada --rubric rubric.txt
    awk '$1 == 4 { print $2, $5, $6, $7, $8 }' out
}

theReferenceIsRecalledOnlyForTheSameCalls() {
    ownCopy
    submit ada heapmgr4.c
    rubric "$STAGE_4_ONLY; /^workload/d; s/^cost_by.*/&\nworkload = mine.trace/"
    echo 'a 0 40' >mine.trace
    counts >first
    has first '^mine.trace [0-9]+ 1.00 [0-9.]+K 1.00$'
    same "$(find home/build/cache -type f | wc -l)" 1
    same "$(counts)" "$(cat first)"
    printf 'a 0 90000\na 1 90000\n' >mine.trace
    counts >second
    has second '^mine.trace [0-9]+ 1.00 17[0-9.]+K 1.00$'
}

anAdapterIsCompiledAgainWhenItChanges() {
    ownCopy
    cp -R "$ROOT/courses/csapp-classic" course
    edit course/course.txt 's/^bits = .*/bits = 64/'
    cp "$ROOT/courses/common/mm_adapter.c" course
    cp "$ROOT/tests/data/mm-classic.c" mm.c
    mutate handout/rubric-open.txt 's/^stages = open/&\ncourse_folder = course/'
    exits 0 heaplab run mm.c 'a 0 40; r 0 80' --rubric rubric-open.txt
    entries=$(ls home/build/cache)
    [ "$entries" ] || fail "nothing was kept"

    # Another student's file needs nothing new, unless the adapter asks about its functions.
    echo 'int helper(void) { return 0; }' >>mm.c
    exits 0 heaplab run mm.c 'a 0 40; r 0 80' --rubric rubric-open.txt
    same "$(ls home/build/cache)" "$entries"
    edit mm.c 's/mm_realloc/unused/'
    exits 0 heaplab run mm.c 'a 0 40; r 0 80' --rubric rubric-open.txt

    edit course/mm_adapter.c 's/return mm_malloc(bytes);/return NULL;/'
    exits 1 heaplab run mm.c 'a 0 40' --rubric rubric-open.txt
    has out 'returned NULL'
}

# Each run of the debug build notes its process, its session, and whether it has a time limit.
standbysStartAfreshAndDoNotLinger() {
    bump noting.c "
#ifndef NDEBUG
    struct itimerval limit;
    getitimer(ITIMER_PROF, &limit);
    if (calls == 1)
        dprintf(open(\"$PWD/runs\", O_WRONLY | O_APPEND), \"%d %d %d\\n\", getpid(), getsid(0), limit.it_value.tv_sec > 0);
#endif"
    edit noting.c 's/^#include <unistd.h>/&\n#include <fcntl.h>\n#include <sys\/time.h>/'
    : >runs
    heaplab check noting.c >out 2>err || true
    has out 'passes: splitting|ok: no failure'
    [ "$(cut -d ' ' -f 1 runs | sort -u | wc -l)" -gt 30 ] || fail "too few processes"
    [ "$(cut -d ' ' -f 2 runs | sort -u | wc -l)" -lt 5 ] || fail "no standby was used"
    lacks runs ' 0$'
    cut -d ' ' -f 2 runs | sort -u >sessions
    cat /proc/[0-9]*/stat 2>/dev/null | sed 's/.*) //' | cut -d ' ' -f 4 >alive
    ! grep -qxFf sessions alive || fail "a standby is still there"
}

# Builds ./no32, which runs a command as on a kernel without 32-bit programs.
without32Bits() {
    cat >no32.c <<END
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <stddef.h>
#include <sys/prctl.h>
#include <unistd.h>
int main(int argc, char *argv[])
{
    struct sock_filter filter[] = {
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, arch)),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, AUDIT_ARCH_I386, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL),
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
    prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
    if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){4, filter}) != 0)
        return 1;
    return execvp(argv[1], argv + 1);
}
END
    { "$CC" no32.c -o no32 2>/dev/null && ./no32 true; } || skip "this system has no seccomp filters"
}

theEmulatorGivesTheSameReport() {
    [ -e "$BUILD/subject/probe32" ] || skip "the compiler cannot make 32-bit programs"
    command -v qemu-i386 >/dev/null || skip "qemu-i386 is not installed"
    without32Bits
    changed 's/held < bytes ? held : bytes/held/' "$ROOT/tests/data/mm-explicit.c" >mm.c
    exits 1 env HEAPLAB_BITS=32 heaplab check mm.c
    mv out native
    exits 1 env HEAPLAB_BITS=32 ./no32 heaplab check mm.c
    has err 'under qemu-i386'
    has out ' list: '
    diff native out
}

it theReferenceIsRecalledOnlyForTheSameCalls
it anAdapterIsCompiledAgainWhenItChanges
it standbysStartAfreshAndDoNotLinger
it theEmulatorGivesTheSameReport
