#include "base/terminal.h"

#include "base/escape.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool isTerminal(int descriptor)
{
    const char *kind = getenv("TERM");
    return isatty(descriptor) && (kind == NULL || !String_equals(kind, "dumb"));
}

const char *Terminal_colour(enum Colour colour, const char *string)
{
    const char *refusal = getenv("NO_COLOR");
    if (!isTerminal(STDOUT_FILENO) || (refusal != NULL && *refusal != '\0'))
        return string;
    return String_format("\033[%dm%s\033[0m", colour, string);
}

static size_t askForWidth(void)
{
    enum { USUAL = 100 };
    const char *given = getenv("COLUMNS");
    size_t width;
    if (given != NULL && String_toNumber(given, &width))
        return width;
    struct winsize size = {0};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        return size.ws_col;
    return USUAL;
}

int Terminal_width(void)
{
    enum { NARROWEST = 40, WIDEST = 400 };
    size_t width = askForWidth();
    return (int)MAX(NARROWEST, MIN(width, WIDEST));
}

void Terminal_progress(size_t done, size_t total, const char *what)
{
    if (isTerminal(STDERR_FILENO))
        fprintf(stderr, "\r\033[K[%zu/%zu] %.60s", done, total, Escape_line(what));
}

void Terminal_endProgress(void)
{
    if (isTerminal(STDERR_FILENO))
        fputs("\r\033[K", stderr);
}
