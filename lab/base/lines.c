#include "base/lines.h"

#include "base/unicode.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE_BYTES = 1 << 24, MAX_FILE_BYTES = INT_MAX };

static bool refill(struct Lines *lines)
{
    lines->at = 0;
    lines->filled = fread(lines->buffer, 1, sizeof lines->buffer, lines->file);
    lines->total += lines->filled;
    if (ferror(lines->file))
        lines->error = strerror(errno);
    if (lines->total > MAX_FILE_BYTES)
        lines->error = "the file is longer than the limit of 2 GiB";
    return lines->filled > 0 && lines->error == NULL;
}

static int nextByte(struct Lines *lines)
{
    if (lines->at >= lines->filled && !refill(lines))
        return EOF;
    return lines->buffer[lines->at++];
}

static int nextUnit(struct Lines *lines)
{
    int first = nextByte(lines);
    if (lines->encoding == LINES_BYTES || first == EOF)
        return first;
    int second = nextByte(lines);
    if (second == EOF)
        return first;
    return lines->encoding == LINES_UTF16_BIG ? first << 8 | second : second << 8 | first;
}

/* Without a byte-order mark, UTF-16 shows in a zero byte beside nearly every character. */
static void guessEncoding(struct Lines *lines)
{
    size_t evenZeros = 0;
    size_t oddZeros = 0;
    for (size_t i = 0; i < lines->filled; i++) {
        if (lines->buffer[i] != 0)
            continue;
        if (i % 2 == 0)
            evenZeros++;
        else
            oddZeros++;
    }
    size_t margin = lines->filled / 4;
    if (oddZeros > evenZeros + margin)
        lines->encoding = LINES_UTF16_LITTLE;
    else if (evenZeros > oddZeros + margin)
        lines->encoding = LINES_UTF16_BIG;
}

/* If the file starts with that byte-order mark, moves past it and returns true. */
static bool skipMark(struct Lines *lines, const char *mark)
{
    if (memcmp(lines->buffer, mark, strlen(mark)) != 0)
        return false;
    lines->at = strlen(mark);
    return true;
}

static void detectEncoding(struct Lines *lines)
{
    if (skipMark(lines, "\xff\xfe")) {
        lines->encoding = LINES_UTF16_LITTLE;
    } else if (skipMark(lines, "\xfe\xff")) {
        lines->encoding = LINES_UTF16_BIG;
    } else {
        skipMark(lines, "\xef\xbb\xbf"); /* UTF-8's */
        guessEncoding(lines);
    }
}

struct Lines *Lines_open(FILE *file)
{
    const char *error = file == NULL ? strerror(errno) : NULL;
    struct Lines *lines = Memory_new(1, sizeof *lines);
    lines->error = error;
    lines->file = file;
    if (file != NULL && refill(lines))
        detectEncoding(lines);

    /* A lone CR ends lines only in a file with no LF: otherwise it is a byte like any other. */
    bool onlyCr = memchr(lines->buffer, '\n', lines->filled) == NULL &&
                  memchr(lines->buffer, '\r', lines->filled) != NULL;
    lines->lineEnd = onlyCr ? '\r' : '\n';
    return lines;
}

/* A unit of UTF-16 may be the first half of a surrogate pair. */
static void addUnit(struct Lines *lines, int unit)
{
    if (lines->encoding == LINES_BYTES)
        Text_addBytes(&lines->line, &(char){(char)unit}, 1);
    else if ((unit & 0xfc00) == 0xd800)
        Unicode_add(&lines->line, 0x10000U + ((unit & 0x3ff) << 10 | (nextUnit(lines) & 0x3ff)));
    else
        Unicode_add(&lines->line, (unsigned)unit);
}

/* The fast path: the bytes up to the line's end or the buffer's, at once. */
static void addRun(struct Lines *lines)
{
    const unsigned char *start = lines->buffer + lines->at;
    const unsigned char *end = memchr(start, lines->lineEnd, lines->filled - lines->at);
    size_t length = end != NULL ? (size_t)(end - start) : lines->filled - lines->at;
    Text_addBytes(&lines->line, start, length);
    lines->at += length;
}

bool Lines_next(struct Lines *lines)
{
    struct Text *line = &lines->line;
    int unit = lines->error == NULL ? nextUnit(lines) : EOF;
    if (unit == EOF)
        return false;
    lines->number++;
    line->length = 0;
    for (; unit != EOF && unit != lines->lineEnd; unit = nextUnit(lines)) {
        addUnit(lines, unit);
        if (lines->encoding == LINES_BYTES)
            addRun(lines);
        if (line->length > MAX_LINE_BYTES) {
            lines->error = "the line is longer than the limit of 16 MiB";
            break;
        }
    }
    while (line->length > 0 && line->bytes[line->length - 1] == '\r')
        line->bytes[--line->length] = '\0';
    return lines->error == NULL;
}

void Lines_close(struct Lines *lines)
{
    if (lines->file != NULL)
        fclose(lines->file);
    Text_free(&lines->line);
    free(lines);
}
