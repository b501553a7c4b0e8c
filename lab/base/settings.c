#include "base/settings.h"

#include "base/fail.h"
#include "base/options.h"
#include "base/unicode.h"

#include <string.h>
#include <strings.h>

struct SettingsFile Settings_open(const char *path, const char *const names[], size_t count)
{
    return (struct SettingsFile){.path = path,
                                 .lines = Lines_open(fopen(path, "rbe")),
                                 .names = {(const char **)names, count}};
}

void Settings_fail(const struct SettingsFile *file, const char *format, ...)
{
    struct Text cause = {0};
    va_list arguments;
    va_start(arguments, format);
    Text_addList(&cause, format, arguments);
    va_end(arguments);
    Fail_exit("%s:%zu: %s", file->path, file->line, Text_string(&cause));
}

/* The length of the quotation mark that starts `text`, straight or curled; or 0. */
static size_t quoteAt(const char *text)
{
    if (*text == '"' || *text == '\'')
        return 1;
    return String_matches(text, "\u201c* \u201d* \u2018* \u2019*") ? strlen("\u201c") : 0;
}

/* In prose, a # inside a word or at its end, as in "C#", is a part of the word. One at the start of
 * a word begins a comment. That may not be what was meant, as in "Lab #3", so it gets a warning. */
static size_t lengthBeforeComment(const struct SettingsFile *file, const char *text)
{
    size_t length = strcspn(text, "#");
    if (file->prose == NULL || !String_matches(file->names.items[file->key], file->prose))
        return length;
    while (length > 0 && text[length] == '#' && text[length - 1] != ' ')
        length += 1 + strcspn(text + length + 1, "#");
    if (text[length] == '#' && strchr(" #", text[length + 1]) == NULL)
        Fail_warn("%s:%zu: \"%.40s\" is read as a comment; to keep it, put the value in quotation "
                  "marks",
                  file->path, file->line, text + length);
    return length;
}

/* A straight quotation mark is closed by the same mark, and a curled one by any curled one. */
static bool closesQuote(const char *opening, const char *text)
{
    if (quoteAt(opening) == 1)
        return *text == *opening;
    return quoteAt(text) == quoteAt(opening);
}

/* The value without its quotation marks, if it has them, and without the comment after it. */
static const char *unquoted(const struct SettingsFile *file, const char *text)
{
    text = String_trimmed(text, strlen(text));
    const char *start = text + quoteAt(text);
    if (start == text)
        return String_trimmed(text, lengthBeforeComment(file, text));
    const char *end = start;
    while (*end != '\0' && !closesQuote(text, end))
        end++;
    const char *rest = end + quoteAt(end);
    if (*end == '\0' || *String_trimmed(rest, strcspn(rest, "#")) != '\0')
        Settings_fail(file, "a quotation mark must open the value, and another close it");
    return String_trimmed(start, (size_t)(end - start));
}

static void readSetting(struct SettingsFile *file, const char *line)
{
    const char *equals = line + strcspn(line, "=#");
    if (*equals != '=')
        Settings_fail(file, "expected NAME = VALUE; not \"%.60s\"", line);
    const char *name = String_trimmed(line, (size_t)(equals - line));
    file->key = 0;
    while (file->key < file->names.count && strcasecmp(name, file->names.items[file->key]) != 0)
        file->key++;
    if (file->key == file->names.count)
        Settings_fail(file, "\"%.60s\" is not a setting%s\nthe settings are %s", name,
                      Options_suggestion(name, &file->names), List_join(&file->names, ", "));
    file->value = unquoted(file, equals + 1);
    if (*file->value == '\0')
        Settings_fail(file, "%s has no value", file->names.items[file->key]);
}

bool Settings_next(struct SettingsFile *file)
{
    while (Lines_next(file->lines)) {
        const struct Text *text = &file->lines->line;
        size_t length = strcspn(Text_string(text), "#");
        file->line = file->lines->number;
        if (length < text->length && text->bytes[length] == '\0')
            Settings_fail(file, "this is not text: it holds a zero byte");
        const char *whole = Unicode_spaced(Unicode_from(Text_string(text), CODE_PAGE_WINDOWS));
        const char *line = String_trimmed(whole, strcspn(whole, "#"));
        if (line[0] == '\0')
            continue;
        file->heading = line[0] == '[' ? line : NULL;
        if (file->heading == NULL)
            readSetting(file, whole);
        return true;
    }
    if (file->lines->error != NULL)
        Fail_exit("%s: %s", file->path, file->lines->error);
    Lines_close(file->lines);
    return false;
}
