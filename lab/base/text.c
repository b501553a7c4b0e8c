#include "base/text.h"

#include <ctype.h>
#include <fnmatch.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static char *extend(struct Text *text, size_t length)
{
    if (text->bytes == NULL || text->length + length >= text->capacity) {
        text->capacity = 2 * text->length + length + 1;
        text->bytes = Memory_resize(text->bytes, text->capacity, 1);
    }
    text->length += length;
    text->bytes[text->length] = '\0';
    return text->bytes + text->length - length;
}

void Text_addBytes(struct Text *text, const void *bytes, size_t length)
{
    if (length > 0)
        memcpy(extend(text, length), bytes, length);
}

void Text_addList(struct Text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    vsnprintf(extend(text, length), length + 1, format, again);
    va_end(again);
}

void Text_add(struct Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Text_addList(text, format, arguments);
    va_end(arguments);
}

void Text_addIndented(struct Text *text, int indent, const char *lines)
{
    while (*lines != '\0') {
        int length = (int)strcspn(lines, "\n");
        Text_add(text, "%*s%.*s\n", length == 0 ? 0 : indent, "", length, lines);
        lines += length;
        if (*lines == '\n')
            lines++;
    }
}

void Text_addWrapped(struct Text *text, int indent, const char *words)
{
    enum { PAGE_WIDTH = 96 };
    int margin = indent;
    while (*words != '\0') {
        int length = (int)strlen(words);
        if (margin + length > PAGE_WIDTH) {
            const char *space = memrchr(words, ' ', (size_t)(PAGE_WIDTH - margin));
            if (space != NULL)
                length = (int)(space - words);
        }
        Text_add(text, "%*s%.*s\n", margin, "", length, words);
        words += length;
        if (*words == ' ')
            words++;
        margin = indent + 2;
    }
}

void Text_replace(struct Text *text, const char *before, const char *after)
{
    struct Text replaced = {0};
    const char *rest = Text_string(text);
    const char *found = strstr(rest, before);
    if (found == NULL)
        return;
    while (found != NULL) {
        Text_addBytes(&replaced, rest, (size_t)(found - rest));
        Text_add(&replaced, "%s", after);
        rest = found + strlen(before);
        found = strstr(rest, before);
    }
    Text_add(&replaced, "%s", rest);
    Text_free(text);
    *text = replaced;
}

uint64_t Text_hash(const struct Text *text, uint64_t start)
{
    uint64_t hash = start ^ 0xcbf29ce484222325;
    for (size_t i = 0; i < text->length; i++)
        hash = (hash ^ (unsigned char)text->bytes[i]) * 0x100000001b3;
    return hash;
}

const char *Text_string(const struct Text *text)
{
    return text->length == 0 ? "" : text->bytes;
}

void Text_free(struct Text *text)
{
    free(text->bytes);
    *text = (struct Text){0};
}

const char *String_format(const char *format, ...)
{
    struct Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    Text_addList(&text, format, arguments);
    va_end(arguments);
    return text.bytes;
}

bool String_equals(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

bool String_startsWith(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

bool String_endsWith(const char *string, const char *suffix)
{
    size_t length = strlen(string);
    return length >= strlen(suffix) && strcasecmp(string + length - strlen(suffix), suffix) == 0;
}

bool String_matches(const char *string, const char *patterns)
{
    patterns += strspn(patterns, " ");
    while (*patterns != '\0') {
        char pattern[64] = "";
        size_t length = strcspn(patterns, " ");
        memcpy(pattern, patterns, MIN(length, sizeof pattern - 1));
        /* The first character rules out most patterns, and is much faster to test than fnmatch. */
        bool mayMatch = *pattern == *string || strchr("*?[", *pattern) != NULL;
        if (mayMatch && fnmatch(pattern, string, 0) == 0)
            return true;
        patterns += length;
        patterns += strspn(patterns, " ");
    }
    return false;
}

const char *String_lower(const char *string)
{
    struct Text text = {0};
    for (; *string != '\0'; string++)
        Text_addBytes(&text, &(char){(char)tolower((unsigned char)*string)}, 1);
    return Text_string(&text);
}

const char *String_trimmed(const char *string, size_t length)
{
    for (; length > 0 && isspace((unsigned char)*string); length--)
        string++;
    while (length > 0 && isspace((unsigned char)string[length - 1]))
        length--;
    return String_format("%.*s", (int)length, string);
}

const char *String_count(size_t count, const char *noun)
{
    return String_format("%zu %s%s", count, noun, count == 1 ? "" : "s");
}

const char *String_bytes(size_t bytes)
{
    if (bytes < 1024)
        return String_format("%zu", bytes);
    const char *prefix = "KMGTPE";
    double amount = (double)bytes / 1024;
    for (; amount >= 1024; prefix++)
        amount /= 1024;
    if (amount < 99.95)
        return String_format("%.1f%c", amount, *prefix);
    return String_format("%.0f%c", amount, *prefix);
}

bool String_toNumber(const char *string, size_t *number)
{
    *number = 0;
    if (*string == '\0')
        return false;
    for (; *string != '\0'; string++) {
        size_t digit = (size_t)(*string - '0');
        if (digit > 9 || *number > (SIZE_MAX - digit) / 10)
            return false;
        *number = *number * 10 + digit;
    }
    return true;
}
