/* Makes the job's calls as fast as possible, for timing and profiling. It neither fills nor checks
 * the blocks. */
#ifndef TIMED_H
#define TIMED_H

/* Makes the calls once, and reports the CPU time that they took. */
void Timed_run(void);

/* Makes them over and over, each time on a new heap, so that gprof gets enough samples. */
void Timed_repeat(void);

#endif
