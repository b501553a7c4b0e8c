/* heaplab: chooses a command. */
#include "commands/commands.h"

#include "base/fail.h"
#include "base/options.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>

static const struct {
    const char *name;
    int (*run)(char *argv[]);
    const char *summary;
} commands[] = {
    {"matrix", Command_matrix, "time allocators on workloads"},
    {"run", Command_run, "replay traces, verifying every call"},
    {"check", Command_check, "find what is wrong, and the shortest trace that shows it"},
    {"view", Command_view, "see the heap"},
    {"profile", Command_profile, "see where the time goes"},
    {"diff", Command_diff, "compare with the reference: behaviour, cost and source"},
    {"grade", Command_grade, "mark submissions"},
    {"kit", Command_kit, "write the students' kit, or an autograder"},
    {"quiz", Command_quiz, "print a heap, and ask what the next calls do"},
    {"exec", Command_exec, "run a real program on an allocator"},
    {"record", Command_record, "write a real program's calls as a trace"},
    {"completion", Command_completion, "print a script that completes these in bash and zsh"},
};

static void printHelp(FILE *stream)
{
    fputs("usage: heaplab COMMAND [ARGUMENT...]\n\n", stream);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        fprintf(stream, "  %-10s %s\n", commands[i].name, commands[i].summary);
    fputs("\nALLOC is a built-in allocator (heapmgr5, gnu) or a .c file. TRACE is a file, a "
          "workload\n"
          "(RandomRandom:10000:2000) or calls ('a 0 40; f 0'). heaplab help COMMAND says more.\n"
          "\nexample: heaplab matrix heapmgr4 heapmgr5\n",
          stream);
}

int main(int argc, char *argv[])
{
    if (argc < 2) {
        printHelp(stderr);
        return EXIT_USAGE;
    }
    if (String_equals(argv[1], "help") && argc > 2) {
        static char option[] = "--help";
        argv[1] = argv[2];
        argv[2] = option;
    }
    if (String_equals(argv[1], "--help") || String_equals(argv[1], "-h") ||
        String_equals(argv[1], "help")) {
        printHelp(stdout);
        return EXIT_SUCCESS;
    }
    if (String_equals(argv[1], "--version")) {
        puts("heaplab " HEAPLAB_VERSION);
        return EXIT_SUCCESS;
    }
    struct List names = {0};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        if (String_equals(argv[1], commands[i].name))
            return commands[i].run(argv + 1);
        List_add(&names, commands[i].name);
    }
    Fail_exit("\"%s\" is not a command%s\n(heaplab --help lists them)", argv[1],
              Options_suggestion(argv[1], &names));
}
