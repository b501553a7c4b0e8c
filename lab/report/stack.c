#include "report/stack.h"

#include "base/path.h"
#include "compile/compiler.h"

#include <inttypes.h>
#include <string.h>

enum { MAX_SHOWN = 6, LOOKUP_SECONDS = 10 };

/* addr2line makes paths absolute. Gives the user's own spelling back, or the
 * bare name for a chunk module, or NULL for the subject and libc. */
static const char *shownName(const struct Allocator *allocator, const char *path)
{
    for (size_t i = 0; i < allocator->shownNames.count; i++)
        if (String_endsWith(path, allocator->shownNames.items[i]))
            return allocator->shownNames.items[i];
    return List_has(&allocator->sources, Path_name(path)) ? Path_name(path) : NULL;
}

const char *Stack_describe(const struct Replay *replay)
{
    const uint64_t *frames = replay->outcome.frames;
    if (frames[0] == 0)
        return "";
    struct Process lookup = {.cpuSeconds = LOOKUP_SECONDS};
    List_addSplit(&lookup.argv, "addr2line --functions --inlines -e", " ");
    List_add(&lookup.argv, replay->allocator->programs[replay->flavour]);
    for (; *frames != 0; frames++)
        List_add(&lookup.argv, String_format("%" PRIx64, *frames));
    if (!Compiler_runTool(replay->allocator, &lookup))
        return "";

    struct List lines = {0}; /* a function, then its FILE:LINE */
    struct Text text = {0};
    List_addSplit(&lines, Text_string(&lookup.output), "\n");
    for (size_t i = 0, shown = 0; i + 1 < lines.count && shown < MAX_SHOWN; i += 2) {
        const char *place = lines.items[i + 1];
        const char *colon = strrchr(place, ':');
        const char *file =
            colon == NULL
                ? NULL
                : shownName(replay->allocator, String_format("%.*s", (int)(colon - place), place));
        if (file != NULL)
            Text_add(&text, "%s %s, at %s%.*s\n", shown++ == 0 ? "in" : "called by", lines.items[i],
                     file, (int)strcspn(colon, " "), colon);
    }
    Text_free(&lookup.output);
    List_free(&lines);
    return Text_string(&text);
}
