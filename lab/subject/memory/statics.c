#include "subject/memory/statics.h"

#include "subject/job.h"
#include "subject/linker.h"

#include <string.h>

size_t Statics_bytes(void)
{
    return (uintptr_t)_end - (uintptr_t)__dso_handle;
}

const char *Statics_save(void)
{
    return memcpy(Job_memory(Statics_bytes()), __dso_handle, Statics_bytes());
}

/* It writes only the pages that have changed, so that a large array is not touched all over. */
void Statics_restore(const char *copy)
{
    enum { PAGE = 4096 };
    for (size_t at = 0; at < Statics_bytes(); at += PAGE) {
        size_t length = MIN(Statics_bytes() - at, PAGE);
        if (memcmp(__dso_handle + at, copy + at, length) != 0)
            memcpy(__dso_handle + at, copy + at, length);
    }
}
