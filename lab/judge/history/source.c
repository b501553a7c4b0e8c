#include "judge/history/source.h"

#include "base/text.h"
#include "compile/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

struct SourceFile {
    struct Statement **byLine; /* from line 1 */
    size_t lineCount;
};

struct Reader {
    struct Source *source;
    size_t file;
    const char *text;
    const char *code; /* the same bytes, with spaces for comments and strings */
    size_t at;
    int depth;
    struct Function *function;
    struct Statement *last;
};

static size_t lengthOfComment(const char *at)
{
    if (String_startsWith(at, "//"))
        return strcspn(at, "\n");
    if (!String_startsWith(at, "/*"))
        return 0;
    const char *end = strstr(at + 2, "*/");
    return end != NULL ? (size_t)(end + 2 - at) : strlen(at);
}

static size_t lengthOfString(const char *at)
{
    struct Token token = {.start = at, .next = at};
    return (*at == '"' || *at == '\'') && Token_next(&token) ? token.length : 0;
}

static char *withoutCommentsAndStrings(const char *text)
{
    char *code = (char *)String_format("%s", text);
    for (char *at = code; *at != '\0';) {
        char *end = at + lengthOfComment(at) + lengthOfString(at);
        if (end == at)
            at++;
        for (; at < end; at++)
            if (*at != '\n')
                *at = ' ';
    }
    return code;
}

static const char *wordOf(const struct Token *token)
{
    return String_format("%.*s", (int)token->length, token->start);
}

static bool isDirective(const char *code)
{
    return code[strspn(code, " \t")] == '#';
}

/* Whether a statement that has come this far goes on in the next line. */
static bool goesOn(const char *code)
{
    int parentheses = 0;
    struct Token last = {.start = ";", .length = 1};
    for (struct Token token = {.next = code}; Token_next(&token); last = token)
        parentheses += Statement_nestingChange(&token);
    if (isDirective(code))
        return Token_is(&last, "\\");
    bool isHead = Token_is(&last, ")") && strchr(code, '=') == NULL;
    bool isTest =
        Token_is(&last, ")") && Statement_has(&(struct Statement){.code = code}, "if for while");
    return parentheses > 0 || !(isHead || isTest || strchr(";{}:", *last.start) != NULL ||
                                Token_is(&last, "else") || Token_is(&last, "do"));
}

/* From a head such as `static void *place(void *bp, size_t size)`. */
static struct Function *functionOf(const struct Statement *head)
{
    struct Function *function = Memory_new(1, sizeof *function);
    const char *word = "";
    bool isInside = false;
    for (struct Token token = {.next = head->code}; Token_next(&token);) {
        if (Statement_isName(&token))
            word = wordOf(&token);
        if (!isInside && Token_is(&token, "(")) {
            function->name = word;
            isInside = true;
        } else if (isInside && (Token_is(&token, ",") || Token_is(&token, ")"))) {
            List_add(&function->parameters, word);
        }
        if (Token_is(&token, "{"))
            break;
    }
    return function;
}

static void classify(struct Statement *statement)
{
    if (isDirective(statement->code)) {
        bool defines =
            statement->words.count > 1 && String_equals(statement->words.items[0], "define");
        statement->macro = defines ? statement->words.items[1] : NULL;
        statement->isJumpedTo = !defines; /* the lines after an #if may not be compiled at all */
        statement->computes = Statement_has(statement, "[-+*/%&|^~<>] [0-9]*");
        return;
    }
    statement->isLoop = Statement_has(statement, "for while");
    statement->isTest = statement->isLoop || Statement_has(statement, "if switch");
    statement->returns = Statement_has(statement, "return");
    statement->doesSomething =
        statement->isTest || (Statement_has(statement, ";") && statement->words.count > 0);
    statement->jumps =
        statement->isTest || statement->returns || Statement_has(statement, "break continue goto");
    statement->isJumpedTo = Statement_has(statement, "} else case default");
    statement->copies = Statement_has(statement, "*memcpy *memmove");
    statement->isDiagnostic = Statement_has(statement, "*assert* *print* puts dbg_* *checkheap*");

    /* The signs in "->" are not arithmetic, and a star is more often a pointer's than a product's.
     */
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        if (String_startsWith(token.start, "->")) {
            token.next++;
            continue;
        }
        if (strchr("-+/%&|^~<>?!0123456789", *token.start) != NULL)
            statement->computes = true;
        if (strchr("<>", *token.start) != NULL)
            statement->compares = true;
    }
}

