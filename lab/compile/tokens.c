#include "compile/tokens.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static size_t wordLength(const char *text)
{
    const unsigned char *c = (const unsigned char *)text;
    while (isalnum(*c) || *c == '_' || *c == '$' || *c >= 0x80 ||
           (*c == '\\' && tolower(c[1]) == 'u'))
        c++;
    return (size_t)((const char *)c - text);
}

/* With both its quotes. One that is not closed ends with its line. */
static size_t quotedLength(const char *text)
{
    char quote = text[0];
    size_t at = 1;
    while (text[at] != quote && text[at] != '\n' && text[at] != '\0') {
        bool isEscape = text[at] == '\\' && text[at + 1] != '\n' && text[at + 1] != '\0';
        at += isEscape ? 2 : 1;
    }
    return text[at] == quote ? at + 1 : at;
}

static size_t tokenLength(const char *text)
{
    if (*text == '\0')
        return 0;
    if (*text == '"' || *text == '\'')
        return quotedLength(text);
    size_t length = wordLength(text);
    return length > 0 ? length : 1;
}

/* At a line's start. Takes a marker such as `# 12 "stdio.h" 3`, or the opening of a pragma. */
static const char *readDirective(struct Token *token, const char *at)
{
    token->inPragma = token->opensPragma = String_startsWith(at, "#pragma");
    if (token->inPragma)
        return at + strlen("#pragma");
    if (!String_startsWith(at, "# "))
        return at;
    char *afterNumber;
    size_t line = strtoul(at + 2, &afterNumber, 10);
    if (line == SIZE_MAX || !String_startsWith(afterNumber, " \""))
        return at;
    const char *name = afterNumber + 1;
    size_t length = quotedLength(name);
    size_t flags = strspn(name + length, " 1234");
    token->file = String_format("%.*s", (int)length - 2, name + 1);
    token->line = line - 1;
    token->isSystem = memchr(name + length, '3', flags) != NULL;
    return name + length + flags;
}

bool Token_next(struct Token *token)
{
    static const struct {
        const char *spelling;
        const char *meaning;
    } digraphs[] = {{"<%", "{"}, {"%>", "}"}, {"<:", "["}, {":>", "]"}, {"%:", "#"}};
    token->opensPragma = false;
    const char *at = token->start == NULL ? readDirective(token, token->next) : token->next;
    while (isspace((unsigned char)*at))
        if (*at++ == '\n') {
            token->line++;
            at = readDirective(token, at);
        }
    token->start = at;
    token->length = tokenLength(at);
    token->next = at + token->length;
    for (size_t i = 0; i < COUNT_OF(digraphs); i++)
        if (at[0] == digraphs[i].spelling[0] && at[1] == digraphs[i].spelling[1]) {
            token->start = digraphs[i].meaning;
            token->next++;
        }
    if (!token->inPragma && Token_is(token, "{"))
        token->braces++;
    if (!token->inPragma && Token_is(token, "}"))
        token->braces--;
    return *at != '\0';
}

bool Token_skipCommentOrInclude(struct Token *token)
{
    if (String_startsWith(token->start, "/*")) {
        const char *end = strstr(token->start + 2, "*/");
        token->next = end != NULL ? end + 2 : strchr(token->start, '\0');
        return true;
    }
    const char *after = token->next + strspn(token->next, " \t");
    bool isInclude = Token_is(token, "#") && String_startsWith(after, "include");
    if (isInclude || String_startsWith(token->start, "//")) {
        token->next += strcspn(token->next, "\n");
        return true;
    }
    return false;
}

bool Token_is(const struct Token *token, const char *text)
{
    return strlen(text) == token->length && memcmp(token->start, text, token->length) == 0;
}

bool Token_isWord(const struct Token *token)
{
    return wordLength(token->start) > 0;
}

const char *Tokens_prototype(const char *text, const char *function)
{
    struct Text declaration = {0};
    bool isNamed = false;
    for (struct Token token = {.next = text}; Token_next(&token);) {
        if (token.inPragma)
            continue;
        Text_add(&declaration, "%s%.*s", declaration.length > 0 ? " " : "", (int)token.length,
                 token.start);
        isNamed |= Token_is(&token, function);
        if (isNamed && Token_is(&token, ")"))
            return String_format("%s;", declaration.bytes);
        if (token.braces > 0 || Token_is(&token, ";") || Token_is(&token, "}")) {
            declaration.length = 0;
            isNamed = false;
        }
    }
    return "";
}
