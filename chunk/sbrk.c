/* brk and sbrk for systems without glibc: musl's refuse every move. */
#define _DEFAULT_SOURCE
#include <errno.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifndef __GLIBC__

static char *current; /* saves sbrk(0) a system call */

int brk(void *end)
{
    current = (char *)syscall(SYS_brk, end);
    if (current == end)
        return 0;
    errno = ENOMEM;
    return -1;
}

void *sbrk(intptr_t increment)
{
    if (current == NULL)
        current = (char *)syscall(SYS_brk, NULL);
    char *old = current;
    if (increment != 0 && brk(old + increment) != 0)
        return (void *)-1;
    return old;
}

#endif
