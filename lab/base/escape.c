#include "base/escape.h"

#include "base/text.h"
#include "base/unicode.h"

#include <string.h>

/* The length of the printable UTF-8 character at `s`, or 0 if there is none. */
static size_t printableLength(const unsigned char *s)
{
    unsigned code;
    size_t length = Unicode_read((const char *)s, &code);
    bool isControl = code < ' ' || (code >= 0x7f && code < 0xa0);
    bool reordersText = (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069);
    return isControl || reordersText ? 0 : length;
}

/* How one kind of output escapes text. Each format is given one byte. */
struct Escapes {
    const char *special; /* the characters that have a meaning there */
    const char *specialFormat;
    const char *unprintableFormat;
};

static const struct Escapes LINE = {
    .special = "", .specialFormat = "", .unprintableFormat = "\\x%02x"};
static const struct Escapes LINES = {
    .special = "\n\t", .specialFormat = "%c", .unprintableFormat = "\\x%02x"};
static const struct Escapes JSON = {
    .special = "\"\\<\n\r\t", .specialFormat = "\\u%04x", .unprintableFormat = "\\\\x%02x"};
static const struct Escapes HTML = {
    .special = "<>&\"'\n\t", .specialFormat = "&#%d;", .unprintableFormat = ""};
static const struct Escapes URL = {
    .special = " \"#%&'/:<>?\\", .specialFormat = "%%%02x", .unprintableFormat = "%%%02x"};
static const struct Escapes CSV = {
    .special = "\"", .specialFormat = "\"%c", .unprintableFormat = "\\x%02x"};
static const struct Escapes SHELL_QUOTES = {
    .special = "'", .specialFormat = "'\\%c'", .unprintableFormat = ""};
static const struct Escapes SHELL_DOLLAR_QUOTES = {
    .special = "'\\", .specialFormat = "\\%c", .unprintableFormat = "\\%03o"};

static const char *escape(const char *string, const struct Escapes *escapes)
{
    struct Text text = {0};
    for (const unsigned char *s = (const unsigned char *)string; *s != '\0';) {
        size_t length = printableLength(s);
        if (strchr(escapes->special, *s) != NULL)
            Text_add(&text, escapes->specialFormat, *s);
        else if (length == 0)
            Text_add(&text, escapes->unprintableFormat, *s);
        else
            Text_addBytes(&text, s, length);
        s += length == 0 ? 1 : length;
    }
    return Text_string(&text);
}

const char *Escape_line(const char *string)
{
    return escape(string, &LINE);
}

const char *Escape_lines(const char *string)
{
    return escape(string, &LINES);
}

const char *Escape_json(const char *string)
{
    return String_format("\"%s\"", escape(string, &JSON));
}

const char *Escape_html(const char *string)
{
    return escape(Escape_lines(string), &HTML);
}

const char *Escape_url(const char *string)
{
    return escape(string, &URL);
}

const char *Escape_csv(const char *string)
{
    bool isFormula = strspn(string + strspn(string, " "), "=+-@") > 0;
    const char *field = escape(string, &CSV);
    if (!isFormula && strpbrk(field, ",;\"") == NULL)
        return field;
    return String_format("\"%s%s\"", isFormula ? "'" : "", field);
}

const char *Escape_shell(const char *string)
{
    const char *plain = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-+.,/:@";
    if (*string != '\0' && string[strspn(string, plain)] == '\0')
        return string;
    if (String_equals(string, Escape_line(string)))
        return String_format("'%s'", escape(string, &SHELL_QUOTES));
    return String_format("$'%s'", escape(string, &SHELL_DOLLAR_QUOTES));
}
