#include "judge/blame/macros.h"

#include "judge/history/past.h"

#include <string.h>

enum { MOST_NESTING = 4 };

/* Adds the macros that a statement uses, and those that they use, outermost first. */
static void addMacros(const struct Source *source, const struct Statement *statement, int nesting,
                      struct List *names)
{
    if (nesting >= MOST_NESTING)
        return;
    for (size_t i = 0; i < statement->words.count; i++) {
        const char *word = statement->words.items[i];
        const struct Statement *macro = List_has(names, word) ? NULL : Source_macro(source, word);
        if (macro != NULL) {
            List_add(names, word);
            addMacros(source, macro, nesting + 1, names);
        }
    }
}

/* The macros that seem to work: those of statements that ran mostly in good calls, or that made a
 * store before the bad access. */
static struct List findProven(const struct Evidence *evidence, size_t access)
{
    const struct History *history = evidence->history;
    const struct Source *source = history->program->source;
    struct List proven = {0};
    for (size_t i = 0; i < source->statementCount; i++)
        if (source->statements[i]->goodCalls > source->statements[i]->badCalls)
            addMacros(source, source->statements[i], 0, &proven);
    for (size_t i = evidence->moment->firstAccess; i < access; i++) {
        const struct Access *store = &history->accesses[i];
        if (store->kind == ACCESS_STORE && store->execution != NONE)
            addMacros(source, history->executions[store->execution].statement, 0, &proven);
    }
    return proven;
}

const struct Statement *Macros_findDoubtful(const struct Evidence *evidence, size_t access)
{
    const struct History *history = evidence->history;
    /* A small mistake in a macro does not lead to an address that is far from the heap. */
    if (!Past_isNearHeap(history, history->accesses[access].address))
        return NULL;
    const struct Source *source = history->program->source;
    size_t execution = history->accesses[access].execution;
    struct List proven = findProven(evidence, access);
    struct List used = {0};
    const struct Statement *doubtful = NULL;
    addMacros(source, history->executions[execution].statement, 0, &used);
    for (size_t i = 0; i < used.count; i++) {
        const struct Statement *macro = Source_macro(source, used.items[i]);
        if (!List_has(&proven, used.items[i]) && strpbrk(macro->code, "+-&|") != NULL &&
            (doubtful == NULL || macro->words.count > doubtful->words.count))
            doubtful = macro;
    }
    List_free(&proven);
    List_free(&used);
    return doubtful;
}
