/* Parses a command's options and arguments, and reports mistakes in them. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include "base/list.h"

/* An option has either a value, as "--seed 3" or "--seed=3", or a flag. */
struct Option {
    const char *name;
    const char **value;
    bool *flag;
};

/* Fills in the options, whose table ends with {0}, and returns the other
 * arguments; everything after "--" is one of those. `argv[0]` is the command's
 * name. Exits after printing `help` for --help, or on a mistake. */
struct List Options_parse(char *argv[], const struct Option options[], const char *help);

/* Exits with `mistake` and the first line of `help`. */
_Noreturn void Options_misused(const char *help, const char *mistake);

/* "; did you mean X?" for the one among `names` that `typed` seems to be a typo of; or "". */
const char *Options_suggestion(const char *typed, const struct List *names);

/* Exits unless `text` is a whole number from `min` to `max`. */
size_t Options_number(const char *name, const char *text, size_t min, size_t max);

/* Exits unless `text` is one of the space-separated `choices`. Returns which. */
size_t Options_choice(const char *name, const char *text, const char *choices);

#endif
