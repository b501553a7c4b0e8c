#include "report/blame.h"

#include "base/escape.h"

const char *Blame_describe(const struct Blame *blame)
{
    struct Text text = {0};
    for (size_t i = 0; i < blame->notes.count && blame->count > 0; i++)
        Text_addWrapped(&text, 0, blame->notes.items[i]);
    for (size_t i = 0; i < blame->count; i++) {
        const struct Suspect *suspect = &blame->suspects[i];
        if (i == 0)
            Text_add(&text, "\n%s",
                     blame->isSure ? ""
                                   : "the cause is not certain; the likeliest lines come first:\n");
        else if (i == 1 && blame->isSure)
            Text_add(&text, "if that line is right, look at these:\n");
        Text_addWrapped(&text, 0,
                        String_format("%s:%zu, in %s, %s, during call %zu:", suspect->place.file,
                                      suspect->place.line, suspect->place.function, suspect->why,
                                      suspect->call + 1));
        Text_add(&text, "%5zu | %.200s\n", suspect->place.line, Place_line(&suspect->place));
    }
    return Escape_lines(Text_string(&text));
}
