#include "judge/history/places.h"

#include "base/path.h"
#include "compile/compiler.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LOOKUP_SECONDS = 10, BATCH = 500 };

/* addr2line makes paths absolute, so the user's own spelling is found at the end. */
static struct Place placeOf(const struct Allocator *allocator, const char *function,
                            const char *where)
{
    struct Place place = {.function = function};
    const char *colon = strrchr(where, ':');
    if (colon == NULL)
        return place;
    const char *path = String_format("/%.*s", (int)(colon - where), where);
    place.line = strtoul(colon + 1, NULL, 10);
    for (size_t i = 0; i < allocator->shownNames.count; i++) {
        const char *name = allocator->shownNames.items[i];
        if (String_endsWith(path, name[0] == '/' ? name : String_format("/%s", name))) {
            place.file = name;
            place.isUsers = true;
            place.fileNumber = i;
            return place;
        }
    }
    if (String_matches(Path_name(path), "chunk?.c break.c memlib.c"))
        place.file = Path_name(path);
    return place;
}

struct Place *Places_find(const struct Allocator *allocator, enum Flavour flavour,
                          const uint64_t offsets[], size_t count)
{
    struct Place *places = Memory_new(count, sizeof *places);
    for (size_t first = 0; first < count; first += BATCH) {
        size_t asked = MIN(count - first, BATCH);
        struct Process lookup = {.argv = List_ofWords("addr2line --functions -e"),
                                 .cpuSeconds = LOOKUP_SECONDS};
        List_add(&lookup.argv, allocator->programs[flavour]);
        for (size_t i = 0; i < asked; i++)
            List_add(&lookup.argv, String_format("%" PRIx64, offsets[first + i]));
        struct List lines = {0}; /* a function, then its FILE:LINE */
        if (Compiler_runTool(allocator, &lookup))
            List_addSplit(&lines, Text_string(&lookup.output), "\n");
        for (size_t i = 0; i < asked; i++)
            places[first + i] = lines.count == 2 * asked
                                    ? placeOf(allocator, lines.items[2 * i], lines.items[2 * i + 1])
                                    : (struct Place){.function = ""};
        Text_free(&lookup.output);
    }
    return places;
}
