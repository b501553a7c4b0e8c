/* Reads, writes and simplifies text beyond ASCII, such as people's names. */
#ifndef UNICODE_H
#define UNICODE_H

#include "base/text.h"

#include <stddef.h>

/* The length of the UTF-8 character at `string`, or 0 if there is none; and its number. */
size_t Unicode_read(const char *string, unsigned *code);

void Unicode_add(struct Text *text, unsigned code);

/* The string itself if it is UTF-8, and otherwise what it means in that code page. */
enum CodePage { CODE_PAGE_DOS, CODE_PAGE_WINDOWS };
const char *Unicode_from(const char *string, enum CodePage page);

/* With an ordinary space for each no-break space and each tab. */
const char *Unicode_spaced(const char *string);

/* For sorting and matching: small letters without accents, and one space between words. */
const char *Unicode_fold(const char *string);

/* The same without the spaces. */
const char *Unicode_key(const char *string);

#endif
