/* Zip, gzip and tar files, told by their contents. */
#ifndef ARCHIVE_H
#define ARCHIVE_H

#include "base/text.h"

/* A member that cannot be read is unpacked with this after its name, and holds the reason. */
#define ARCHIVE_UNREADABLE ".unreadable"

enum { ARCHIVE_MAX_DEPTH = 6 }; /* one inside another; a .tar.gz is two */

/* What may be unpacked, and what has been. Archives inside one another share one. */
struct Allowance {
    uint64_t maxBytes;
    size_t maxFiles;
    uint64_t bytes;
    size_t files;
};

/* Whether it is an archive, even one that cannot be read, or is named as one. */
bool Archive_is(const char *path);

/* Unpacks the plain files into `folder`. Returns what is wrong with the whole, or NULL. */
const char *Archive_unpack(const char *path, const char *folder, struct Allowance *allowance);

/* A file's name without an ending such as ".tar.gz". */
const char *Archive_stem(const char *name);

/* Whether a file or folder of that name is a system's, and nobody's work. */
bool Archive_isClutter(const char *name);

#endif
