#include "base/options.h"

#include "base/fail.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void Options_misused(const char *help, const char *mistake)
{
    Fail_exit("%s\n%.*s\n(--help says more)", mistake, (int)strcspn(help, "\n"), help);
}

/* Takes the option at `*argv`, and returns the last argument that it used. */
static char **takeOption(char *argv[], const struct Option options[], const char *help)
{
    size_t length = strcspn(*argv, "=");
    const char *attached = (*argv)[length] == '=' ? *argv + length + 1 : NULL;
    const struct Option *option = options;
    while (option->name != NULL &&
           (strlen(option->name) != length || strncmp(option->name, *argv, length) != 0))
        option++;

    if (option->name == NULL || (option->flag != NULL && attached != NULL))
        Options_misused(help, String_format("unknown option %s", *argv));
    if (option->flag != NULL)
        *option->flag = true;
    else if ((*option->value = attached != NULL ? attached : *++argv) == NULL)
        Options_misused(help, String_format("%s needs a value", option->name));
    return argv;
}

struct List Options_parse(char *argv[], const struct Option options[], const char *help)
{
    struct List operands = {0};
    bool optionsEnded = false;
    for (argv++; *argv != NULL; argv++) {
        if (optionsEnded || (*argv)[0] != '-' || (*argv)[1] == '\0') {
            List_add(&operands, *argv);
        } else if (String_equals(*argv, "--")) {
            optionsEnded = true;
        } else if (String_equals(*argv, "--help") || String_equals(*argv, "-h")) {
            fputs(help, stdout);
            exit(EXIT_SUCCESS);
        } else {
            argv = takeOption(argv, options, help);
        }
    }
    return operands;
}

size_t Options_number(const char *name, const char *text, size_t min, size_t max)
{
    size_t number;
    if (!String_toNumber(text, &number) || number < min || number > max)
        Fail_exit("%s must be a whole number from %zu to %zu, not \"%s\"", name, min, max, text);
    return number;
}

size_t Options_choice(const char *name, const char *text, const char *choices)
{
    struct List list = List_ofWords(choices);
    for (size_t i = 0; i < list.count; i++)
        if (String_equals(text, list.items[i]))
            return i;
    Fail_exit("%s must be one of %s; not \"%s\"", name, List_join(&list, ", "), text);
}
