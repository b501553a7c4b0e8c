/* heaplab quiz prints a quiz about a small heap, or its answers. */
#include "commands/commands.h"

#include "base/file.h"
#include "base/options.h"
#include "course/kit/quiz.h"

#include <stdlib.h>

static const char help[] =
    "usage: heaplab quiz [--seed N] [--stage N] [--key]\n"
    "Prints a small heap, and asks what the next four calls do.\n"
    "\n"
    "  --seed N   which quiz (default: 1)\n"
    "  --stage N  3, 4 or 5 (default: 4)\n"
    "  --key      print the answers instead, as the reference gives them\n"
    "\n"
    "example: heaplab quiz --seed 7 >quiz.txt; heaplab quiz --seed 7 --key >answers.txt\n";

int Command_quiz(char *argv[])
{
    const char *seed = "1";
    const char *stage = "4";
    bool key = false;
    const struct Option options[] = {
        {.name = "--seed", .value = &seed},
        {.name = "--stage", .value = &stage},
        {.name = "--key", .flag = &key},
        {0},
    };
    struct Text text = {0};
    if (Options_parse(argv, options, help).count > 0)
        Options_misused(help, "quiz takes only options");
    Quiz_write((int)Options_number("--stage", stage, 3, 5),
               Options_number("--seed", seed, 1, SIZE_MAX), key ? QUIZ_ANSWERS : QUIZ_QUESTIONS,
               &text);
    File_output(NULL, &text);
    return EXIT_SUCCESS;
}
