#include "subject/standby.h"

#include "subject/protocol.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

static bool isWanted(void)
{
    struct Settings settings;
    return read(JOB_DESCRIPTOR, &settings, sizeof settings) == sizeof settings &&
           settings.leavesStandby;
}

/* Ends the process once the judge has closed the socket. */
static struct StandbyDescriptors receiveJob(void)
{
    char byte;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct StandbyDescriptors))];
    struct msghdr message = {.msg_iov = &(struct iovec){.iov_base = &byte, .iov_len = 1},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    if (recvmsg(STANDBY_DESCRIPTOR, &message, 0) != 1 || CMSG_FIRSTHDR(&message) == NULL)
        _exit(EXIT_SUCCESS);
    return *(const struct StandbyDescriptors *)CMSG_DATA(CMSG_FIRSTHDR(&message));
}

/* The judge takes the closing of the output for the end of a job, so a standby must not keep it
 * open. Standard input, which is /dev/null, holds the three places meanwhile. */
static void awaitJob(void)
{
    dup2(STDIN_FILENO, STDOUT_FILENO);
    dup2(STDIN_FILENO, STDERR_FILENO);
    dup2(STDIN_FILENO, JOB_DESCRIPTOR);
    struct StandbyDescriptors given = receiveJob();
    dup2(given.output, STDOUT_FILENO);
    dup2(given.output, STDERR_FILENO);
    dup2(given.job, JOB_DESCRIPTOR);
    close(given.output);
    close(given.job);
}

void Standby_leave(void)
{
    if (!isWanted())
        return;
    struct itimerval timeLimit;
    getitimer(ITIMER_PROF, &timeLimit);
    int32_t standby = fork();
    while (standby == 0) {
        awaitJob();
        /* These two do not pass through a fork. */
        setitimer(ITIMER_PROF, &timeLimit, NULL);
        prctl(PR_SET_PDEATHSIG, SIGKILL);
        standby = fork();
    }
    if (standby > 0) {
        send(STANDBY_DESCRIPTOR, &standby, sizeof standby, MSG_NOSIGNAL);
        setpgid(standby, standby); /* the judge kills this process's group when the job ends */
    }
    close(STANDBY_DESCRIPTOR);
}
