/* Temporary folders, under $TMPDIR. They go when the command ends, however it ends. */
#ifndef SCRATCH_H
#define SCRATCH_H

/* A new, empty, private folder, as an absolute path. */
const char *Scratch_folder(void);

#endif
