#include "compile/sandbox/seccomp.h"

#include "base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

/* The kernel's interface, which musl's headers do not have. A filter is a
 * program for a machine with one register and forward jumps. */
struct Instruction {
    uint16_t code;
    uint8_t skipIfTrue;
    uint8_t skipIfFalse;
    uint32_t operand;
};
struct Program {
    unsigned short length;
    const struct Instruction *instructions;
};
enum { LOAD = 0x20, AND = 0x54, IS_EQUAL = 0x15, RETURN = 0x06 };
enum { AT_NUMBER = 0, AT_ARCHITECTURE = 4, AT_ARGUMENTS = 16 };
enum { MODE_FILTER = 2, ALLOW = 0x7fff0000, REFUSE = 0x00050000 | EPERM };

#if defined(__x86_64__)
static const uint32_t ARCHITECTURE = 0xc000003e;
#elif defined(__aarch64__) && defined(__AARCH64EL__)
static const uint32_t ARCHITECTURE = 0xc00000b7;
#else
static const uint32_t ARCHITECTURE = 0; /* no filter is written for it */
#endif

/* The system calls that a marked file may always make. */
/* clang-format off */
static const uint32_t harmless[] = {
    SYS_execve, SYS_exit, SYS_exit_group, SYS_getpid, SYS_gettid, SYS_set_tid_address,
    SYS_read, SYS_pread64, SYS_lseek, SYS_close, SYS_fstat, SYS_newfstatat, SYS_write, SYS_writev,
    SYS_brk, SYS_mmap, SYS_munmap, SYS_mprotect, SYS_mremap, SYS_mincore, SYS_madvise,
    SYS_rt_sigaction, SYS_rt_sigprocmask, SYS_rt_sigreturn, SYS_sigaltstack,
    SYS_clock_gettime, SYS_setitimer, SYS_futex, SYS_getrandom,
#ifdef SYS_arch_prctl
    SYS_arch_prctl,
#endif
};

/* The same for a 32-bit program on x86-64, whose numbers the 64-bit headers do not have. */
enum { I386 = 0x40000003, I386_OPENAT = 295, I386_TGKILL = 270 };
static const uint32_t harmless32[] = {
    1 /* exit */, 252 /* exit_group */, 20 /* getpid */, 224 /* gettid */, 258 /* set_tid_address */,
    3 /* read */, 180 /* pread64 */, 19 /* lseek */, 140 /* _llseek */, 6 /* close */, 197 /* fstat64 */,
    300 /* fstatat64 */, 383 /* statx */, 4 /* write */, 146 /* writev */, 45 /* brk */, 192 /* mmap2 */,
    91 /* munmap */, 125 /* mprotect */, 218 /* mincore */, 219 /* madvise */, 174 /* rt_sigaction */,
    175 /* rt_sigprocmask */, 173 /* rt_sigreturn */, 119 /* sigreturn */, 186 /* sigaltstack */,
    265 /* clock_gettime */, 403 /* clock_gettime64 */, 104 /* setitimer */, 240 /* futex */,
    355 /* getrandom */, 243 /* set_thread_area */,
};
/* clang-format on */

static struct Instruction filter[256];
static unsigned short length;

static void emit(uint16_t code, uint32_t operand, uint8_t skipIfFalse)
{
    filter[length++] =
        (struct Instruction){.code = code, .skipIfFalse = skipIfFalse, .operand = operand};
}

/* Allows `call` only if its argument, masked, has the given value. */
static void allowIf(uint32_t call, uint32_t argument, uint32_t mask, uint32_t value)
{
    emit(IS_EQUAL, call, 5);
    emit(LOAD, AT_ARGUMENTS + 8 * argument, 0);
    emit(AND, mask, 0);
    emit(IS_EQUAL, value, 1);
    emit(RETURN, ALLOW, 0);
    emit(RETURN, REFUSE, 0);
}

/* Asks for a filter at a null address. A kernel that has filters answers EFAULT. */
bool Seccomp_isPresent(void)
{
    return ARCHITECTURE != 0 && prctl(PR_SET_SECCOMP, MODE_FILTER, NULL, 0, 0) != 0 &&
           errno == EFAULT;
}

static void allowAll(const uint32_t calls[], size_t count)
{
    emit(LOAD, AT_NUMBER, 0);
    for (size_t i = 0; i < count; i++) {
        emit(IS_EQUAL, calls[i], 1);
        emit(RETURN, ALLOW, 0);
    }
}

/* A thread is under the same filter, and ends with its process. The flags of clone3 cannot be read
 * here, so it is said not to exist, and the C library falls back on clone. */
static void allowThreads(void)
{
    enum { CLONE3 = 435, STATX = 332 /* only x86-64 emulates */, ABSENT = 0x00050000 | ENOSYS };
    static const uint32_t needed[] = {
        SYS_uname,   SYS_sysinfo,           SYS_getuid,        SYS_geteuid,         SYS_getgid,
        SYS_getegid, SYS_sched_getaffinity, SYS_get_mempolicy, SYS_clock_nanosleep, STATX};
    allowAll(needed, COUNT_OF(needed));
    allowIf(SYS_clone, 0, CLONE_THREAD, CLONE_THREAD);
    emit(IS_EQUAL, CLONE3, 1);
    emit(RETURN, ABSENT, 0);
}

bool Seccomp_restrict(enum Threads threads)
{
    const uint32_t writes = O_WRONLY | O_RDWR | O_CREAT | O_TRUNC;
    const uint32_t self = (uint32_t)getpid();
    length = 0;
    emit(LOAD, AT_ARCHITECTURE, 0);
    /* A 64-bit program skips the rules for 32-bit ones. How far is filled in after them. */
    emit(IS_EQUAL, I386, 0);
    unsigned short narrow = length;
    allowAll(harmless32, COUNT_OF(harmless32));
    allowIf(I386_OPENAT, 2, writes, 0);
    allowIf(I386_TGKILL, 0, UINT32_MAX, self);
    emit(RETURN, REFUSE, 0);
    filter[narrow - 1].skipIfFalse = (uint8_t)(length - narrow);

    filter[length++] =
        (struct Instruction){.code = IS_EQUAL, .skipIfTrue = 1, .operand = ARCHITECTURE};
    emit(RETURN, REFUSE, 0);
    allowAll(harmless, COUNT_OF(harmless));
    if (threads == THREADS_ALLOWED)
        allowThreads();
    allowIf(SYS_openat, 2, writes, 0);
#ifdef SYS_open
    allowIf(SYS_open, 1, writes, 0);
#endif
    allowIf(SYS_tgkill, 0, UINT32_MAX, self); /* for abort */
    allowIf(SYS_tkill, 0, UINT32_MAX, self);
    emit(RETURN, REFUSE, 0);
    return prctl(PR_SET_SECCOMP, MODE_FILTER, &(struct Program){length, filter}, 0, 0) == 0;
}
