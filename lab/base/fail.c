#include "base/fail.h"

#include "base/escape.h"
#include "base/text.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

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
    report(format, arguments);
    va_end(arguments);
    exit(EXIT_USAGE);
}

static void *orExit(void *memory)
{
    if (memory == NULL) {
        fputs("heaplab: out of memory\n", stderr);
        exit(EXIT_USAGE);
    }
    return memory;
}

void *Memory_new(size_t count, size_t size)
{
    return orExit(calloc(count == 0 ? 1 : count, size));
}

void *Memory_resize(void *memory, size_t count, size_t size)
{
    return orExit(count > SIZE_MAX / size ? NULL : realloc(memory, count * size));
}
