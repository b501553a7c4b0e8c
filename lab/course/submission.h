/* What a student handed in, as it really comes. Nothing here writes into it. */
#ifndef SUBMISSION_H
#define SUBMISSION_H

#include "base/list.h"
#include "base/text.h"

#include <stdint.h>

struct Submission {
    const char *root;  /* resolved; an archive is unpacked into a scratch folder */
    struct List files; /* relative to that, shallowest first */
    struct Text notes; /* lines for the student, about how it was read */
};

/* Takes a folder or a .tar file. A folder that holds only an archive stands for that. */
struct Submission Submission_open(const char *path);

/* The file that stands for `wanted`, such as "heapmgr4.c", relative to the
 * root. NULL, with the reason in `why`, if it is missing or ambiguous. */
const char *Submission_find(struct Submission *submission, const char *wanted, struct Text *why);

/* Changes whenever a file's name or a source's contents do. */
uint64_t Submission_fingerprint(const struct Submission *submission, uint64_t start);

#endif
