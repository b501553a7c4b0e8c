/* Makes the job's calls as a careful client would: it fills each block, and looks at it again. */
#ifndef CALLER_H
#define CALLER_H

/* Returns only if it has no complaint. */
void Caller_run(void);

#endif
