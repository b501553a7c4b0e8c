/* heaplab record writes a real program's calls as a trace. */
#include "commands/commands.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "base/scratch.h"
#include "compile/preload.h"
#include "trace/convert.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

static const char help[] =
    "usage: heaplab record -o FILE [--force] -- COMMAND [ARGUMENT...]\n"
    "Runs a real program and writes its calls of malloc, realloc and free as a trace. Threads\n"
    "are interleaved as they ran; the programs that it starts follow one after another.\n"
    "The exit status is the program's.\n"
    "\n"
    "example: heaplab record -o ls.trace -- ls -lR /usr/include\n";

/* The file is sparse: it takes only the room of the events written. */
static const struct Log *makeLog(void)
{
    const char *path = Path_join(Scratch_folder(), "log");
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    const struct Log *log = MAP_FAILED;
    if (file >= 0 && ftruncate(file, sizeof *log) == 0)
        log = mmap(NULL, sizeof *log, PROT_READ, MAP_SHARED, file, 0);
    if (log == MAP_FAILED)
        Fail_exit("%s: cannot make the log: %s", path, strerror(errno));
    close(file);
    setenv(LOG_VARIABLE, path, 1);
    return log;
}

static void save(const struct Trace *trace, const struct List *command, const char *path)
{
    struct Text text = {0};
    Text_add(&text, "# recorded from:");
    for (size_t i = 0; i < command->count; i++)
        Text_add(&text, " %s", Escape_shell(command->items[i]));
    Text_add(&text, "\n");
    Trace_write(trace, "\n", &text);
    Text_add(&text, "\n");
    File_write(path, &text);
    Text_free(&text);
}

int Command_record(char *argv[])
{
    const char *output = NULL;
    bool force = false;
    const struct Option options[] = {
        {.name = "-o", .value = &output},
        {.name = "--force", .flag = &force},
        {0},
    };
    struct List command = Options_parse(argv, options, help);
    if (output == NULL || command.count == 0)
        Options_misused(help, "record takes -o FILE and a command");
#ifndef __GLIBC__
    Fail_exit("record needs the GNU C library");
#endif
    File_claim(output, force ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED);
    Preload_expectPossible(command.items[0]);

    const struct Log *log = makeLog();
    Preload_add(Path_built("subject/recorder.so"));
    int status = Preload_run(&command);
    struct Trace trace = Convert_log(log);
    if (trace.count == 0) {
        Fail_warn("%s never called malloc, so %s is not written", command.items[0], output);
        return status;
    }
    if (trace.count == TRACE_MAX_CALLS || log->count > LOG_CAPACITY)
        Fail_warn("%s stops at the limit of %d calls", output, TRACE_MAX_CALLS);
    save(&trace, &command, output);
    Trace_free(&trace);
    return status;
}
