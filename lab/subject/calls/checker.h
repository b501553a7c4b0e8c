/* Calls a student's checker on each of the job's heaps. Only the judge knows which heaps are
 * broken, so the checker cannot find the right answers in this process. */
#ifndef CHECKER_H
#define CHECKER_H

/* Sets `isAccepted` in each heap's answer. */
void Checker_run(void);

#endif
