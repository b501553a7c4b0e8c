/* A set of files in memory, to be written as a folder or as an archive. {0} is empty. */
#ifndef BUNDLE_H
#define BUNDLE_H

#include "base/text.h"

struct BundleFile {
    const char *name;
    struct Text text;
    bool isExecutable;
};

struct Bundle {
    struct BundleFile *members;
    size_t count;
};

/* The member of that name, which is added, empty, if there is none. The pointer
 * is good until the next is added. */
struct BundleFile *Bundle_member(struct Bundle *bundle, const char *name);

/* Makes the member `name` a copy of the file at `path`. */
struct BundleFile *Bundle_copy(struct Bundle *bundle, const char *name, const char *path);

/* Into a folder that is empty or absent. No member appears until all are written. */
void Bundle_write(const struct Bundle *bundle, const char *folder);

void Bundle_addTar(const struct Bundle *bundle, struct Text *tar);
void Bundle_addZip(const struct Bundle *bundle, struct Text *zip);

#endif
