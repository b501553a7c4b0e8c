#include "base/process.h"

#include "base/fail.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    POLL_MILLISECONDS = 50,
    STUCK_POLLS = 30,
    /* The limit on wall-clock time is far above that on CPU time, so that a busy machine never
       reaches it. */
    WALL_FACTOR = 20,
    WALL_EXTRA_SECONDS = 30
};

/* The exit statuses that a shell gives in these cases. */
enum { EXIT_CANNOT_RUN = 126, EXIT_NOT_FOUND = 127 };

static void limitTime(double seconds)
{
    time_t whole = (time_t)seconds;
    struct timeval time = {whole, (suseconds_t)((seconds - (double)whole) * 1e6)};
    setitimer(ITIMER_PROF, &(struct itimerval){.it_value = time}, NULL);
    setrlimit(RLIMIT_CPU, &(struct rlimit){(rlim_t)whole + 2, (rlim_t)whole + 2});
}

struct Start {
    const struct Process *process;
    int output;
};

static int startChild(void *context)
{
    const struct Process *process = ((const struct Start *)context)->process;
    int output = ((const struct Start *)context)->output;
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (!process->isInteractive) {
        setsid();
        dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
        dup2(output, STDOUT_FILENO);
        dup2(output, STDERR_FILENO);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    }
    if (process->folder != NULL && chdir(process->folder) != 0)
        _exit(EXIT_CANNOT_RUN);
    if (process->cpuSeconds > 0)
        limitTime(process->cpuSeconds);
    if (process->prepare != NULL)
        process->prepare(process->context);
    char *const *argv = (char *const *)process->argv.items;
    char *const *environment = environ;
    if (process->environment != NULL)
        environment = (char *const *)process->environment->items;
    /* Only the program that runs an allocator never sleeps. It may have been built for another CPU,
     * and execvpe would then hand it to the shell as a script. */
    if (process->neverSleeps)
        execve(argv[0], argv, environment);
    else
        execvpe(argv[0], argv, environment);
    int cause = errno;
    Fail_warn("cannot run %s: %s", process->argv.items[0], strerror(cause));
    _exit(cause == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

/* The child shares our memory, as with vfork. A fork would copy our page tables, which takes longer
 * than most children run. */
static pid_t start(const struct Process *process, int output)
{
    static _Alignas(16) char stack[1 << 18];
    return clone(startChild, stack + sizeof stack, CLONE_VM | CLONE_VFORK | SIGCHLD,
                 &(struct Start){process, output});
}

/* Whether it is asleep or stopped. A process that only waits for a CPU is neither. */
static bool isAsleep(pid_t child)
{
    char text[128];
    snprintf(text, sizeof text, "/proc/%d/stat", (int)child);
    FILE *file = fopen(text, "re");
    if (file == NULL)
        return false;
    const char *nameEnd = fgets(text, sizeof text, file) != NULL ? strrchr(text, ')') : NULL;
    fclose(file);
    return nameEnd != NULL && (nameEnd[2] == 'S' || nameEnd[2] == 'T');
}

/* Leaves the child unreaped, so that its group's number stays its own. */
static bool hasEnded(pid_t child)
{
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)child, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

/* Returns false once the pipe is closed. */
static bool collect(struct Process *process, int input)
{
    char buffer[1 << 16];
    ssize_t length = read(input, buffer, sizeof buffer);
    if (length > 0 && process->output.length < PROCESS_OUTPUT_BYTES) {
        for (ssize_t i = 0; i < length; i++)
            if (buffer[i] == '\0')
                buffer[i] = '?';
        Text_addBytes(&process->output, buffer, (size_t)length);
    }
    return length > 0;
}

/* This clock stops while the machine is suspended. */
static double awakeSeconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec;
}

/* Collects the child's output until it ends or has timed out. */
static void watch(struct Process *process, pid_t child, int input)
{
    double deadline = awakeSeconds() + process->cpuSeconds * WALL_FACTOR + WALL_EXTRA_SECONDS;
    struct pollfd pipe = {.fd = input, .events = POLLIN};
    bool isPipeOpen = true;
    long pauseNanoseconds = 20000;
    int pollsAsleep = 0;
    while (!process->timedOut) {
        if (isPipeOpen && poll(&pipe, 1, POLL_MILLISECONDS) > 0) {
            isPipeOpen = collect(process, input);
        } else if (hasEnded(child)) {
            return;
        } else if (!isPipeOpen && pauseNanoseconds < POLL_MILLISECONDS * 1000000L) {
            /* A child that has closed the pipe is nearly always about to end, so the first pauses
             * are short. */
            nanosleep(&(struct timespec){.tv_nsec = pauseNanoseconds}, NULL);
            pauseNanoseconds += pauseNanoseconds / 2;
        } else {
            if (!isPipeOpen)
                poll(NULL, 0, POLL_MILLISECONDS);
            pollsAsleep = process->neverSleeps && isAsleep(child) ? pollsAsleep + 1 : 0;
        }
        bool isOverdue = process->cpuSeconds > 0 && awakeSeconds() > deadline;
        process->timedOut = pollsAsleep > STUCK_POLLS || isOverdue;
    }
}

/* The timer sends SIGPROF. If the program survives that, the kernel's limit sends SIGKILL. */
static bool ranOutOfCpuTime(const struct Process *process, const struct rusage *usage)
{
    if (!WIFSIGNALED(process->status))
        return false;
    if (WTERMSIG(process->status) == SIGPROF)
        return true;
    double seconds = (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec + 1);
    return WTERMSIG(process->status) == SIGKILL && process->cpuSeconds > 0 &&
           seconds > process->cpuSeconds;
}

/* Ctrl-C is meant for the child, which decides whether it ends. */
static void waitInteractively(struct Process *process, pid_t child)
{
    void (*before)(int) = signal(SIGINT, SIG_IGN);
    while (waitpid(child, &process->status, process->attend != NULL ? WNOHANG : 0) == 0) {
        process->attend(process->context);
        poll(NULL, 0, POLL_MILLISECONDS);
    }
    signal(SIGINT, before);
}

bool Process_run(struct Process *process)
{
    int ends[2];
    struct rusage usage = {0};
    fflush(NULL);
    if (pipe2(ends, O_CLOEXEC) != 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    pid_t child = process->wake != NULL ? process->wake(process->context, ends[1]) : 0;
    if (child == 0)
        child = start(process, ends[1]);
    if (child < 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    close(ends[1]);

    if (process->isInteractive) {
        waitInteractively(process, child);
    } else {
        watch(process, child, ends[0]);
        kill(-child, SIGKILL);
        kill(child, SIGKILL);
        wait4(child, &process->status, 0, &usage);
    }
    close(ends[0]);

    process->userSeconds = (double)usage.ru_utime.tv_sec + (double)usage.ru_utime.tv_usec / 1e6;
    if (ranOutOfCpuTime(process, &usage))
        process->timedOut = true;
    return process->status == 0;
}
