/* Puts a CS:APP mm.c behind heapmgr.h. */
#include "mm.h"

#define OWN(name) mm_##name
#include "forward.h"

bool Adapter_setUp(void)
{
#ifdef MM_MODERN
    return mm_init();
#else
    return mm_init() >= 0;
#endif
}

#ifdef HAS_CHECKER
/* In older editions it has no result, and complains by ending the program. */
bool Adapter_isValid(void)
{
    bool result = ((bool (*)(int))mm_checkheap)(0);
    return result || _Generic(&mm_checkheap, bool (*)(int)
                              : false, bool (*)(void)
                              : false, default
                              : true);
}
#endif
