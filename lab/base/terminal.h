/* Colours output and shows progress, but only when it goes to a terminal. */
#ifndef TERMINAL_H
#define TERMINAL_H

#include <stddef.h>

enum Colour { COLOUR_BOLD = 1, COLOUR_RED = 31, COLOUR_GREEN = 32 };

/* `string`, coloured if standard output is a terminal and NO_COLOR is unset. */
const char *Terminal_colour(enum Colour colour, const char *string);

/* In columns: $COLUMNS, or the terminal's own, or 100 for a file. */
int Terminal_width(void);

/* Rewrites one line of progress on standard error, and erases it. */
void Terminal_progress(size_t done, size_t total, const char *what);
void Terminal_endProgress(void);

#endif
