#include "subject/job.h"

#include "subject/linker.h"
#include "subject/observe/meter.h"

#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <unwind.h>

struct OpenJob job;

static bool isEnding;

static void *map(void *at, size_t bytes, int flags, int descriptor)
{
    void *memory = mmap(at, bytes, PROT_READ | PROT_WRITE, flags, descriptor, 0);
    if (memory == MAP_FAILED) {
        perror("heaplab's caller cannot map memory");
        _exit(EXIT_USAGE);
    }
    return memory;
}

void *Job_memory(size_t bytes)
{
    /* The extra byte is there because mmap refuses a length of 0. */
    return map(NULL, bytes + 1, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1);
}

void Job_finish(enum Verdict verdict)
{
    isEnding = true;
    job.report->verdict = verdict;
    if (job.atEnd != NULL)
        job.atEnd();
    if (job.snapshot != NULL)
        job.takeSnapshot();
    fflush(stdout);
    fflush(stderr);
    if (job.settings->breakpointCall != 0 && verdict != VERDICT_PASSED) {
        fprintf(stderr, "\nheaplab stops here, because the call %s\n", job.report->detail);
        raise(SIGTRAP);
    }
    if (job.settings->mode == MODE_PROFILE)
        exit(EXIT_SUCCESS); /* which writes gmon.out */
    _exit(EXIT_SUCCESS);
}

void Job_complain(enum Verdict verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(job.report->detail, sizeof job.report->detail, format, arguments);
    va_end(arguments);
    Job_finish(verdict);
}

static _Unwind_Reason_Code noteFrame(struct _Unwind_Context *frame, void *counter)
{
    int *count = counter;
    int isExact = 0; /* otherwise it is a return address, just past the call */
    uintptr_t address = _Unwind_GetIPInfo(frame, &isExact);
    if (address > (uintptr_t)__executable_start && address < (uintptr_t)_end) {
        uintptr_t instruction = isExact ? address : address - 1;
        job.report->frames[*count] = instruction - (uintptr_t)__executable_start;
        (*count)++;
    }
    return *count < JOB_FRAMES - 1 ? _URC_NO_REASON : _URC_END_OF_STACK;
}

void Job_noteStack(void)
{
    int count = 0;
    _Unwind_Backtrace(noteFrame, &count);
}

static void onSignal(int number, siginfo_t *info, void *context)
{
    (void)context;
    if (isEnding)
        _exit(EXIT_SUCCESS);
    job.report->verdict = VERDICT_CRASHED; /* in case the stack cannot be walked */
    isEnding = true;
    Job_noteStack();

    uintptr_t address = (uintptr_t)info->si_addr;
    uintptr_t nullPage = (uintptr_t)sysconf(_SC_PAGESIZE);
    if (number == SIGPROF)
        Job_complain(VERDICT_TIMEOUT, "was still running when the CPU time ran out");
    if (number == SIGABRT)
        Job_complain(VERDICT_CRASHED, "called abort");
    if (number == SIGFPE)
        Job_complain(VERDICT_CRASHED, "divided by zero");
    if (number != SIGSEGV && number != SIGBUS)
        Job_complain(VERDICT_CRASHED, "reached code that the compiler took to be impossible");
    /* A field before a NULL pointer has an address that wraps around to the last page. */
    bool isNearNull = address < nullPage || address > UINTPTR_MAX - nullPage;
    if (info->si_code == SEGV_MAPERR && isNearNull)
        Job_complain(VERDICT_CRASHED, "followed a NULL pointer (segmentation fault)");
    Job_complain(VERDICT_CRASHED, "used memory that is not there (segmentation fault)");
}

void __wrap___assert_fail(const char *condition, const char *file, unsigned line,
                          const char *function)
{
    (void)file, (void)line, (void)function; /* the stack has them */
    Job_noteStack();
    Job_complain(VERDICT_ASSERTION, "failed assert(%.300s)", condition);
}

void __heaplab_trap(unsigned number)
{
    METER->trap = number + 1;
    Job_noteStack();
    Job_complain(VERDICT_CRASHED, "reached code that breaks the rules of marking");
}

/* The handlers run on a stack of their own, since endless recursion uses up the usual one. */
static void catchSignals(void)
{
    enum { STACK_BYTES = 1 << 18 };
    static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT, SIGPROF};
    sigaltstack(&(stack_t){.ss_sp = Job_memory(STACK_BYTES), .ss_size = STACK_BYTES}, NULL);
    struct sigaction action = {.sa_sigaction = onSignal, .sa_flags = SA_SIGINFO | SA_ONSTACK};
    for (size_t i = 0; i < COUNT_OF(signals); i++)
        if (signals[i] != SIGPROF || job.settings->mode != MODE_PROFILE)
            sigaction(signals[i], &action, NULL);
}

void Job_open(void)
{
    size_t bytesBeforeMeter = (size_t)lseek(JOB_DESCRIPTOR, 0, SEEK_END) - METER_BYTES;
    char *file = map(NULL, bytesBeforeMeter, MAP_SHARED, JOB_DESCRIPTOR);
    struct Job *given = (struct Job *)file;
    const struct Settings *settings = &given->settings;
    struct JobLayout at = Job_layout(given);
    /* The part that is sure to be used is mapped at once, which is quicker than page faults. */
    map(file, at.events, MAP_SHARED | MAP_FIXED | MAP_POPULATE, JOB_DESCRIPTOR);
    close(JOB_DESCRIPTOR);

    METER->hasStarted = true;
    given->report = (struct SubjectReport){.programBase = (uintptr_t)__executable_start};
    job = (struct OpenJob){
        .settings = settings,
        .calls = (const struct Call *)(file + at.calls),
        .callCount = given->callCount,
        .slotCount = given->slotCount,
        .words = (const struct Word *)(file + at.words),
        .report = &given->report,
        .answers = settings->wantsAnswers ? (struct Answer *)(file + at.answers) : NULL,
        .events = settings->watch != WATCH_NOTHING ? (struct Event *)(file + at.events) : NULL,
        .snapshot = settings->wantsSnapshot ? (struct Snapshot *)(file + at.snapshot) : NULL,
        .eventCapacity = at.eventCapacity};

    /* With buffers of ours, printf does not call malloc. Under a debugger, output shows at once. */
    bool isDebugged = settings->breakpointCall != 0;
    setvbuf(stdout, Job_memory(BUFSIZ), isDebugged ? _IONBF : _IOFBF, BUFSIZ);
    setvbuf(stderr, Job_memory(BUFSIZ), isDebugged ? _IONBF : _IOFBF, BUFSIZ);
    catchSignals();
}

void Job_mayPause(void)
{
    if (job.settings->breakpointCall == job.report->finished + 1)
        Job_pause();
}

__attribute__((noinline)) void Job_pause(void)
{
    __asm__ volatile(""); /* or the call would be optimised away */
}

void Job_showHeap(void)
{
    volatile uint64_t *wantsPicture = &job.report->wantsPicture;
    job.takeSnapshot();
    *wantsPicture = true;
    while (*wantsPicture)
        usleep(10000);
}
