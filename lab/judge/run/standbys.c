#include "judge/run/standbys.h"

#include "base/text.h"
#include "subject/protocol.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* One allocator needs three or four at a time. */
enum { MAX_STANDBYS = 8 };

static struct Standby standbys[MAX_STANDBYS];
static size_t entriesMade;
static pid_t owner; /* a copy of heaplab that is made with fork is not their parent */

static bool isWaiting(const struct Standby *standby)
{
    return standby->process != 0 && waitpid(standby->process, NULL, WNOHANG) == 0;
}

static void endProcess(struct Standby *standby)
{
    if (isWaiting(standby)) {
        kill(standby->process, SIGKILL);
        waitpid(standby->process, NULL, 0);
    }
    standby->process = 0;
}

static void dismiss(struct Standby *standby)
{
    if (standby->program == NULL)
        return;
    endProcess(standby);
    close(standby->socket);
    close(standby->subjectsEnd);
    standby->program = NULL;
}

static void dismissAll(void)
{
    if (getpid() != owner)
        return;
    for (size_t i = 0; i < MAX_STANDBYS; i++)
        dismiss(&standbys[i]);
}

/* A standby is its subject's child, and must become ours when that subject ends. */
static bool adoptsOrphans(void)
{
    if (owner == 0 && prctl(PR_SET_CHILD_SUBREAPER, 1) == 0) {
        owner = getpid();
        atexit(dismissAll);
    }
    return getpid() == owner;
}

struct Standby *Standbys_find(const char *program, double cpuSeconds)
{
    if (!adoptsOrphans())
        return NULL;
    for (struct Standby *standby = standbys; standby < standbys + MAX_STANDBYS; standby++)
        if (standby->program != NULL && String_equals(standby->program, program) &&
            standby->cpuSeconds == cpuSeconds)
            return standby;

    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return NULL;
    struct Standby *oldest = &standbys[entriesMade++ % MAX_STANDBYS];
    dismiss(oldest);
    *oldest = (struct Standby){
        .program = program, .cpuSeconds = cpuSeconds, .socket = ends[0], .subjectsEnd = ends[1]};
    return oldest;
}

static bool sendDescriptors(int socket, struct StandbyDescriptors descriptors)
{
    char byte = 0;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof descriptors)] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){.iov_base = &byte, .iov_len = 1},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    header->cmsg_len = CMSG_LEN(sizeof descriptors);
    memcpy(CMSG_DATA(header), &descriptors, sizeof descriptors);
    return sendmsg(socket, &message, MSG_NOSIGNAL) == 1;
}

pid_t Standbys_giveJob(struct Standby *standby, int job, int output)
{
    const struct StandbyDescriptors descriptors = {.job = job, .output = output};
    if (!isWaiting(standby) || !sendDescriptors(standby->socket, descriptors))
        endProcess(standby);
    return standby->process;
}

void Standbys_noteNext(struct Standby *standby)
{
    int32_t process;
    bool isLeft = recv(standby->socket, &process, sizeof process, MSG_DONTWAIT) == sizeof process;
    standby->process = isLeft ? process : 0;
}
