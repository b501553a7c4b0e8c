/* The process's peak resident bytes, read without calling malloc. */
#ifndef RESIDENT_H
#define RESIDENT_H

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static inline size_t Resident_peak(void)
{
    static const char field[] = "VmHWM:";
    char text[4096] = "";
    int file = open("/proc/self/status", O_RDONLY);
    if (file < 0 || read(file, text, sizeof text - 1) <= 0)
        return 0;
    const char *found = strstr(text, field);
    return found == NULL ? 0 : strtoul(found + strlen(field), NULL, 10) * 1024;
}

#endif
