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
    /* Classic files were written for older compilers, and always built optimised. */
    const char *lenient =
        "-fgnu89-inline -Wno-int-conversion -Wno-int-to-pointer-cast -Wno-pointer-to-int-cast "
        "-Wno-error=incompatible-pointer-types -Wno-error=implicit-function-declaration";
    List_add(&allocator->flags, "-DDRIVER");
    List_addSplit(&allocator->flags, isModern ? "-DMM_MODERN -fgnu89-inline" : lenient, " ");
    if (declares(code, "static void", "mm_checkheap") ||
        declares(code, "static bool", "mm_checkheap"))
        return;
    if (isModern && declares(code, "bool", "mm_checkheap"))
        List_add(&allocator->flags, "-DMM_CHECKHEAP_TYPE=bool");
    else if (declares(code, "void", "mm_checkheap(int"))
        List_add(&allocator->flags, "-DMM_CHECKHEAP_TYPE=void");
}

const char *Csapp_hint(const struct Allocator *allocator)
{
    if (allocator->interface != INTERFACE_MM_CLASSIC)
        return "";
    return "if this file was written for -m32: a heap address kept in an unsigned int works here, "
           "but\n"
           "a static variable's does not, and a pointer or a size_t overruns a 4-byte field\n";
}
