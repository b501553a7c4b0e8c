/* Saves and restores the program's static variables, so that an allocator can start afresh without
 * a new process. The subject's own static variables are among them, and are restored too. */
#ifndef STATICS_H
#define STATICS_H

#include <stddef.h>

size_t Statics_bytes(void);

/* Returns a copy that lasts until exit. */
const char *Statics_save(void);

void Statics_restore(const char *copy);

#endif
