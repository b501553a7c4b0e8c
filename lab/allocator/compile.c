#include "allocator/compile.h"

#include "base/file.h"
#include "base/path.h"
#include "sandbox/sandbox.h"

#include <stdlib.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 20, MAX_MODULES = 32 };

/* The objects of our own modules, which are the same for every allocator. */
static struct Module {
    const char *recipe;
    struct Text object;
} modules[MAX_MODULES];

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

void Compile_prepareSandbox(void)
{
    Sandbox_prepare(Path_ofProgram(Compile_command().items[0]));
}

bool Compile_runTool(const struct Allocator *allocator, struct Process *tool)
{
    const struct Sandbox sandbox = {.folder = allocator->folder,
                                    .keptDescriptors = STDERR_FILENO + 1};
    struct Process confined = *tool;
    if (allocator->root != NULL) {
        confined.prepare = Sandbox_enter;
        confined.context = &sandbox;
    }
    bool succeeded = Process_run(&confined);
    tool->output = confined.output;
    tool->timedOut = confined.timedOut;
    return succeeded;
}

static bool runCompiler(struct Allocator *allocator, const struct List *arguments,
                        const char *output)
{
    struct Process process = {.argv = Compile_command(), .cpuSeconds = COMPILE_SECONDS};
    List_addAll(&process.argv, arguments);
    List_add(&process.argv, "-o");
    List_add(&process.argv, output);
    bool succeeded = Compile_runTool(allocator, &process);
    Text_add(&allocator->diagnostics, "%s", Text_string(&process.output));
    if (process.timedOut)
        Text_add(&allocator->diagnostics, "the compiler ran out of time\n");
    Text_free(&process.output);
    List_free(&process.argv);
    return succeeded;
}

static bool compile(struct Allocator *allocator, const char *source, const char *flags,
                    const char *object)
{
    struct List arguments = {0};
    /* The last two undo defaults in which distributions differ. */
    List_addSplit(&arguments,
                  "-std=gnu17 -c -pipe -fno-strict-aliasing -fno-stack-protector -U_FORTIFY_SOURCE",
                  " ");
    List_addSplit(&arguments, flags, " ");
    List_addAll(&arguments, &allocator->flags);
    List_add(&arguments, Path_join(allocator->folder, source));
    bool succeeded = runCompiler(allocator, &arguments, object);
    List_free(&arguments);
    return succeeded;
}

static bool compileOnce(struct Allocator *allocator, const char *source, const char *flags,
                        const char *object)
{
    const char *recipe = String_format("%s %s", source, flags);
    struct Module *module = modules;
    while (module < modules + MAX_MODULES && module->recipe != NULL &&
           !String_equals(module->recipe, recipe))
        module++;
    if (module < modules + MAX_MODULES && module->recipe != NULL) {
        File_write(object, &module->object);
        return true;
    }
    bool succeeded = compile(allocator, source, flags, object);
    if (succeeded && module < modules + MAX_MODULES) {
        module->recipe = recipe;
        File_read(object, &module->object);
    }
    return succeeded;
}

bool Compile_sources(struct Allocator *allocator, const char *flags, struct List *objects)
{
    bool succeeded = true;
    for (size_t i = 0; i < allocator->sources.count && succeeded; i++) {
        const char *source = allocator->sources.items[i];
        const char *object = Path_join(allocator->folder, String_format("%s.o", source));
        bool isOurs = String_startsWith(source, "chunk") || String_equals(source, "break.c");
        List_add(objects, object);
        succeeded = (isOurs ? compileOnce : compile)(allocator, source, flags, object);
    }
    return succeeded;
}

const char *Compile_link(struct Allocator *allocator, const struct List *inputs, const char *name)
{
    const char *output = Path_join(allocator->folder, name);
    return runCompiler(allocator, inputs, output) ? output : NULL;
}
