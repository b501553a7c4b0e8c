/* Memory from the system, and back to it. */
#ifndef PAGES_H
#define PAGES_H

#include <stddef.h>

/* The heap's limit: a chunk's length, and the map of slabs, reach this far. */
#define PAGES_MAX_SPAN (((size_t)64 << 30) - ((size_t)4 << 20))

struct Pages {
    char *start; /* NULL if the system refused */
    size_t bytes;
};

/* Takes at least `more` bytes at `end` if the break is still there. Otherwise
 * takes at least `fresh` bytes wherever it is, unless `fresh` is 0. A caller
 * that has `held` a few megabytes gets huge pages. */
struct Pages Pages_take(const char *end, size_t more, size_t fresh,
                        size_t held);

/* Lets the system have the range's whole pages. They come back as zeros. */
void Pages_giveBack(void *from, void *to);

#endif
