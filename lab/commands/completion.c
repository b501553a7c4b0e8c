/* heaplab completion prints the script that completes commands in a shell. */
#include "commands/commands.h"

#include "base/file.h"
#include "base/options.h"
#include "base/path.h"

#include <stdlib.h>

static const char help[] =
    "usage: heaplab completion\n"
    "Prints a script that lets the Tab key complete commands and options, in bash or zsh.\n"
    "\n"
    "example: eval \"$(heaplab completion)\"\n";

int Command_completion(char *argv[])
{
    const struct Option options[] = {{0}};
    struct Text script = {0};
    Options_parse(argv, options, help);
    File_read(Path_own("lab/commands/completion.sh"), &script);
    File_output(NULL, &script);
    return EXIT_SUCCESS;
}
