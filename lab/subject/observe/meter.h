/* The meter holds the count of steps. It is a page of the job's file, which the judge reads.
 *
 * The allocator shares this process, and could clear a count that it found. So on x86 the page lies
 * at a random address that only a segment register holds, and a marked file cannot name one. */
#ifndef METER_H
#define METER_H

#include "subject/protocol.h"

#ifdef __x86_64__
#define METER_SEGMENT __seg_gs
#elif defined __i386__
#define METER_SEGMENT __seg_fs
#else
#define METER_SEGMENT
#endif

/* Within that segment. It is a constant, since a variable could be made to point elsewhere. */
enum { METER_ADDRESS = 0x8000000 };
#define METER ((volatile METER_SEGMENT struct Meter *)METER_ADDRESS)

/* Maps the meter of the job's file. Call it before the first step. */
void Meter_open(void);

#endif
