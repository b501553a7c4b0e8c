#include "trace/verbs.h"

#include "base/memory.h"

#include <strings.h>

/* If two verbs mean the same, the first is the one that is written. */
static const struct Verb verbs[] = {
    {.word = "a", .kind = CALL_MALLOC},
    {.word = "f", .kind = CALL_FREE},
    {.word = "r", .kind = CALL_REALLOC},
    {.word = "w", .kind = CALL_WRITE},
    {.word = "refuse", .kind = CALL_REFUSE},
    {.word = "break", .kind = CALL_BREAK},
    {.word = "limit", .kind = CALL_LIMIT},
    {.word = "init", .kind = CALL_INIT},
    {.word = "calloc", .kind = CALL_MALLOC, .route = ROUTE_CALLOC},
    {.word = "realloc-null", .kind = CALL_MALLOC, .route = ROUTE_REALLOC},
    {.word = "realloc-zero", .kind = CALL_FREE, .route = ROUTE_REALLOC},
    {.word = "refuse-calloc", .kind = CALL_REFUSE, .route = ROUTE_CALLOC},
};

const struct Verb *Verbs_find(const char *word)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (strcasecmp(word, verbs[i].word) == 0)
            return &verbs[i];
    return NULL;
}

const char *Verbs_wordFor(const struct Call *call)
{
    for (size_t i = 0; i < COUNT_OF(verbs); i++)
        if (verbs[i].kind == call->kind && verbs[i].route == call->route)
            return verbs[i].word;
    /* free(NULL) has no verb of its own. It is written as a free of the id -1. */
    return "f -1";
}
