/* heaplab exec */
#include "commands.h"

#include "allocator/compile.h"
#include "base/escape.h"
#include "base/options.h"
#include "base/path.h"
#include "exec/launch.h"

#include <stdio.h>
#include <string.h>

static const char help[] =
    "usage: heaplab exec ALLOC -- COMMAND [ARGUMENT...]\n"
    "Runs a real program, and those that it starts, with ALLOC as its malloc. The exit status\n"
    "is the program's. ALLOC is built without assertions, so run heaplab check first.\n"
    "\n"
    "example: heaplab exec heapmgr5.c -- git log --oneline\n";

static const char *buildLibrary(struct Allocator *allocator)
{
    bool isNative = strstr(Text_string(&allocator->code), "HeapMgr_usableSize") != NULL;
    struct List inputs = {0};
    if (allocator->isObjectOnly)
        Fail_exit("%s: a students' kit cannot preload the reference; use your own %s.c",
                  allocator->name, allocator->name);
    if (allocator->interface == INTERFACE_MM_CLASSIC)
        Fail_warn("a real program's heap is above 4 GiB, so an mm.c that keeps addresses in 32 "
                  "bits will crash");

    const char *library = NULL;
    if (Compile_sources(allocator, "-fPIC -O2 -g -DNDEBUG -fvisibility=hidden", &inputs)) {
        List_add(&inputs, Path_built(isNative ? "runner/native.o" : "runner/shim.o"));
        List_addSplit(&inputs,
                      "-shared -pthread -Wl,-z,defs,-z,now,-z,initfirst -Wl,--as-needed -lm", " ");
        library = Compile_link(allocator, &inputs, "preload.so");
    }
    fputs(Escape_lines(Text_string(&allocator->diagnostics)), stderr);
    if (library == NULL)
        Fail_exit("%s does not build", allocator->name);
    return library;
}

int Command_exec(char *argv[])
{
    const struct Option options[] = {{0}};
    struct List operands = Options_parse(argv, options, help);
    if (operands.count < 2)
        Options_misused(help, "exec takes an allocator and a command");
    const char *name = operands.items[0];
    const struct List command = {operands.items + 1, operands.count - 1};
    const char *built = Path_built(String_format("lib%s.so", name));

    if (String_equals(name, "gnu"))
        return Launch_run(&command);
    Launch_expectPreloadable(command.items[0]);
    /* In a kit, a library named for an assigned stage is the student's own. */
    struct Allocator *allocator = Allocator_open(name);
    bool isReady = Allocator_isBuiltIn(name) && !allocator->isObjectOnly && Path_isFile(built);
    Launch_preload(isReady ? built : buildLibrary(allocator));
    return Launch_run(&command);
}
