#include "runner/session.h"

#include "runner/linker.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <unwind.h>

struct Session session;

static bool isEnding;

static void *map(size_t bytes, int flags, int descriptor)
{
    void *memory = __real_mmap(NULL, bytes, PROT_READ | PROT_WRITE, flags, descriptor, 0);
    if (memory == MAP_FAILED) {
        perror("the runner cannot map memory");
        _exit(EXIT_USAGE);
    }
    return memory;
}

void *Session_memory(size_t bytes)
{
    return map(bytes + 1, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
}

_Noreturn static void finish(enum Verdict verdict)
{
    isEnding = true;
    session.outcome->verdict = verdict;
    if (session.atEnd != NULL)
        session.atEnd();
    if (session.settings->pauseAt != 0 && verdict != VERDICT_PASSED) {
        fprintf(stderr, "%s\n", session.outcome->detail);
        raise(SIGTRAP);
    }
    if (session.settings->mode == MODE_PROFILE)
        exit(EXIT_SUCCESS); /* which writes gmon.out */
    _exit(EXIT_SUCCESS);
}

void Session_pass(void)
{
    finish(VERDICT_PASSED);
}

void Session_end(enum Verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(session.outcome->detail, sizeof session.outcome->detail, format, arguments);
    va_end(arguments);
    finish(verdict);
}

static _Unwind_Reason_Code noteFrame(struct _Unwind_Context *frame, void *counter)
{
    int *count = counter;
    int isExact = 0; /* otherwise it is a return address, just past the call */
    uintptr_t address = _Unwind_GetIPInfo(frame, &isExact);
    if (address > (uintptr_t)__executable_start && address < (uintptr_t)_end)
        session.outcome->frames[(*count)++] = address - !isExact - (uintptr_t)__executable_start;
    return *count < JOB_FRAMES - 1 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void Session_noteStack(void)
{
    int count = 0;
    _Unwind_Backtrace(noteFrame, &count);
}

static void onSignal(int number, siginfo_t *info, void *context)
{
    (void)context;
    if (isEnding)
        _exit(EXIT_SUCCESS);
    session.outcome->verdict = VERDICT_CRASHED; /* in case the stack cannot be walked */
    isEnding = true;
    Session_noteStack();

    uintptr_t address = (uintptr_t)info->si_addr;
    uintptr_t nullPage = (uintptr_t)sysconf(_SC_PAGESIZE);
    if (number == SIGPROF)
        Session_end(VERDICT_TIMEOUT, "was still running when the CPU time ran out");
    if (number == SIGABRT)
        Session_end(VERDICT_CRASHED, "called abort");
    if (number == SIGFPE)
        Session_end(VERDICT_CRASHED, "divided by zero");
    if (number != SIGSEGV && number != SIGBUS)
        Session_end(VERDICT_CRASHED, "reached code that the compiler took to be impossible");
    if (info->si_code == SEGV_MAPERR && address + nullPage < 2 * nullPage)
        Session_end(VERDICT_CRASHED, "followed a NULL pointer (segmentation fault)");
    Session_end(VERDICT_CRASHED, "used memory that is not there (segmentation fault)");
}

void __wrap___assert_fail(const char *condition, const char *file, unsigned line,
                          const char *function)
{
    (void)function;
    Session_noteStack();
    Session_end(VERDICT_ASSERTION, "failed assert(%.300s)\nat %s:%u", condition, file, line);
}

/* On a stack of their own, since endless recursion uses up the usual one. */
static void catchSignals(void)
{
    enum { STACK_BYTES = 1 << 18 };
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGPROF};
    sigaltstack(&(stack_t){.ss_sp = Session_memory(STACK_BYTES), .ss_size = STACK_BYTES}, NULL);
    struct sigaction action = {.sa_sigaction = onSignal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (signals[i] != SIGPROF || session.settings->mode != MODE_PROFILE)
            sigaction(signals[i], &action, NULL);
}

void Session_open(void)
{
    struct stat status = {0};
    fstat(JOB_DESCRIPTOR, &status);
    char *file = map((size_t)status.st_size, MAP_SHARED, JOB_DESCRIPTOR);
    close(JOB_DESCRIPTOR);

    struct Job *job = (struct Job *)file;
    const struct Settings *settings = &job->settings;
    struct JobLayout at = Job_layout(settings, job->callCount);
    job->outcome = (struct Outcome){.hasStarted = true};
    session = (struct Session){
        .job = job,
        .settings = settings,
        .outcome = &job->outcome,
        .calls = (const struct Call *)(file + at.calls),
        .placements = settings->wantsPlacements ? (struct Placement *)(file + at.placements) : NULL,
        .journal = settings->wantsJournal ? (struct Jotting *)(file + at.journal) : NULL,
        .snapshot = settings->wantsSnapshot ? (struct Snapshot *)(file + at.snapshot) : NULL,
        .journalCapacity = at.journalCapacity};

    setvbuf(stdout, NULL, _IONBF, 0); /* so that printf does not call malloc */
    catchSignals();
}

__attribute__((noinline)) void Session_pause(void)
{
    __asm__ volatile(""); /* or the call would be optimised away */
}
