/* Allocator_build: the flags of each flavour, and the link with the runner. */
#include "allocator/compile.h"
#include "base/escape.h"
#include "base/path.h"
#include "runner/linker.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* -fno-builtin keeps calls of memcpy and malloc as calls, which the runner can see. */
#define COUNTING "-gdwarf-4 -fno-builtin -fsanitize-coverage=trace-pc"

static const struct {
    const char *name;
    const char *compile;
    const char *link;
    const char *wrapped;
} flavours[FLAVOUR_COUNT] = {
    [FLAVOUR_TIMED] = {"timed", "-fPIE -O2 -DNDEBUG -gdwarf-4", "", ""},
    [FLAVOUR_COUNTED] = {"counted", "-fPIE -O2 -DNDEBUG " COUNTING, "", JOURNALLED_FUNCTIONS},
    [FLAVOUR_DEBUG] = {"debug", "-fPIE -O0 -Wall " COUNTING, "", JOURNALLED_FUNCTIONS},
    /* Inlining would hide static functions, and -O2 makes clones that gprof miscredits. */
    [FLAVOUR_PROFILE] = {"profile", "-fPIE -O1 -DNDEBUG -fno-inline -w -pg", "-pg", ""},
};

const char *Allocator_mainObject(const struct Allocator *allocator)
{
    return Path_join(allocator->folder, String_format("%s.o", allocator->sources.items[0]));
}

const char *Allocator_objectName(const char *name, enum Flavour flavour)
{
    return String_format("reference/%s.%s.o", name,
                         flavours[flavour == FLAVOUR_TIMED ? flavour : FLAVOUR_COUNTED].name);
}

static const char *linkRunner(struct Allocator *allocator, enum Flavour flavour,
                              struct List *inputs)
{
    bool isChecker = allocator->interface == INTERFACE_CHECKER;
    struct List wrapped = {0};
    List_addSplit(&wrapped, WRAPPED_FUNCTIONS, " ");
    List_addSplit(&wrapped, isChecker ? "" : flavours[flavour].wrapped, " ");
    for (size_t i = 0; i < wrapped.count; i++)
        List_add(inputs, String_format("-Wl,--wrap=%s", wrapped.items[i]));
    List_add(inputs, Path_built(isChecker ? String_format("runner/trial%d.o", allocator->layout)
                                          : "runner/runner.o"));
    if (allocator->isObjectOnly)
        List_add(inputs, Path_own(Allocator_objectName(allocator->name, flavour)));
    List_addSplit(inputs, "-pie -static-libgcc -pthread", " ");
    if (strstr(Text_string(&allocator->code), "math.h") != NULL)
        List_add(inputs, "-lm");
    List_addSplit(inputs, flavours[flavour].link, " ");
    List_free(&wrapped);
    return Compile_link(allocator, inputs, flavours[flavour].name);
}

static bool isAnyBuilt(const struct Allocator *allocator)
{
    for (int flavour = 0; flavour < FLAVOUR_COUNT; flavour++)
        if (allocator->programs[flavour] != NULL)
            return true;
    return false;
}

bool Allocator_build(struct Allocator *allocator, enum Flavour flavour)
{
    if (allocator->programs[flavour] != NULL)
        return true;
    bool isFirst = !isAnyBuilt(allocator);
    struct List inputs = {0};
    Text_free(&allocator->diagnostics);
    if (Compile_sources(allocator, flavours[flavour].compile, &inputs))
        allocator->programs[flavour] = linkRunner(allocator, flavour, &inputs);
    if (allocator->programs[flavour] != NULL && !isFirst)
        Text_free(&allocator->diagnostics); /* the same warnings again */
    List_free(&inputs);
    return allocator->programs[flavour] != NULL;
}

bool Allocator_show(struct Allocator *allocator, enum Flavour flavour)
{
    bool built = Allocator_build(allocator, flavour);
    if (!built && allocator->isObjectOnly) {
        Fail_warn("%s: %s", allocator->name, ALLOCATOR_NO_REFERENCE);
        return false;
    }
    fputs(Escape_lines(Text_string(&allocator->diagnostics)), stderr);
    Text_free(&allocator->diagnostics);
    if (!built)
        Fail_warn("%s does not build", allocator->name);
    return built;
}

void Allocator_require(struct Allocator *allocator, enum Flavour flavour)
{
    if (!Allocator_show(allocator, flavour))
        exit(EXIT_USAGE);
}
