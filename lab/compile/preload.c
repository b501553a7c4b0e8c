#include "compile/preload.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/process.h"
#include "base/scratch.h"
#include "compile/elf.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void Preload_expectPossible(const char *command)
{
    const char *path = Path_ofProgram(command);
    if (path == NULL) {
        Fail_warn("%s: there is no such program, or it cannot be run", command);
        exit(127); /* as a shell would */
    }
    const char *obstacle = Elf_obstacleToPreloading(path);
    if (obstacle != NULL)
        Fail_exit("%s cannot be preloaded: %s", command, obstacle);
}

void Preload_add(const char *library)
{
    /* The loader splits its list at spaces and colons, and has no quoting. */
    if (strpbrk(library, " :") != NULL) {
        const char *link = Path_join(Scratch_folder(), "preload.so");
        if (strpbrk(link, " :") != NULL || symlink(library, link) != 0)
            Fail_exit("LD_PRELOAD cannot name %s; set TMPDIR to a folder without spaces or colons",
                      library);
        library = link;
    }
    const char *others = getenv("LD_PRELOAD");
    setenv("LD_PRELOAD", others != NULL ? String_format("%s %s", library, others) : library, 1);
}

int Preload_run(const struct List *command)
{
    struct Process process = {.argv = *command, .isInteractive = true};
    Process_run(&process);
    if (WIFEXITED(process.status))
        return WEXITSTATUS(process.status);
    int cause = WTERMSIG(process.status);
    if (cause != SIGINT && cause != SIGPIPE)
        Fail_warn("%s ended with the signal \"%s\"", command->items[0], strsignal(cause));
    return 128 + cause;
}
