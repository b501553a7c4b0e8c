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
static pid_t janitor;
static int lifeline[2];

static const char *makeFolderIn(const char *parent)
{
    struct Text path = {0};
    Text_add(&path, "%s/heaplab-XXXXXX", parent);
    if (mkdtemp(path.bytes) == NULL)
        Fail_exit("cannot make a folder in %s: %s", parent, strerror(errno));
    return Path_resolve(path.bytes);
}

static void dismissJanitor(void)
{
    if (getpid() == owner && write(lifeline[1], "", 1) == 1)
        waitpid(janitor, NULL, 0);
}

/* The janitor waits on a pipe, which closes even if the command is killed. No
 * signal handler could promise that, nor safely walk a folder. */
static void hireJanitor(void)
{
    owner = getpid();
    if (pipe2(lifeline, O_CLOEXEC) != 0 || (janitor = fork()) < 0)
        Fail_exit("cannot start a process: %s", strerror(errno));
    if (janitor == 0) {
        char byte;
        setsid();
        close(lifeline[1]);
        close(STDOUT_FILENO);
        close(STDERR_FILENO);
        if (read(lifeline[0], &byte, 1) == 0)
            usleep(200000); /* killed: let a compiler that it started finish */
        File_remove(root);
        _exit(EXIT_SUCCESS);
    }
    atexit(dismissJanitor);
}

const char *Scratch_folder(void)
{
    if (root == NULL) {
        const char *temporary = getenv("TMPDIR");
        root = makeFolderIn(temporary != NULL && *temporary != '\0' ? temporary : "/tmp");
        hireJanitor();
    }
    return makeFolderIn(root);
}
