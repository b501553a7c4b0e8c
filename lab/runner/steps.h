/* Steps: a cost that does not depend on the machine's load. One step is a
 * basic block of the allocator; what it has others do is charged for. */
#ifndef STEPS_H
#define STEPS_H

#include <stdint.h>

enum { STEPS_PER_BREAK_MOVE = 100, BYTES_PER_STEP = 16 /* of memcpy, memmove and memset */ };

/* Counting runs between these two. A call that takes more than `allowance`
 * steps is an endless loop, and ends the runner. */
void Steps_start(uint64_t allowance);
void Steps_stop(void);

void Steps_charge(uint64_t steps);

#endif
