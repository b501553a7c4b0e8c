#include "allocator/compile.h"

#include "base/path.h"
#include "base/process.h"

#include <stdlib.h>

enum { COMPILE_SECONDS = 30 };

struct List Compile_command(void)
{
    struct List command = {0};
    const char *chosen = getenv("CC");
    List_addSplit(&command, chosen != NULL ? chosen : "", " \t");
    if (command.count == 0)
        List_addSplit(&command, HEAPLAB_CC, " \t");
    if (Path_ofProgram(command.items[0]) == NULL)
        Fail_exit("the C compiler \"%s\" is not installed; install it, or name another in CC",
                  command.items[0]);
    return command;
}

static bool runCompiler(struct Allocator *allocator, const struct List *arguments,
                        const char *output)
{
    struct Process process = {.argv = Compile_command(), .cpuSeconds = COMPILE_SECONDS};
    List_addAll(&process.argv, arguments);
    List_add(&process.argv, "-o");
    List_add(&process.argv, output);
    bool succeeded = Process_run(&process);
    Text_add(&allocator->diagnostics, "%s", Text_string(&process.output));
    if (process.timedOut)
        Text_add(&allocator->diagnostics, "the compiler ran out of time\n");
    Text_free(&process.output);
    List_free(&process.argv);
    return succeeded;
}

bool Compile_sources(struct Allocator *allocator, const char *flags, struct List *objects)
{
    /* These undo the defaults in which distributions differ. */
    const char *common =
        "-std=gnu17 -c -pipe -fno-strict-aliasing -fno-stack-protector -U_FORTIFY_SOURCE";
    bool succeeded = true;
    for (size_t i = 0; i < allocator->sources.count && succeeded; i++) {
        const char *source = Path_join(allocator->folder, allocator->sources.items[i]);
        struct List arguments = {0};
        List_addSplit(&arguments, common, " ");
        List_addSplit(&arguments, flags, " ");
        List_addAll(&arguments, &allocator->flags);
        List_add(&arguments, source);
        List_add(objects, String_format("%s.o", source));
        succeeded = runCompiler(allocator, &arguments, objects->items[objects->count - 1]);
        List_free(&arguments);
    }
    return succeeded;
}

const char *Compile_link(struct Allocator *allocator, const struct List *inputs, const char *name)
{
    const char *output = Path_join(allocator->folder, name);
    return runCompiler(allocator, inputs, output) ? output : NULL;
}
