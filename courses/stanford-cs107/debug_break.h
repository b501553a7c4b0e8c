/* CS107's way to stop in a debugger. Under heaplab run --gdb, use "break" instead. */
#ifndef DEBUG_BREAK_H
#define DEBUG_BREAK_H

#define breakpoint() ((void)0)

#endif
