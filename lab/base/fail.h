/* Errors and warnings for the user. */
#ifndef FAIL_H
#define FAIL_H

#include "base/text.h"

/* Prints "heaplab: MESSAGE" on standard error, made safe for a terminal. */
void Fail_warn(const char *format, ...) PRINTF_LIKE(1);

/* The same, and then exits with EXIT_USAGE. */
_Noreturn void Fail_exit(const char *format, ...) PRINTF_LIKE(1);

/* From now on, Fail_exit puts its message there instead of printing it. */
enum { FAIL_KEPT_BYTES = 400 };
void Fail_keepIn(char kept[FAIL_KEPT_BYTES]);

#endif
