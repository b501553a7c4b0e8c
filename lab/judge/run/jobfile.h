/* The judge's side of the file that it shares with the subject: it writes the job there before a
 * run, and reads the results afterwards. subject/protocol.h describes the contents. */
#ifndef JOBFILE_H
#define JOBFILE_H

#include "judge/run/replaydata.h"

/* Completes the replay's settings, writes its job to a new file in memory, and maps that as
 * `replay->file`. Returns the file's descriptor, and sets `at` to where its parts lie. */
int JobFile_create(struct Replay *replay, struct JobLayout *at);

/* Fills in the replay's results from the file, all but the verdict. */
void JobFile_read(struct Replay *replay, const struct JobLayout *at);

struct SubjectReport *JobFile_report(const struct Replay *replay);
const struct Meter *JobFile_meter(const struct Replay *replay);

#endif
