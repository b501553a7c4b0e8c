/* The folder that a batch's reports go to. Its hidden .results folder keeps
 * each finished submission's marks, which is what lets a batch resume. */
#ifndef OUTBOX_H
#define OUTBOX_H

#include "base/list.h"
#include "base/text.h"

struct Outbox {
    const char *folder;
    bool force;
};

/* Whether a folder has been an outbox. */
bool Outbox_isOne(const char *folder);

/* Exits if it holds the marks of others than `fileNames`, whose rows the new
 * reports would lose; unless forced, which drops them. */
void Outbox_open(const struct Outbox *outbox, const struct List *fileNames);

const char *Outbox_recordPath(const struct Outbox *outbox, const char *fileName);

/* Writes a report at `relative`. If the file there is not as heaplab last wrote
 * it, someone has edited it: it is kept, and the report goes beside it. */
void Outbox_write(const struct Outbox *outbox, const char *relative, const struct Text *text);

#endif
