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

/* Whether at most `typos` letters are added, dropped, changed or swapped between the two. */
static bool isNear(const char *a, const char *b, int typos)
{
    while (*a != '\0' && *a == *b) {
        a++;
        b++;
    }
    if (*a == '\0' || *b == '\0')
        return strlen(a) + strlen(b) <= (size_t)typos;
    if (typos == 0)
        return false;
    bool areSwapped = a[0] == b[1] && a[1] == b[0];
    if (areSwapped && isNear(a + 2, b + 2, typos - 1))
        return true;
    return isNear(a + 1, b, typos - 1) || isNear(a, b + 1, typos - 1) ||
           isNear(a + 1, b + 1, typos - 1);
}

const char *Options_suggestion(const char *typed, const struct List *names)
{
    typed = String_lower(typed + strspn(typed, "-"));
    for (int typos = 0; typos <= 2 && 2 * (size_t)typos < strlen(typed); typos++)
        for (size_t i = 0; i < names->count; i++) {
            const char *name = names->items[i] + strspn(names->items[i], "-");
            if (isNear(typed, name, typos) || (typos == 1 && String_startsWith(name, typed)))
                return String_format("; did you mean %s?", names->items[i]);
        }
    return "";
}

/* Exits if there is no option of that name. `argument` is all that the user typed for it. */
static const struct Option *findOption(const char *name, const char *argument,
                                       const struct Option options[], const char *help)
{
    struct List names = List_ofWords("--help");
    for (const struct Option *option = options; option->name != NULL; option++) {
        if (String_equals(option->name, name))
            return option;
        List_add(&names, option->name);
    }
    Options_misused(
        help, String_format("unknown option %s%s", argument, Options_suggestion(name, &names)));
}

/* Takes the option at `*argv`, and returns the last argument that it used. */
static char **takeOption(char *argv[], const struct Option options[], const char *help)
{
    const char *argument = *argv;
    size_t length = strcspn(argument, "=");
    bool hasAttachedValue = argument[length] == '=';
    const struct Option *option =
        findOption(String_trimmed(argument, length), argument, options, help);
    if (option->flag != NULL) {
        if (hasAttachedValue)
            Options_misused(help, String_format("unknown option %s", argument));
        *option->flag = true;
        return argv;
    }
    if (hasAttachedValue) {
        *option->value = argument + length + 1;
        return argv;
    }
    if (argv[1] == NULL)
        Options_misused(help, String_format("%s needs a value", option->name));
    *option->value = argv[1];
    return argv + 1;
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
    Fail_exit("%s must be one of %s; not \"%s\"%s", name, List_join(&list, ", "), text,
              Options_suggestion(text, &list));
}
