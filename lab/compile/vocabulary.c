#include "compile/vocabulary.h"

#include "base/file.h"
#include "base/path.h"
#include "base/table.h"
#include "compile/tokens.h"

#include <string.h>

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
        if (Token_skipCommentOrInclude(&token)) {
            if (isDirective)
                surveyInclude(all, path,
                              String_trimmed(token.start, (size_t)(token.next - token.start)),
                              depth);
        } else if (Token_isWord(&token)) {
            const char *word = String_format("%.*s", (int)token.length, token.start);
            size_t *timesSeen = Table_at(&all->seen, word);
            if (*timesSeen == 0)
                List_add(&all->vocabulary.words, word);
            (*timesSeen)++;
            if (token.next[strspn(token.next, " \t")] == '(')
                Text_add(&all->prototypes, "%.*s %s;", (int)previous.length, previous.start, word);
        }
    }
    Text_free(&text);
}

struct Vocabulary Vocabulary_ofFile(const char *path)
{
    struct Survey all = {0};
    survey(&all, path, 0);
    Table_free(&all.seen);
    all.vocabulary.prototypes = Text_string(&all.prototypes);
    return all.vocabulary;
}
