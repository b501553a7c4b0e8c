/* Runs a program, without a shell, and waits for it. */
#ifndef PROCESS_H
#define PROCESS_H

#include "base/list.h"
#include "base/text.h"

#include <sys/types.h>

struct Process {
    struct List argv;
    const char *folder; /* where it runs, or NULL for here */
    double cpuSeconds;  /* when it gets SIGPROF, or 0 for never */
    bool neverSleeps;   /* if set, a long sleep means that it is stuck, and it is killed */
    bool isInteractive; /* it shares our terminal, and nothing is captured */
    const struct List *environment; /* or NULL for ours */

    /* If set, called first. If it returns a child of ours, which it has set going with that output,
     * then that child is waited for, and no program is started. Otherwise it returns 0. */
    pid_t (*wake)(const void *context, int output);
    /* If set, called in the child, which shares our memory until it starts the program. */
    void (*prepare)(const void *context);
    /* If set, called now and then while an interactive program runs. */
    void (*attend)(const void *context);
    const void *context;

    /* How it ended. */
    int status; /* as from waitpid */
    bool timedOut;
    double userSeconds;
    struct Text output; /* the start of its standard output and error, merged */
};

enum { PROCESS_OUTPUT_BYTES = 1 << 18 };

/* True if the program exited with 0. No process of its group outlives it. */
bool Process_run(struct Process *process);

#endif
