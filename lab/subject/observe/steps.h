/* Counts steps, a measure of an allocator's cost that does not depend on the machine's load. One
 * step is one basic block of the allocator's code. Moving the break and copying memory are charged
 * at the fixed rates below. */
#ifndef STEPS_H
#define STEPS_H

#include <stdint.h>

enum { STEPS_PER_BREAK_MOVE = 100, BYTES_PER_STEP = 16 /* of memcpy, memmove and memset */ };

/* Counting runs between these two. A call that takes more than `allowance`
 * steps is an endless loop, and ends the subject. */
void Steps_start(uint64_t allowance);
uint64_t Steps_stop(void);

/* gcc puts no counter in an empty loop, as in `for (;;) {}`. From now on, a call that runs for
 * some hundredths of a second without taking a step is endless too. */
void Steps_watchForStalls(void);

/* Adds to the count. The argument has only 32 bits, so that it cannot wrap the count around. */
void Steps_add(uint32_t steps);

/* The same, but only during a call of the allocator. It is for work, such as memcpy, that the
 * subject also does for itself. */
void Steps_addIfInCall(uint32_t steps);

#endif
