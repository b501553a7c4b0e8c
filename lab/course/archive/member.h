/* Writes the members of an archive into a folder, and nowhere else whatever their names. */
#ifndef MEMBER_H
#define MEMBER_H

#include "base/text.h"

#include <stdio.h>
#include <time.h>

/* A member that cannot be read is unpacked with this after its name, and holds the reason. */
#define MEMBER_UNREADABLE ".unreadable"

/* What may be unpacked, and what has been. Archives inside one another share one. */
struct Allowance {
    uint64_t maxBytes;
    size_t maxFiles;
    uint64_t bytes;
    size_t files;
};

struct Unpacking {
    FILE *input;
    const char *folder;
    struct Allowance *allowance;
    const char *flaw; /* of the whole archive; the readers stop once it is set */
};

struct Member {
    struct Unpacking *unpacking;
    const char *path;
    FILE *file; /* NULL if it is not kept */
    uint64_t length;
    uint32_t crc;
};

/* Whether a file or folder of that name is hidden, or was made by the operating system. */
bool Member_isClutter(const char *name);

/* Hidden files, folders, and what macOS adds to a zip are not kept. */
struct Member Member_open(struct Unpacking *unpacking, const char *name);

/* For an entry that is never kept, whatever its name. It still counts against the allowance. */
struct Member Member_openDiscarded(struct Unpacking *unpacking);

/* These are false if the allowance runs out, or the input does. */
bool Member_write(struct Member *member, const void *bytes, size_t length);
bool Member_copy(struct Member *member, uint64_t length);

/* With a `flaw`, the file gives way to one that ends in MEMBER_UNREADABLE. */
void Member_close(struct Member *member, time_t modified, const char *flaw);

/* No link is ever made. One that stands for a source file becomes a flaw. */
void Member_refuseLink(struct Unpacking *unpacking, const char *name);

/* Whether that much more may be unpacked. If not, sets the flaw. */
bool Unpacking_allows(struct Unpacking *unpacking, uint64_t bytes, uint64_t files);

/* A little-endian number from the input; 0 at its end. */
uint64_t Unpacking_number(struct Unpacking *unpacking, int bytes);

#endif
