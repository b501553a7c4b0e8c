/* Vets a file's preprocessed text for assembly, and for attributes that would hide its steps. */
#include "compile/vet.h"

#include "compile/refusal.h"
#include "compile/tokens.h"

#include <string.h>

static const struct {
    const char *attributes;
    const char *why;
} forbidden[] = {
    {"constructor destructor ifunc", "runs code that nothing has called"},
    {"no_sanitize* no_address_safety_analysis disable_sanitizer* naked",
     "switches the counting of steps off"},
    {"address_space", "reaches the count of steps"},
    {"section weakref symver redefine_extname", "gives orders to the assembler or the linker"},
};

static void vetAttribute(struct Allocator *allocator, const struct Token *token)
{
    const char *name = String_format("%.*s", (int)token->length, token->start);
    /* __naked__ means the same as naked. */
    if (String_startsWith(name, "__") && token->length > 4)
        name = String_format("%.*s", (int)token->length - 4, name + 2);
    for (size_t i = 0; i < COUNT_OF(forbidden); i++)
        if (String_matches(name, forbidden[i].attributes))
            Refusal_addAt(allocator, token, String_format("\"%s\" %s", name, forbidden[i].why));
}

/* clang counts no steps in a function whose name starts with __sanitizer or __local_stdio. A __seg_
 * qualifier could reach the count of steps, which is found through a segment register. */
static bool isCompilersName(const char *name)
{
    return String_startsWith(name, "__sanitizer") || String_startsWith(name, "__local_stdio") ||
           String_startsWith(name, "__seg_");
}

/* Whether the compiler might read this token differently from Token_next, so that it could hide
 * code from these rules. */
static bool isStray(const struct Token *token)
{
    bool opensRawString = *token->next == '"' && token->next[-1] == 'R';
    bool opensComment = Token_is(token, "/") && (*token->next == '*' || *token->next == '/');
    return opensRawString || opensComment || Token_is(token, "\\") || Token_is(token, "_Pragma") ||
           (Token_is(token, "#") && !token->inPragma);
}

/* Moves from "asm" to its last ")". True if all that it holds is the name of a symbol. */
static bool skipAssembly(struct Token *token)
{
    struct Text name = {0};
    for (int open = 0; Token_next(token);) {
        if (Token_is(token, "("))
            open++;
        if (Token_is(token, ")"))
            open--;
        if (open == 0 && Token_is(token, ")"))
            break;
        if (*token->start == '"')
            Text_add(&name, "%.*s", (int)token->length - 2, token->start + 1);
        else if (!Token_is(token, "("))
            Text_add(&name, "?");
    }
    const char *text = Text_string(&name);
    return text[strspn(text, "abcdefghijklmnopqrstuvwxyz_0123456789")] == '\0' &&
           !isCompilersName(text);
}

/* A file can pass its own text off as a system header's, so that is not trusted either. A header
 * may only rename a function. */
static void vetAssembly(struct Allocator *allocator, struct Token *token,
                        const struct Token *previous, struct Text *safe)
{
    static const char why[] = "assembly is not allowed, since its steps cannot be counted";
    struct Token first = *token;
    bool isRenaming = skipAssembly(token) && Token_is(previous, ")") && first.braces == 0;
    bool followsName = Token_isWord(previous) && !Token_is(previous, "else") &&
                       !Token_is(previous, "do") && !Token_is(previous, "__extension__");
    if (first.braces > 0 && (first.isSystem || !followsName)) {
        Text_add(safe, "%s", Refusal_setTrap(allocator, Refusal_describe(allocator, &first, why)));
        for (const char *c = first.start; c < token->next; c++)
            if (*c == '\n') /* so that later lines keep their numbers */
                Text_add(safe, "\n");
        return;
    }
    if (!first.isSystem || !isRenaming)
        Refusal_addAt(allocator, &first, why);
    Text_addBytes(safe, first.start, (size_t)(token->next - first.start));
}

static bool isAssembly(const struct Token *token)
{
    return !token->inPragma &&
           (Token_is(token, "asm") || Token_is(token, "__asm") || Token_is(token, "__asm__"));
}

/* These read or set the register that leads to the count of steps. System headers wrap them. */
static bool isSegmentBuiltIn(const struct Token *token)
{
    return String_startsWith(token->start, "__builtin_ia32_rdgsbase") ||
           String_startsWith(token->start, "__builtin_ia32_wrgsbase");
}

/* Where we are among a text's attributes and pragmas. */
struct Attributes {
    bool isOrder;  /* the pragma that we are in is one that a compiler heeds */
    int brackets;  /* how many are open */
    bool isInside; /* we are in an attribute */
    int outside;   /* the brackets that were open where it began */
};

/* Whether the token is a word within an attribute, or within an order to the compiler. */
static bool isAttribute(struct Attributes *state, const struct Token *token,
                        const struct Token *previous)
{
    if (token->opensPragma)
        state->isOrder = Token_is(token, "GCC") || Token_is(token, "clang") ||
                         Token_is(token, "redefine_extname");
    if (token->inPragma)
        return state->isOrder && Token_isWord(token);
    bool opens = Token_is(token, "__attribute__") || Token_is(token, "__attribute") ||
                 (Token_is(token, "[") && Token_is(previous, "["));
    if (opens && !state->isInside) {
        state->isInside = true;
        state->outside = state->brackets;
    }
    bool closes = Token_is(token, ")") || Token_is(token, "]");
    if (Token_is(token, "(") || Token_is(token, "["))
        state->brackets++;
    if (closes)
        state->brackets--;
    if (closes && state->brackets <= state->outside)
        state->isInside = false;
    return state->isInside && Token_isWord(token);
}

void Vet_text(struct Allocator *allocator, struct Text *text)
{
    struct Text safe = {0};
    const char *copied = Text_string(text);
    struct Token previous = {.start = ""};
    struct Attributes attributes = {0};
    if (strlen(copied) < text->length)
        Refusal_addAt(allocator, NULL, "a zero byte is not C");
    for (struct Token token = {.next = copied}; Token_next(&token); previous = token) {
        if (isAttribute(&attributes, &token, &previous))
            vetAttribute(allocator, &token);
        if (isCompilersName(token.start) || isStray(&token))
            Refusal_addAt(
                allocator, &token,
                String_format("\"%.*s\" is not ordinary C", (int)token.length, token.start));
        if (!isAssembly(&token) && !isSegmentBuiltIn(&token))
            continue;
        Text_addBytes(&safe, copied, (size_t)(token.start - copied));
        if (isAssembly(&token))
            vetAssembly(allocator, &token, &previous, &safe);
        else
            Text_add(&safe, "((unsigned long (*)())0)");
        copied = token.next;
    }
    Text_add(&safe, "%s", copied);
    Text_free(text);
    *text = safe;
}
