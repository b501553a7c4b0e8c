/* Builds text in a buffer that grows (Text), and formats and examines C strings (String).
 *
 * A function anywhere in heaplab that returns `const char *` returns a string
 * that lasts until the command ends, and that nobody frees. What is large, or
 * made over and over, goes in a Text instead. */
#ifndef TEXT_H
#define TEXT_H

#include "base/memory.h"

#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>

/* Bytes that grow at the end and stay NUL-terminated. {0} is empty. */
struct Text {
    char *bytes;
    size_t length;
    size_t capacity;
};

void Text_add(struct Text *text, const char *format, ...) PRINTF_LIKE(2);
void Text_addList(struct Text *text, const char *format, va_list arguments);
void Text_addBytes(struct Text *text, const void *bytes, size_t length);

/* Adds each line of `lines` after `indent` spaces. */
void Text_addIndented(struct Text *text, int indent, const char *lines);

/* Adds one line's words, folded to fit the page. Later lines go in two spaces more. */
void Text_addWrapped(struct Text *text, int indent, const char *words);

/* Puts `after` in place of every `before`, which is not empty. */
void Text_replace(struct Text *text, const char *before, const char *after);

/* FNV-1a, to tell whether bytes have changed. `start` is 0, or the hash of earlier ones. */
uint64_t Text_hash(const struct Text *text, uint64_t start);

const char *Text_string(const struct Text *text);
void Text_free(struct Text *text);

const char *String_format(const char *format, ...) PRINTF_LIKE(1);
bool String_equals(const char *a, const char *b);
bool String_startsWith(const char *string, const char *prefix);

/* Ignores letter case, as suits the ending of a file's name. */
bool String_endsWith(const char *string, const char *suffix);

/* Whether it fits one of the space-separated `patterns`, which have a shell's wildcards. */
bool String_matches(const char *string, const char *patterns);

/* With small letters for the capitals of ASCII. */
const char *String_lower(const char *string);

/* The first `length` bytes, without the white space at their ends. */
const char *String_trimmed(const char *string, size_t length);

/* As "1 call" or "2 calls". */
const char *String_count(size_t count, const char *noun);

/* In at most five characters, as "812", "8.0K" or "19.2M"; K is 1,024. */
const char *String_bytes(size_t bytes);

/* Reads a number made of decimal digits alone. False if it overflows. */
bool String_toNumber(const char *string, size_t *number);

#endif
