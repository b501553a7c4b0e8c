#include "compile/shape.h"

#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "compile/tokens.h"

#include <ctype.h>
#include <string.h>

static const char KEYWORDS[] = "break case continue default do else enum for goto if return sizeof "
                               "struct switch typedef union while";

/* Whether the token is the name in a function's definition. */
static bool isDefined(struct Token token)
{
    if (!Token_next(&token) || !Token_is(&token, "("))
        return false;
    while (Token_next(&token) && !Token_is(&token, ")"))
        continue;
    while (Token_next(&token) && Token_skipCommentOrInclude(&token))
        continue;
    return Token_is(&token, "{");
}

static bool isName(const char *word)
{
    bool isWord = isalpha((unsigned char)*word) || *word == '_' || (unsigned char)*word > 127;
    return isWord && !String_matches(word, KEYWORDS);
}

static uint64_t hashOf(const char *word, uint64_t start)
{
    return Text_hash(&(struct Text){.bytes = (char *)word, .length = strlen(word)}, start);
}

/* A name becomes its place among the file's names. So a copy with other names keeps its hash, and a
 * file with another variable in one place does not. */
static uint64_t hashNameless(const char *word, struct Table *names, uint64_t start)
{
    if (!isName(word))
        return hashOf(word, start * 3 + 1);
    size_t *place = Table_at(names, word);
    if (*place == 0)
        *place = names->count;
    return hashOf("$", start * 3 + *place);
}

struct Shape Shape_ofFile(const char *path)
{
    struct Shape shape = {0};
    struct Text text = {0};
    struct Table names = {0};
    File_readText(path, &text);
    for (struct Token token = {.next = Text_string(&text)}; Token_next(&token);) {
        bool isInclude = Token_is(&token, "#");
        if (Token_skipCommentOrInclude(&token)) {
            shape.includesChunks |=
                isInclude &&
                String_matches(String_trimmed(token.start, (size_t)(token.next - token.start)),
                               "*[\"/]chunk*.h* *[\"/]checker*.h*");
            continue;
        }
        const char *word =
            *token.start == '"' ? "\"" : String_format("%.*s", (int)token.length, token.start);
        shape.exact = hashOf(word, shape.exact);
        shape.nameless = hashNameless(word, &names, shape.nameless);
        if (isName(word) && isDefined(token))
            List_add(&shape.functions, word);
        shape.tokens++;
    }
    Table_free(&names);
    Text_free(&text);
    return shape;
}

bool Shape_isStarter(const char *path, const char *starter)
{
    return starter != NULL && Path_isFile(starter) &&
           Shape_ofFile(starter).exact == Shape_ofFile(path).exact;
}
