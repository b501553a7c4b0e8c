/* The allocator under test, with what it may lack. */
#ifndef SUBJECT_H
#define SUBJECT_H

#include "heapmgr.h"

#include <stdbool.h>

#pragma weak HeapMgr_realloc

/* Defined by an adapter whose allocator must be set up. False if that fails. */
bool Subject_setUp(void) __attribute__((weak));

#endif
