/* Makes the job's calls as fast as they go, and touches no block. */
#ifndef TIMED_H
#define TIMED_H

/* Once, against the CPU clock. */
void Timed_run(void);

/* Over and over, each time on a new heap, so that gprof gets enough samples. */
void Timed_repeat(void);

#endif
