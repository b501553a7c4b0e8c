#include "compile/line.h"

#include "base/text.h"
#include "compile/tokens.h"

#include <string.h>

static bool nextOnLine(struct Token *token)
{
    if (token->next[strspn(token->next, " \t")] == '\n' || !Token_next(token))
        return false;
    return !String_startsWith(token->start, "/*") && !String_startsWith(token->start, "//");
}

struct List Line_words(const char *line)
{
    struct List words = {0};
    for (struct Token token = {.next = line}; nextOnLine(&token);)
        if (Token_isWord(&token))
            List_add(&words, String_format("%.*s", (int)token.length, token.start));
    return words;
}

bool Line_has(const char *line, const char *patterns)
{
    for (struct Token token = {.next = line}; nextOnLine(&token);) {
        char text[64] = "";
        memcpy(text, token.start, MIN(token.length, sizeof text - 1));
        if (*token.start != '"' && String_matches(text, patterns))
            return true;
    }
    return false;
}

bool Line_hasCode(const char *line)
{
    const char *start = line + strspn(line, " \t");
    bool isCommentsBody = start[0] == '*' && strchr(" /\n", start[1]) != NULL;
    return *start != '#' && !isCommentsBody && Line_has(line, start > line ? "[A-Za-z_]*" : ";");
}

bool Line_sets(const char *line, const char *variable)
{
    bool isMember = false;
    for (struct Token token = {.next = line}; nextOnLine(&token);) {
        const char *after = token.next + strspn(token.next, " \t");
        size_t sign = strspn(after, "+-*/%&|^");
        if (!isMember && Token_is(&token, variable) &&
            ((after[sign] == '=' && after[sign + 1] != '=') || String_startsWith(after, "++") ||
             String_startsWith(after, "--")))
            return true;
        isMember = Token_is(&token, ".") || (Token_is(&token, ">") && token.start[-1] == '-');
    }
    return false;
}

/* Reads on over the ends of lines. */
struct List Line_argument(const char *line, const char *function, int position)
{
    struct List words = {0};
    struct Token token = {.next = line};
    while (nextOnLine(&token) && !Token_is(&token, function))
        continue;
    for (int open = Token_is(&token, function) ? 0 : -1; open >= 0 && Token_next(&token);) {
        open += Token_is(&token, "(") - Token_is(&token, ")");
        position -= open == 1 && Token_is(&token, ",");
        if (open <= 0)
            break;
        if (position == 0 && Token_isWord(&token))
            List_add(&words, String_format("%.*s", (int)token.length, token.start));
    }
    return words;
}

int Line_parameter(const char *file, const char *line, const char *function, const char *name)
{
    while (line > file && (line[-1] != '\n' || Line_indent(line) > 0 || !Line_has(line, function)))
        line--;
    for (int position = 0;; position++) {
        struct List words = Line_argument(line, function, position);
        bool isLast = words.count == 0;
        bool isIt = List_has(&words, name);
        List_free(&words);
        if (isIt || isLast)
            return isIt ? position : -1;
    }
}

size_t Line_indent(const char *line)
{
    return strspn(line, " \t");
}
