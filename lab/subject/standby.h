/* A standby is a copy of the subject, made with fork before any of the allocator's code has run. It
 * waits, and does the judge's next job. That is quicker than starting the program again, and under
 * an emulator much quicker. */
#ifndef STANDBY_H
#define STANDBY_H

/* Leaves a standby, if the job asks for one. It returns at once in this process, and again in each
 * standby when that has been given a job and has left a standby of its own. */
void Standby_leave(void);

#endif
