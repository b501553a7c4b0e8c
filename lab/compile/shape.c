#include "compile/shape.h"

#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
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
        if (skipsRemark(&token)) {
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

struct Survey {
    struct Vocabulary vocabulary;
    struct Table seen;
    struct Text prototypes;
};

static void survey(struct Survey *all, const char *path, int depth);

static void surveyInclude(struct Survey *all, const char *path, const char *line, int depth)
{
    enum { MOST_DEPTH = 3 };
    const char *start = strpbrk(line, "\"<");
    if (start == NULL)
        return;
    const char *name = Path_name(String_trimmed(start + 1, strcspn(start + 1, "\">")));
    const char *beside = Path_join(Path_folder(path), name);
    if (List_has(&all->vocabulary.includes, name))
        return;
    List_add(&all->vocabulary.includes, name);
    if (*start == '"' && depth < MOST_DEPTH && Path_isFile(beside) && !Path_isLink(beside))
        survey(all, beside, depth + 1);
}

static void survey(struct Survey *all, const char *path, int depth)
{
    struct Text text = {0};
    struct Token previous = {.start = ""};
    File_readText(path, &text);
    for (struct Token token = {.next = Text_string(&text)}; Token_next(&token); previous = token) {
        bool isDirective = Token_is(&token, "#");
        if (skipsRemark(&token)) {
            if (isDirective)
                surveyInclude(all, path,
                              String_trimmed(token.start, (size_t)(token.next - token.start)),
                              depth);
        } else if (Token_isWord(&token)) {
            const char *word = String_format("%.*s", (int)token.length, token.start);
            if ((*Table_at(&all->seen, word))++ == 0)
                List_add(&all->vocabulary.words, word);
            if (token.next[strspn(token.next, " \t")] == '(')
                Text_add(&all->prototypes, "%.*s %s;", (int)previous.length, previous.start, word);
        }
    }
    Text_free(&text);
}

struct Vocabulary Shape_vocabulary(const char *path)
{
    struct Survey all = {0};
    survey(&all, path, 0);
    Table_free(&all.seen);
    all.vocabulary.prototypes = Text_string(&all.prototypes);
    return all.vocabulary;
}
