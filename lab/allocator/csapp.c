#include "allocator/csapp.h"

#include <string.h>

/* Whether the code has `type`, then spaces, then `function`. */
static bool declares(const char *code, const char *type, const char *function)
{
    for (const char *at = code; (at = strstr(at, type)) != NULL;) {
        at += strlen(type);
        if (String_startsWith(at + strspn(at, " \t\n"), function))
            return true;
    }
    return false;
}

void Csapp_adapt(struct Allocator *allocator)
{
    const char *code = Text_string(&allocator->code);
    if (!List_has(&allocator->sources, "mm.c"))
        return;
    bool isModern = declares(code, "bool", "mm_init");
    allocator->interface = isModern ? INTERFACE_MM_MODERN : INTERFACE_MM_CLASSIC;
    List_addSplit(&allocator->flags, isModern ? "-DDRIVER -DMM_MODERN" : "-DDRIVER", " ");
    if (isModern && declares(code, "bool", "mm_checkheap"))
        List_add(&allocator->flags, "-DMM_CHECKHEAP_TYPE=bool");
    else if (declares(code, "void", "mm_checkheap(int"))
        List_add(&allocator->flags, "-DMM_CHECKHEAP_TYPE=void");
}

const char *Csapp_hint(const struct Allocator *allocator)
{
    if (allocator->interface != INTERFACE_MM_CLASSIC)
        return "";
    return "if this file was written for -m32: its heap is below 2 GiB here, so an address kept "
           "in\n"
           "an unsigned int works, but a pointer or a size_t is 8 bytes and overruns a 4-byte "
           "field\n";
}
