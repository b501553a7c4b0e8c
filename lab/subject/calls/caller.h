/* Makes the job's calls of the allocator. It fills each block with a pattern, and checks that the
 * pattern is intact for as long as the block is live. */
#ifndef CALLER_H
#define CALLER_H

/* Returns only if it has no complaint. */
void Caller_run(void);

#endif
