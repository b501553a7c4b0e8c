#include "judge/history/statement.h"

#include "base/text.h"
#include "compile/tokens.h"

#include <ctype.h>
#include <string.h>

bool Statement_isName(const struct Token *token)
{
    return Token_isWord(token) && !isdigit((unsigned char)*token->start);
}

int Statement_nestingChange(const struct Token *token)
{
    if (Token_is(token, "("))
        return 1;
    if (Token_is(token, ")"))
        return -1;
    return 0;
}

bool Statement_has(const struct Statement *statement, const char *patterns)
{
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        char text[64] = "";
        memcpy(text, token.start, MIN(token.length, sizeof text - 1));
        if (String_matches(text, patterns))
            return true;
    }
    return false;
}

enum Assignment { ASSIGNMENT_NONE, ASSIGNMENT_PLAIN, ASSIGNMENT_UPDATE };

/* How the variable at `token` is assigned to. A store through it, or to a member of that name, does
 * not count. */
static enum Assignment assignmentTo(const struct Token *token, const char *code)
{
    const char *before = token->start;
    while (before > code && isspace((unsigned char)before[-1]))
        before--;
    bool isMember = before > code && (before[-1] == '.' || before[-1] == '>');
    bool isDereferenced =
        before > code && before[-1] == '*' && code + strspn(code, " \t*") >= before;
    if (isMember || isDereferenced)
        return ASSIGNMENT_NONE;

    const char *after = token->next + strspn(token->next, " \t");
    size_t operatorLength = strspn(after, "+-*/%&|^");
    if (String_startsWith(after, "<<=") || String_startsWith(after, ">>="))
        operatorLength = 2;
    if (after[operatorLength] == '=' && after[operatorLength + 1] != '=')
        return operatorLength == 0 ? ASSIGNMENT_PLAIN : ASSIGNMENT_UPDATE;

    bool stepsAfter = String_startsWith(after, "++") || String_startsWith(after, "--");
    bool stepsBefore =
        before > code + 1 && strchr("+-", before[-1]) != NULL && before[-2] == before[-1];
    return stepsAfter || stepsBefore ? ASSIGNMENT_UPDATE : ASSIGNMENT_NONE;
}

bool Statement_sets(const struct Statement *statement, const char *variable)
{
    if (!List_has(&statement->words, variable))
        return false;
    for (struct Token token = {.next = statement->code}; Token_next(&token);)
        if (Token_is(&token, variable) && assignmentTo(&token, statement->code) != ASSIGNMENT_NONE)
            return true;
    return false;
}

struct List Statement_inputs(const struct Statement *statement)
{
    struct List inputs = {0};
    size_t number = 0;
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        if (!Statement_isName(&token))
            continue;
        const char *word = statement->words.items[number++];
        if (assignmentTo(&token, statement->code) != ASSIGNMENT_PLAIN && !List_has(&inputs, word))
            List_add(&inputs, word);
    }
    return inputs;
}

struct List Statement_value(const struct Statement *statement)
{
    struct List words = {0};
    size_t number = 0;
    int parentheses = 0;
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        parentheses += Statement_nestingChange(&token);
        bool startsValue = parentheses == 0 && Token_is(&token, "=");
        bool startsArgument = parentheses == 1 && Token_is(&token, ",");
        if (startsValue || startsArgument)
            List_free(&words);
        if (Statement_isName(&token))
            List_add(&words, statement->words.items[number++]);
    }
    return words;
}

/* Whether a name comes just before a comma, a semicolon or the end, and so is not a part of a type.
 */
static bool endsDeclarator(const struct Statement *statement, const char *name)
{
    bool followsName = false;
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        if (followsName && (Token_is(&token, ",") || Token_is(&token, ";")))
            return true;
        followsName = Token_is(&token, name);
    }
    return followsName;
}

bool Statement_declares(const struct Statement *statement, const char *variable)
{
    return statement->words.count > 1 && endsDeclarator(statement, variable) &&
           strpbrk(statement->code, "=([+-") == NULL && !statement->jumps &&
           !Statement_has(statement, "static");
}

struct List Statement_argument(const struct Statement *statement, const char *function,
                               size_t position)
{
    struct List words = {0};
    size_t number = 0;
    bool isInCall = false;
    int parentheses = 0; /* that have been opened since the function's name */
    size_t commas = 0;
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        if (Statement_isName(&token)) {
            if (isInCall && parentheses > 0 && commas == position)
                List_add(&words, statement->words.items[number]);
            number++;
        }
        if (isInCall) {
            parentheses += Statement_nestingChange(&token);
            if (parentheses == 1 && Token_is(&token, ","))
                commas++;
            isInCall = parentheses > 0;
        } else if (Token_is(&token, function)) {
            isInCall = true;
            parentheses = 0;
            commas = 0;
        }
    }
    return words;
}
