/* Puts an allocator for Stanford's CS107 behind heapmgr.h. */
#include "allocator.h"

#define OWN(name) my##name
#include "forward.h"

#include <stdint.h>
#include <unistd.h>

bool Adapter_setUp(void)
{
    const intptr_t bytes = (intptr_t)4 << 30;
    sbrk(-(intptr_t)sbrk(0) & 15);
    void *segment = sbrk(bytes);
    return segment != (void *)-1 && myinit(segment, (size_t)bytes);
}

#ifdef HAS_CHECKER
bool Adapter_isValid(void)
{
    return validate_heap();
}
#endif
