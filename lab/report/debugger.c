#include "report/debugger.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/terminal.h"
#include "report/picture.h"

#include <stdio.h>

static void draw(const struct Replay *replay)
{
    fputs(Picture_of(replay->snapshot, &replay->settings.layout, replay->trace,
                     (struct Focus){.block = NO_OFFSET}, Terminal_width()),
          stdout);
    fflush(stdout);
}

void Debugger_run(struct Replay *replay, const char *commands)
{
    if (Path_ofProgram("gdb") == NULL)
        Fail_exit("gdb is not installed; on Debian or Ubuntu: apt install gdb");
    if (replay->allocator->width == WIDTH_32_EMULATED)
        Fail_exit(
            "gdb cannot run a 32-bit program on this kernel; heaplab view -o steps through it");
    const char *script = Path_join(replay->allocator->folder, "commands.gdb");
    struct Text text = {0};
    Text_add(&text,
             "define heap\n  call (void) Job_showHeap()\nend\n"
             "document heap\nDraw the heap as it is now.\nend\n"
             "echo type \"heap\" at any stop, to draw the heap\\n\n"
             "tbreak Job_pause\nrun\n%s\n",
             commands);
    File_write(script, &text);
    Text_free(&text);

    struct List gdb = List_ofWords("gdb -q --directory");
    List_add(&gdb, Path_own("chunk"));
    List_add(&gdb, "-x");
    List_add(&gdb, script);
    replay->debugger = &gdb;
    replay->draw = draw;
    replay->settings.wantsSnapshot = true;
    Replay_run(replay);
    Replay_free(replay);
    replay->debugger = NULL;
    List_free(&gdb);
}
