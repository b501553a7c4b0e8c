#include "judge/debugger.h"

#include "base/fail.h"
#include "base/path.h"

void Debugger_run(struct Replay *replay, const char *function)
{
    if (Path_ofProgram("gdb") == NULL)
        Fail_exit("gdb is not installed; on Debian or Ubuntu: apt install gdb");
    const char *const commands[] = {"tbreak Job_pause", "run", String_format("tbreak %s", function),
                                    "continue"};
    struct List gdb = {0};
    List_addSplit(&gdb, "gdb -q --directory", " ");
    List_add(&gdb, Path_own("chunk"));
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        List_add(&gdb, "-ex");
        List_add(&gdb, commands[i]);
    }
    replay->under = &gdb;
    Replay_run(replay);
    Replay_free(replay);
    replay->under = NULL;
    List_free(&gdb);
}
