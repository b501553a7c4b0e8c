/* Makes the job's calls, and checks each against the contract. */
#ifndef VERIFY_H
#define VERIFY_H

/* Returns only if all is well. */
void Verify_run(void);

/* Does nothing: a debugger's breakpoint, just before the call at `pauseAt`. */
void Verify_pause(void);

#endif
