/* Makes the job's calls, and checks each against the contract. */
#ifndef VERIFY_H
#define VERIFY_H

/* Returns only if all is well. */
void Verify_run(void);

#endif
