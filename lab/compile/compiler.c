#include "compile/compiler.h"

#include "base/fail.h"
#include "base/path.h"
#include "compile/sandbox/sandbox.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { COMPILE_SECONDS = 20 };

static const char *chosen(void)
{
    const char *name = getenv("CC");
    return name != NULL && name[strspn(name, " \t")] != '\0' ? name : HEAPLAB_CC;
}

struct List Compiler_command(void)
{
    struct List command = List_ofWords(chosen());
    if (Path_ofProgram(command.items[0]) == NULL)
        Fail_exit("the C compiler \"%s\" is not installed; install it, or name another in CC",
                  command.items[0]);
    return command;
}

bool Compiler_isOurs(void)
{
    return String_equals(chosen(), HEAPLAB_CC);
}

void Compiler_prepareSandbox(void)
{
    Sandbox_prepare(Path_ofProgram(Compiler_command().items[0]),
                    Path_ofProgram(ALLOCATOR_EMULATOR));
}

/* The tools speak of copies in a scratch folder, and of heaplab's own objects. A reader knows
 * neither. */
static void nameAsUserDoes(const struct Allocator *allocator, struct Text *said)
{
    for (size_t i = 0; i < allocator->shownNames.count; i++) {
        const char *copy = Path_join(allocator->folder, String_format("file%zu.c", i));
        Text_replace(said, String_format("%s.o", copy), allocator->shownNames.items[i]);
        Text_replace(said, copy, allocator->shownNames.items[i]);
    }
    Text_replace(said, Path_join(allocator->folder, ""), "");
    Text_replace(said, Path_built("subject"), "heaplab");

    /* The linker puts the folder that the compiler ran in before each source's name. */
    const char *here = Path_resolve(".");
    for (size_t i = 0; here != NULL && i < allocator->shownNames.count; i++)
        if (allocator->shownNames.items[i][0] != '/')
            Text_replace(said, Path_join(here, allocator->shownNames.items[i]),
                         allocator->shownNames.items[i]);
}

bool Compiler_runTool(const struct Allocator *allocator, struct Process *tool)
{
    const struct Sandbox sandbox = {.folder = allocator->folder,
                                    .keptDescriptors = STDERR_FILENO + 1};
    struct Process confined = *tool;
    if (allocator->isSandboxed) {
        confined.prepare = Sandbox_enter;
        confined.context = &sandbox;
        confined.environment = Sandbox_environment();
    }
    bool succeeded = Process_run(&confined);
    tool->output = confined.output;
    nameAsUserDoes(allocator, &tool->output);
    tool->timedOut = confined.timedOut;
    return succeeded;
}

bool Compiler_run(struct Allocator *allocator, const char *flags, const struct List *arguments,
                  const char *output)
{
    struct Process process = {.argv = allocator->compiler != NULL
                                          ? List_ofWords(allocator->compiler)
                                          : Compiler_command(),
                              .cpuSeconds = COMPILE_SECONDS};
    List_addSplit(&process.argv, flags, " ");
    List_addAll(&process.argv, arguments);
    List_add(&process.argv, "-o");
    List_add(&process.argv, output);
    bool succeeded = Compiler_runTool(allocator, &process);
    Text_free(&allocator->diagnostics);
    allocator->diagnostics = process.output;
    if (process.timedOut)
        Text_add(&allocator->diagnostics, "the compiler ran out of time\n");
    List_free(&process.argv);
    return succeeded;
}
