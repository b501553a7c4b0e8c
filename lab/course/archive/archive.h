/* Unpacks zip, gzip and tar files. The format is recognised from a file's contents, not its name.
 */
#ifndef ARCHIVE_H
#define ARCHIVE_H

#include "course/archive/member.h"

enum { ARCHIVE_MAX_DEPTH = 6 }; /* one inside another; a .tar.gz is two */

/* Whether it is an archive, even one that cannot be read, or is named as one. */
bool Archive_is(const char *path);

/* Unpacks the plain files into `folder`. Returns what is wrong with the whole, or NULL. */
const char *Archive_unpack(const char *path, const char *folder, struct Allowance *allowance);

/* A file's name without an ending such as ".tar.gz". */
const char *Archive_stem(const char *name);

#endif
