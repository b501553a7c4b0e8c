#define _DEFAULT_SOURCE /* for syscall */
#include "lock.h"

#include <errno.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

/* Not through nanosleep, where a thread could be cancelled with a lock held. */
void Lock_wait(bool sleeps)
{
    int error = errno;
    syscall(sleeps ? SYS_nanosleep : SYS_sched_yield,
            &(struct timespec){.tv_nsec = 50000}, NULL);
    errno = error;
}
