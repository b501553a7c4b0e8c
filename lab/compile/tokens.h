/* Reads preprocessed C, a token at a time. Start with {.next = text}. */
#ifndef TOKENS_H
#define TOKENS_H

#include <stdbool.h>
#include <stddef.h>

struct Token {
    const char *start; /* a word, a number, a string, or else one character */
    size_t length;
    const char *file; /* this and the next two come from line markers, which a file can forge */
    size_t line;
    bool isSystem;
    bool inPragma;
    bool opensPragma;
    int braces; /* how many are open */
    const char *next;
};

/* Moves to the next token. False at the end. Digraphs become what they stand for. */
bool Token_next(struct Token *token);

/* For text that has not been preprocessed. If a comment or an #include starts at the token, moves
 * `next` past it and returns true. */
bool Token_skipCommentOrInclude(struct Token *token);

bool Token_is(const struct Token *token, const char *text);
bool Token_isWord(const struct Token *token);

/* The first declaration of a function, from its type to its ")"; or "". */
const char *Tokens_prototype(const char *text, const char *function);

#endif
