/* Runs one allocator on one trace, in a child process, and collects the results. Every command is
 * built on this: fill in the first fields of a struct Replay, and call Replay_run. */
#ifndef REPLAY_H
#define REPLAY_H

#include "judge/run/replaydata.h"

/* True if the verdict is VERDICT_PASSED. */
bool Replay_run(struct Replay *replay);

/* A new Replay of `trace`, with the allocator and the settings of `model`. It has not been run. */
struct Replay Replay_like(const struct Replay *model, const struct Trace *trace);

/* Runs `trace` as `model` was run. Of the results, only the outcome is kept. */
struct Replay Replay_runLike(const struct Replay *model, const struct Trace *trace);

/* Runs the first `calls` calls again as `model` ran them, and takes a snapshot of the heap as
 * the last one leaves it, even if that fails. The result has no trace. */
struct Replay Replay_upTo(const struct Replay *model, size_t calls);

/* The calls that were made, counting one that failed. */
size_t Replay_reached(const struct Replay *replay);

/* Puts a snapshot's blocks in address order. */
void Replay_sortBlocks(struct Snapshot *snapshot);

/* Frees all the results but the outcome. */
void Replay_free(struct Replay *replay);

/* The peak of the live bytes as a share of the peak of the heap, from 0 to 1. */
double Replay_utilization(const struct Outcome *outcome);

#endif
