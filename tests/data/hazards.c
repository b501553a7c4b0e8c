/* What real programs do to a preloaded allocator. Each of these must exit with 0. */
#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

static int allocateMuch(void)
{
    for (int i = 0; i < 300; i++)
        if (malloc(100000) == NULL)
            return 1;
    return 0;
}

static int blockedBreak(void)
{
    free(malloc(8));
    uintptr_t wall = ((uintptr_t)sbrk(4096) + (1 << 20)) & ~(uintptr_t)0xffff;
    return mmap((void *)wall, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0) ==
               MAP_FAILED ||
           allocateMuch();
}

static void *allocateUnderStream(void *stream)
{
    for (;;) {
        flockfile(stream);
        free(malloc(200000));
        funlockfile(stream);
    }
}

static void *flushEverything(void *result)
{
    while (fflush(NULL) == 0)
        continue;
    return result;
}

static int forkBesideStdio(void)
{
    pthread_t thread;
    pthread_create(&thread, NULL, allocateUnderStream, fopen("/dev/null", "w"));
    pthread_create(&thread, NULL, flushEverything, NULL);
    for (int i = 0; i < 200; i++) {
        if (fork() == 0)
            _exit(fopen("/dev/null", "r") == NULL);
        int status;
        if (wait(&status) < 0 || status != 0)
            return 1;
    }
    return 0;
}

static void *allocateOne(void *unused)
{
    (void)unused;
    return malloc(8);
}

/* The block that this thread has just freed is still its own, in an allocator with caches. */
static int rawClone(void)
{
    int status = 1;
    free(malloc(8));
    if (syscall(SYS_clone, SIGCHLD, 0, 0, 0, 0) == 0) {
        pthread_t thread;
        void *theirs;
        void *mine = malloc(8);
        uintptr_t address = (uintptr_t)mine;
        free(mine);
        pthread_create(&thread, NULL, allocateOne, NULL);
        pthread_join(thread, &theirs);
        _exit((uintptr_t)theirs == address);
    }
    wait(&status);
    return status != 0;
}

int main(int argc, char *argv[])
{
    alarm(20);
    const char *name = argc > 1 ? argv[1] : "";
    _exit(strcmp(name, "blockedBreak") == 0      ? blockedBreak()
          : strcmp(name, "forkBesideStdio") == 0 ? forkBesideStdio()
          : strcmp(name, "rawClone") == 0        ? rawClone()
                                                 : allocateMuch());
}
