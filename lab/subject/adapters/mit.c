/* Puts an allocator for MIT's 6.172 behind heapmgr.h. */
#include "allocator_interface.h"

#define OWN(name) my_##name
#include "forward.h"

bool Adapter_setUp(void)
{
    return my_init() >= 0;
}

#ifdef HAS_CHECKER
bool Adapter_isValid(void)
{
    return my_check() >= 0;
}
#endif
