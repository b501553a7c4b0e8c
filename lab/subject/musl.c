/* Debian's musl-gcc borrows an unwinder that was built for glibc, and that asks glibc where the
 * program's unwind tables are. This answers in glibc's place. */
#include <stdint.h>

#ifndef __GLIBC__

struct FoundObject {
    uint64_t flags;
    const void *start, *end, *linkMap, *unwindTables;
};

extern const char __executable_start[], _end[], __GNU_EH_FRAME_HDR[];
int _dl_find_object(const char *address, struct FoundObject *found);

int _dl_find_object(const char *address, struct FoundObject *found)
{
    *found = (struct FoundObject){
        .start = __executable_start, .end = _end, .unwindTables = __GNU_EH_FRAME_HDR};
    return address >= __executable_start && address < _end ? 0 : -1;
}

#endif
