#include "profile/gprof.h"

#include "base/escape.h"
#include "base/process.h"

#include <stdlib.h>
#include <string.h>

enum { SAMPLES_PER_SECOND = 100, RANKED = 5 };

struct Function {
    const char *name;
    double seconds;
};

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
 * have a count of calls, and all seven columns. */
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
        if (words.count == 7 && strchr(words.items[0], '.') != NULL) {
            *seconds += strtod(words.items[2], NULL);
            List_add(&names, words.items[6]);
        }
        List_free(&words);
    }
    return names;
}

/* In the call graph, a function's row starts with its index, and those of its callees follow. */
static size_t readGraph(const char *report, struct Function functions[], size_t capacity)
{
    struct List lines = {0};
    size_t count = 0;
    struct Function *caller = NULL;
    List_addSplit(&lines, report, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        struct List words = {0};
        List_addSplit(&words, lines.items[i], " ");
        const char *name = words.count >= 5 ? words.items[words.count - 2] : NULL;
        bool isAccessor = name != NULL && String_startsWith(name, "Chunk_");
        if (name == NULL) {
            caller = NULL;
        } else if (lines.items[i][0] == '[' && !isAccessor && count < capacity) {
            caller = &functions[count++];
            *caller = (struct Function){name, strtod(words.items[2], NULL)};
        } else if (caller != NULL && isAccessor) {
            caller->seconds += strtod(words.items[0], NULL) + strtod(words.items[1], NULL);
        }
        List_free(&words);
    }
    return count;
}

static int bySecondsDown(const void *a, const void *b)
{
    double difference =
        ((const struct Function *)b)->seconds - ((const struct Function *)a)->seconds;
    return (difference > 0) - (difference < 0);
}

static const char *rank(const char *report, size_t functionCount, double total)
{
    struct Function *functions = Memory_new(functionCount, sizeof *functions);
    size_t count = readGraph(report, functions, functionCount);
    qsort(functions, count, sizeof *functions, bySecondsDown);
    struct Text text = {0};
    Text_add(&text, "Where the time goes, counting each Chunk_ call as its caller's:\n");
    for (size_t i = 0; i < count && i < RANKED && functions[i].seconds > 0; i++)
        Text_add(&text, "  %3.0f%%  %s\n", 100 * functions[i].seconds / total,
                 Escape_line(functions[i].name));
    free(functions);
    return text.bytes;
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
    return (struct Gprof){(size_t)(seconds * SAMPLES_PER_SECOND + 0.5),
                          rank(report, names.count, seconds), report};
}
