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

/* Writes each character of `special` with `specialFormat`, and each byte that
 * is not printable with `byteFormat`. */
static const char *escape(const char *string, const char *special, const char *specialFormat,
                          const char *byteFormat)
{
    struct Text text = {0};
    for (const unsigned char *s = (const unsigned char *)string; *s != '\0';) {
        size_t length = printableLength(s);
        if (strchr(special, *s) != NULL)
            Text_add(&text, specialFormat, *s);
        else if (length == 0)
            Text_add(&text, byteFormat, *s);
        else
            Text_addBytes(&text, s, length);
        s += length == 0 ? 1 : length;
    }
    return Text_string(&text);
}

const char *Escape_line(const char *string)
{
    return escape(string, "", "", "\\x%02x");
}

const char *Escape_lines(const char *string)
{
    return escape(string, "\n\t", "%c", "\\x%02x");
}

const char *Escape_json(const char *string)
{
    return String_format("\"%s\"", escape(string, "\"\\<\n\r\t", "\\u%04x", "\\\\x%02x"));
}

const char *Escape_html(const char *string)
{
    return escape(Escape_lines(string), "<>&\"'\n\t", "&#%d;", "");
}

const char *Escape_url(const char *string)
{
    return escape(string, " \"#%&'/:<>?\\", "%%%02x", "%%%02x");
}

const char *Escape_csv(const char *string)
{
    bool isFormula = strspn(string + strspn(string, " "), "=+-@") > 0;
    const char *field = escape(string, "\"", "\"%c", "\\x%02x");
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
        return String_format("'%s'", escape(string, "'", "'\\%c'", ""));
    return String_format("$'%s'", escape(string, "'\\", "\\%c", "\\%03o"));
}
