#include "base/scratch.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *root;
static pid_t owner;
static pid_t cleaner;
static int wakeUpPipe[2];

static const char *makeFolderIn(const char *parent)
{
    struct Text path = {0};
    Text_add(&path, "%s/heaplab-XXXXXX", parent);
    if (mkdtemp(path.bytes) == NULL)
        Fail_exit("cannot make a folder in %s: %s", parent, strerror(errno));
    return Path_resolve(path.bytes);
}

static void finishCleaning(void)
{
    if (getpid() == owner && write(wakeUpPipe[1], "", 1) == 1)
        waitpid(cleaner, NULL, 0);
}

/* The cleaner is a child process that removes the folders. It waits on a pipe, which closes even if
 * the command is killed. A signal handler would miss SIGKILL, and could not safely walk a folder.
 */
static void startCleaner(void)
{
    owner = getpid();
    if (pipe2(wakeUpPipe, O_CLOEXEC) != 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    cleaner = fork();
    if (cleaner < 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    if (cleaner == 0) {
        char byte;
        setsid();
        close(wakeUpPipe[1]);
        close(STDOUT_FILENO);
        close(STDERR_FILENO);
        bool wasKilled = read(wakeUpPipe[0], &byte, 1) == 0;
        if (wasKilled)
            usleep(200000); /* A compiler that the command started may still be writing here. */
        File_remove(root);
        _exit(EXIT_SUCCESS);
    }
    atexit(finishCleaning);
}

const char *Scratch_folder(void)
{
    if (root == NULL) {
        const char *temporary = getenv("TMPDIR");
        root = makeFolderIn(temporary != NULL && *temporary != '\0' ? temporary : "/tmp");
        startCleaner();
    }
    return makeFolderIn(root);
}
