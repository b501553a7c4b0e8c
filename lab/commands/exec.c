/* heaplab exec runs a real program with an allocator as its malloc. */
#include "commands/commands.h"

#include "base/fail.h"
#include "base/options.h"
#include "base/path.h"
#include "compile/allocator.h"
#include "compile/preload.h"

static const char help[] =
    "usage: heaplab exec ALLOC -- COMMAND [ARGUMENT...]\n"
    "Runs a real program, and those that it starts, with ALLOC as its malloc. The exit status\n"
    "is the program's. ALLOC is built without assertions, so run heaplab check first.\n"
    "\n"
    "example: heaplab exec heapmgr5.c -- git log --oneline\n";

static const char *buildLibrary(struct Allocator *allocator)
{
    if (allocator->isObjectOnly)
        Fail_exit("%s: a students' kit cannot preload the reference; use your own %s.c",
                  allocator->name, allocator->name);
    if (allocator->course->memory == MEMORY_PAGES)
        Fail_exit("%s: an allocator that maps pages cannot be preloaded", allocator->name);
    Allocator_require(allocator, FLAVOUR_PRELOAD);
    if (Course_mayBeNarrow(allocator->course))
        Fail_warn("a real program's heap is above 4 GiB, so an allocator that keeps addresses in "
                  "32 bits will crash");
    return allocator->programs[FLAVOUR_PRELOAD];
}

int Command_exec(char *argv[])
{
    const struct Option options[] = {{0}};
    struct List operands = Options_parse(argv, options, help);
    if (operands.count < 2)
        Options_misused(help, "exec takes an allocator and a command");
    const char *name = operands.items[0];
    const struct List command = {.items = operands.items + 1, .count = operands.count - 1};
    const char *built = Path_built(String_format("lib%s.so", name));

    if (String_equals(name, "gnu"))
        return Preload_run(&command);
    Preload_expectPossible(command.items[0]);
    /* In a kit, a library named for an assigned stage is the student's own. */
    struct Allocator *allocator = Allocator_open(name);
    bool isReady = Allocator_isBuiltIn(name) && !allocator->isObjectOnly && Path_isFile(built);
    Preload_add(isReady ? built : buildLibrary(allocator));
    return Preload_run(&command);
}
