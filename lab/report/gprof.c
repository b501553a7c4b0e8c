#include "report/gprof.h"

#include "base/fail.h"
#include "base/process.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES_PER_SECOND = 100 };
enum { SELF_SECONDS_COLUMN = 2, NAME_COLUMN = 6, FLAT_COLUMNS = 7 };

static const char *runGprof(const struct Allocator *allocator, const struct List *options)
{
    struct Process gprof = {.folder = allocator->folder};
    List_addSplit(&gprof.argv, "env LC_ALL=C gprof --brief", " ");
    List_addAll(&gprof.argv, options);
    List_add(&gprof.argv, allocator->programs[FLAVOUR_PROFILE]);
    if (!Process_run(&gprof))
        Fail_exit("gprof failed: %s", Text_string(&gprof.output));
    for (size_t i = 0; i < gprof.output.length; i++)
        if (gprof.output.bytes[i] == '\f')
            gprof.output.bytes[i] = '\n';
    return Text_string(&gprof.output);
}

/* Only the allocator is built with -pg, so only its rows of the flat profile
 * have a count of calls, and all seven columns. The busiest comes first. */
static struct List ownFunctions(const struct Allocator *allocator, double *seconds)
{
    struct List options = {0};
    struct List lines = {0};
    struct List names = {0};
    List_add(&options, "--flat-profile");
    List_addSplit(&lines, runGprof(allocator, &options), "\n");
    for (size_t i = 0; i < lines.count; i++) {
        struct List words = {0};
        List_addSplit(&words, lines.items[i], " ");
        if (words.count == FLAT_COLUMNS && strchr(words.items[0], '.') != NULL) {
            *seconds += strtod(words.items[SELF_SECONDS_COLUMN], NULL);
            List_add(&names, words.items[NAME_COLUMN]);
        }
        List_free(&words);
    }
    return names;
}

struct Gprof Gprof_read(const struct Allocator *allocator)
{
    double seconds = 0;
    struct List names = ownFunctions(allocator, &seconds);
    struct List options = {0};
    for (size_t i = 0; i < names.count; i++) {
        List_add(&options, String_format("--flat-profile=:%s", names.items[i]));
        List_add(&options, String_format("--graph=:%s", names.items[i]));
    }
    const char *report = runGprof(allocator, &options);
    return (struct Gprof){.samples = (size_t)(seconds * SAMPLES_PER_SECOND + 0.5),
                          .busiest = names.count > 0 ? names.items[0] : NULL,
                          .report = report};
}