static void countBrace(struct Reader *reader, const struct Token *token)
{
    if (Token_is(token, "{"))
        reader->depth++;
    else if (Token_is(token, "}") && reader->depth > 0)
        reader->depth--;
}

/* Fills in the rest of a statement whose text has been read, and adds it to the source. */
static void addStatement(struct Reader *reader, struct Statement *statement)
{
    bool isCode = !isDirective(statement->code);
    if (isCode && reader->depth == 0 && strchr(statement->code, '(') != NULL)
        reader->function = functionOf(statement);
    statement->function = reader->function;
    statement->depth = reader->depth;
    for (struct Token token = {.next = statement->code}; Token_next(&token);) {
        if (isCode)
            countBrace(reader, &token);
        if (statement->words.count == 0)
            statement->depth = reader->depth;
        if (Statement_isName(&token))
            List_add(&statement->words, wordOf(&token));
    }
    classify(statement);
    if (reader->function != NULL && statement->doesSomething && !statement->isDiagnostic) {
        reader->function->length++;
        if (statement->isTest)
            reader->function->hasTest = true;
    }
    if (reader->last != NULL)
        reader->last->next = statement;
    reader->last = statement;
    APPEND(reader->source->statements, reader->source->statementCount, statement);
}

static void readStatement(struct Reader *reader)
{
    enum { MOST_LINES = 12 };
    struct SourceFile *file = &reader->source->files[reader->file];
    struct Statement *statement = Memory_new(1, sizeof *statement);
    *statement = (struct Statement){.file = reader->file, .line = file->lineCount + 1};
    struct Text code = {0};
    struct Text text = {0};
    do {
        size_t length = strcspn(reader->code + reader->at, "\n");
        /* A comment at the end of a line is cut off, or it would swallow the lines that are joined
         * on after it. */
        size_t shown = length;
        Text_add(&code, "%.*s ", (int)length, reader->code + reader->at);
        bool isFirst = file->lineCount + 1 == statement->line;
        while (goesOn(code.bytes) && shown > 0 && reader->code[reader->at + shown - 1] == ' ')
            shown--;
        if (isFirst)
            Text_add(&text, "%.*s", (int)shown, reader->text + reader->at);
        else
            Text_add(&text, " %s", String_trimmed(reader->text + reader->at, shown));
        reader->at += length;
        if (reader->code[reader->at] == '\n')
            reader->at++;
        APPEND(file->byLine, file->lineCount, statement);
    } while (reader->code[reader->at] != '\0' && goesOn(code.bytes) &&
             file->lineCount < statement->line + MOST_LINES);
    statement->code = code.bytes;
    statement->text = Text_string(&text);
    addStatement(reader, statement);
}

struct Source *Source_read(const struct List *texts)
{
    struct Source *source = Memory_new(1, sizeof *source);
    source->files = Memory_new(texts->count, sizeof *source->files);
    source->fileCount = texts->count;
    for (size_t i = 0; i < texts->count; i++) {
        struct Reader reader = {.source = source,
                                .file = i,
                                .text = texts->items[i],
                                .code = withoutCommentsAndStrings(texts->items[i])};
        while (reader.code[reader.at] != '\0')
            readStatement(&reader);
    }
    return source;
}

struct Statement *Source_at(const struct Source *source, size_t file, size_t line)
{
    if (file >= source->fileCount || line == 0 || line > source->files[file].lineCount)
        return NULL;
    return source->files[file].byLine[line - 1];
}

struct Statement *Source_macro(const struct Source *source, const char *name)
{
    for (size_t i = source->statementCount; i-- > 0;)
        if (source->statements[i]->macro != NULL &&
            String_equals(source->statements[i]->macro, name))
            return source->statements[i];
    return NULL;
}
