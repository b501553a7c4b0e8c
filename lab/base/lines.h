/* Reads text a line at a time, as people save it: UTF-8 or UTF-16, with or
 * without a byte-order mark, and with any system's line ends. */
#ifndef LINES_H
#define LINES_H

#include "base/text.h"

#include <stdio.h>

struct Lines {
    struct Text line;  /* without its end; UTF-16 has become UTF-8 */
    size_t number;     /* of that line, from 1 */
    const char *error; /* why reading stopped early, or NULL */

    /* The rest is private to lines.c. */
    FILE *file;
    enum { LINES_BYTES, LINES_UTF16_LITTLE, LINES_UTF16_BIG } encoding;
    int lineEnd;
    size_t at;     /* the next byte of the buffer to read */
    size_t filled; /* how many bytes the buffer holds */
    size_t total;  /* how many bytes have been read from the file */
    unsigned char buffer[1 << 16];
};

/* Takes `file` over. If that is NULL, errno becomes the `error`. */
struct Lines *Lines_open(FILE *file);

/* Moves to the next line. False at the end, or on an error. */
bool Lines_next(struct Lines *lines);

void Lines_close(struct Lines *lines);

#endif
