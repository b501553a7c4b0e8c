/* One statement of a user's source, and what can be told from its tokens without parsing it: which
 * variables it sets, which it reads, and what it passes to a function. */
#ifndef HISTORY_STATEMENT_H
#define HISTORY_STATEMENT_H

#include "base/list.h"

struct Token;

struct Function {
    const char *name;
    struct List parameters;
    size_t length; /* in statements that do something, other than diagnostics */
    bool hasTest;
};

struct Statement {
    size_t file;               /* its number among the user's files */
    size_t line;               /* its first, from 1 */
    const char *text;          /* to quote: all its lines, as one */
    const char *code;          /* without comments and strings */
    struct List words;         /* its names and keywords, in order */
    struct Function *function; /* that it lies in, or NULL */
    struct Statement *next;    /* in the file, or NULL */
    int depth;                 /* of braces */

    bool doesSomething; /* it is not only a brace, a label or a function's head */
    bool isTest;        /* of an if, a loop or a switch */
    bool isLoop;
    bool returns;
    bool jumps;        /* what follows it in the file need not run next */
    bool isJumpedTo;   /* it may be reached from somewhere other than the statement above */
    bool isDiagnostic; /* it asserts, or prints */
    bool computes;     /* it has an operator or a number */
    bool compares;     /* by size, as with < or >= */
    bool copies;       /* with memcpy or memmove */
    const char *macro; /* the name that it defines, if it is a #define */

    /* Blame fills these in: the calls in which it ran, by whether they went wrong. */
    size_t goodCalls;
    size_t badCalls;
    unsigned usualFlaws; /* a bit for each enum Flaw that its accesses have even in good runs */
    const struct Moment *countedIn; /* the last call that counted it, so that none does so twice */
};

/* Whether one of its words or signs fits one of the space-separated patterns. */
bool Statement_has(const struct Statement *statement, const char *patterns);

/* Whether it assigns to the variable, as in `x = 1`, `x += 2` or `x++`. */
bool Statement_sets(const struct Statement *statement, const char *variable);

/* The words that it reads: all, but for the variable on the left of a plain `=`. */
struct List Statement_inputs(const struct Statement *statement);

/* The words of the value that it stores: those after its `=`, or in its last argument. */
struct List Statement_value(const struct Statement *statement);

/* Whether it declares the variable, and gives it no value. */
bool Statement_declares(const struct Statement *statement, const char *variable);

/* The words of one argument, from 0, in its calls of `function`. */
struct List Statement_argument(const struct Statement *statement, const char *function,
                               size_t position);

/* Whether a token is a name or a keyword, and so one of a statement's `words`. */
bool Statement_isName(const struct Token *token);

/* 1 for a token that opens a parenthesis, -1 for one that closes it, and otherwise 0. */
int Statement_nestingChange(const struct Token *token);

#endif
