#include "base/fail.h"

#include "base/escape.h"

#include <stdio.h>
#include <stdlib.h>

static char *keptIn;

void Fail_keepIn(char kept[FAIL_KEPT_BYTES])
{
    keptIn = kept;
}

static void report(const char *format, va_list arguments)
{
    struct Text message = {0};
    Text_addList(&message, format, arguments);
    fflush(stdout);
    fprintf(stderr, "heaplab: %s\n", Escape_lines(Text_string(&message)));
    Text_free(&message);
}

void Fail_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    report(format, arguments);
    va_end(arguments);
}

void Fail_exit(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (keptIn != NULL)
        vsnprintf(keptIn, FAIL_KEPT_BYTES, format, arguments);
    else
        report(format, arguments);
    va_end(arguments);
    exit(EXIT_USAGE);
}
