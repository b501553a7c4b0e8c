/* Writes a recorded run as the JSON that an HTML page's scripts read. The type Run in
 * page/model.js describes its members. */
#ifndef PAGEDATA_H
#define PAGEDATA_H

#include "judge/history/history.h"

/* The JSON includes the allocator's source if, and only if, the history is detailed. */
void PageData_add(const struct History *history, struct Text *text);

#endif
