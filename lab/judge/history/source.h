/* A user's source as statements and macros, told from its words alone. Blame names these.
 *
 * The compiler says only which line an instruction came from. So a statement here is one or more
 * whole lines: two statements on one line count as one. */
#ifndef HISTORY_SOURCE_H
#define HISTORY_SOURCE_H

#include "base/list.h"

struct Function {
    const char *name;
    struct List parameters;
    size_t length; /* in statements that do something, other than diagnostics */
    bool hasTest;
};

struct Statement {
    size_t file;      /* its number among the user's files */
    size_t line;      /* its first, from 1 */
    const char *text; /* to quote: all its lines, as one */
    const char *code; /* without comments and strings */
    struct List words;
    struct Function *function; /* that it lies in, or NULL */
    struct Statement *next;    /* in the file, or NULL */
    int depth;                 /* of braces */

    bool doesSomething; /* it is not only a brace, a label or a function's head */
    bool isTest;        /* of an if, a loop or a switch */
    bool isLoop;
    bool returns;
    bool jumps;        /* what follows it in the file need not run next */
    bool isJumpedTo;   /* and it need not run after what comes before it */
    bool isDiagnostic; /* it asserts, or prints */
    bool computes;     /* it has an operator or a number */
    bool compares;     /* by size, as with < or >= */
    bool copies;       /* with memcpy or memmove */
    const char *macro; /* the name that it defines, if it is a #define */

    /* Blame fills these in: the calls in which it ran, by whether they went wrong. */
    size_t goodCalls;
    size_t badCalls;
    unsigned habits; /* the kinds of odd access that it makes even in good calls, a bit each */
    const struct Moment *countedIn;
};

struct Source {
    struct SourceFile *files;
    size_t fileCount;
    struct Statement **statements; /* of all the files */
    size_t statementCount;
};

struct Source *Source_read(const struct List *texts);

/* The statement that holds a line, or NULL. */
struct Statement *Source_at(const struct Source *source, size_t file, size_t line);

/* The #define of a name, or NULL. */
struct Statement *Source_macro(const struct Source *source, const char *name);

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

#endif
