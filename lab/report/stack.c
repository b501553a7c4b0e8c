#include "report/stack.h"

#include "judge/history/places.h"

#include <stdlib.h>

enum { MAX_SHOWN = 6 };

const char *Stack_describe(const struct Replay *replay)
{
    const struct Outcome *outcome = &replay->outcome;
    size_t count = 0;
    while (outcome->frames[count] != 0)
        count++;
    struct Place *places = Places_find(replay->allocator, replay->flavour, outcome->frames, count);
    struct Text text = {0};
    size_t shown = 0;
    for (size_t i = 0; i < count && shown < MAX_SHOWN; i++) {
        const struct Place *place = &places[i];
        if (place->file == NULL)
            continue;
        shown++;
        if (shown == 1 && outcome->verdict == VERDICT_ASSERTION)
            Text_add(&text, "at %s:%zu, in %s\n", place->file, place->line, place->function);
        else
            Text_add(&text, "%s %s, at %s:%zu\n", shown == 1 ? "in" : "called by", place->function,
                     place->file, place->line);
    }
    free(places);
    return Text_string(&text);
}
