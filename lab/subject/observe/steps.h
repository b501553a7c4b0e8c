/* Steps: a cost that does not depend on the machine's load. One step is a
 * basic block of the allocator; what it has others do is charged for. */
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

/* The second is for work that the subject itself may ask for too, so it counts only during a call.
 * Neither takes a number that is large enough to wrap the count around. */
void Steps_add(uint32_t steps);
void Steps_charge(uint32_t steps);

#endif
