#include "compile/interface.h"

#include "base/text.h"

#include <string.h>

/* The first that fits is taken. */
static const struct Interface interfaces[] = {
    {.defines = "HeapMgr_malloc HeapMgr_free",
     .prefix = "HeapMgr_",
     .alignment = 16,
     .hasEdges = true},
    {.defines = "mm_init mm_malloc mm_free mm_realloc",
     .declares = "_Bool mm_init",
     .headers = "mm.h memlib.h",
     .flags = "-DDRIVER -DMM_MODERN -fgnu89-inline",
     .adapter = "csapp.c",
     .prefix = "mm_",
     .alignment = 16},
    /* Classic files were written for older compilers, and always built optimised. */
    {.defines = "mm_init mm_malloc mm_free mm_realloc",
     .headers = "mm.h memlib.h",
     .flags = "-DDRIVER -fgnu89-inline -Wno-int-conversion -Wno-int-to-pointer-cast "
              "-Wno-pointer-to-int-cast -Wno-error=incompatible-pointer-types "
              "-Wno-error=implicit-function-declaration",
     .adapter = "csapp.c",
     .prefix = "mm_",
     .alignment = 8,
     .hasLowHeap = true},
    {.defines = "Checker_isValid", .isChecker = true},
};
static const struct Interface *const end = interfaces + COUNT_OF(interfaces);

static bool isDeclared(const struct Interface *interface, const char *prototypes)
{
    return interface->declares == NULL || prototypes == NULL ||
           strstr(prototypes, interface->declares) != NULL;
}

const struct Interface *Interface_ofHeaders(const struct List *headers, const char *prototypes)
{
    for (const struct Interface *row = interfaces; row < end; row++)
        for (size_t i = 0; row->headers != NULL && i < headers->count; i++)
            if (String_matches(headers->items[i], row->headers) && isDeclared(row, prototypes))
                return row;
    return NULL;
}

const struct Interface *Interface_ofSymbols(const struct List *defined, const char *prototypes)
{
    for (const struct Interface *row = interfaces; row < end; row++) {
        struct List wanted = List_ofWords(row->defines);
        size_t found = 0;
        while (found < wanted.count && List_has(defined, wanted.items[found]))
            found++;
        if (found == wanted.count && isDeclared(row, prototypes))
            return row;
    }
    return NULL;
}

const char *Interface_choices(void)
{
    struct List choices = {0};
    for (const struct Interface *row = interfaces; row < end; row++) {
        struct List names = List_ofWords(row->defines);
        if (row->declares == NULL)
            List_add(&choices, List_join(&names, ", "));
    }
    return List_join(&choices, "; or ");
}
