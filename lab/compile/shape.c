#include "compile/shape.h"

#include "base/file.h"
#include "base/path.h"
#include "compile/interface.h"
#include "compile/tokens.h"

#include <ctype.h>
#include <string.h>

static const char KEYWORDS[] = "break case continue default do else enum for goto if return sizeof "
                               "struct switch typedef union while";

/* Moves past the comment or the #include that starts at the token, if one does. */
static bool skipsRemark(struct Token *token)
{
    const char *after = token->next + strspn(token->next, " \t");
    if (String_startsWith(token->start, "/*")) {
        const char *end = strstr(token->start + 2, "*/");
        token->next = end != NULL ? end + 2 : strchr(token->start, '\0');
    } else if (String_startsWith(token->start, "//") ||
               (Token_is(token, "#") && String_startsWith(after, "include"))) {
        token->next += strcspn(token->next, "\n");
    } else {
        return false;
    }
    return true;
}

/* Whether the token is the name in a function's definition. */
static bool isDefined(struct Token token)
{
    if (!Token_next(&token) || !Token_is(&token, "("))
        return false;
    while (Token_next(&token) && !Token_is(&token, ")"))
        continue;
    while (Token_next(&token) && skipsRemark(&token))
        continue;
    return Token_is(&token, "{");
}

struct Shape Shape_ofFile(const char *path)
{
    struct Shape shape = {0};
    struct Text text = {0};
    File_readText(path, &text);
    for (struct Token token = {.next = Text_string(&text)}; Token_next(&token);) {
        char word[16] = "";
        bool isInclude = Token_is(&token, "#");
        if (skipsRemark(&token)) {
            shape.includesChunks |=
                isInclude &&
                String_matches(String_trimmed(token.start, (size_t)(token.next - token.start)),
                               "*[\"/]chunk*.h* *[\"/]checker*.h*");
            continue;
        }
        memcpy(word, token.start, MIN(token.length, sizeof word - 1));
        bool isName = *word == '"' || (Token_isWord(&token) && !isdigit((unsigned char)*word) &&
                                       !String_matches(word, KEYWORDS));
        shape.exact = Text_hash(&(struct Text){(char *)token.start, token.length, 0}, shape.exact);
        shape.nameless =
            Text_hash(&(struct Text){word, isName ? 0 : strlen(word), 0}, shape.nameless * 3 + 1);
        shape.definesMalloc |= Interface_isMalloc(word) && isDefined(token);
        shape.definesChecker |= Token_is(&token, "Checker_isValid") && isDefined(token);
        shape.tokens++;
    }
    Text_free(&text);
    return shape;
}

bool Shape_isStarter(const char *path, const char *name)
{
    const char *starter = Path_own(Path_join("handout/starter", name));
    return Path_isFile(starter) && Shape_ofFile(starter).exact == Shape_ofFile(path).exact;
}
