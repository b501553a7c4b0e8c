/* Spares a counted run that has been made before. A reference takes the same steps and the same
 * memory each time, and every student is compared with it on the same traces. */
#ifndef RECALL_H
#define RECALL_H

#include "judge/run/replay.h"

/* Replay_run and Replay_free, for a trusted allocator with no special settings. If the same program
 * has passed the same calls before, the outcome has only the verdict, the steps and the peak heap.
 */
void Recall_run(struct Replay *replay);

#endif
