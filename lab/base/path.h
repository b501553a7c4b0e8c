/* Builds and takes apart the paths of files, and asks what is at a path. */
#ifndef PATH_H
#define PATH_H

#include "base/list.h"

const char *Path_join(const char *folder, const char *name);

/* The last part of a path, and the rest. Slashes at the end do not count. */
const char *Path_name(const char *path);
const char *Path_folder(const char *path);

/* Absolute and without links, or NULL if there is no such file. */
const char *Path_resolve(const char *path);

/* Whether `path` is `folder` or lies under it. Both must be resolved. */
bool Path_isWithin(const char *path, const char *folder);

bool Path_exists(const char *path);
bool Path_isFile(const char *path);
bool Path_isFolder(const char *path);
bool Path_isLink(const char *path);

/* The names in a folder, sorted, without "." and "..". Empty if unreadable. */
struct List Path_list(const char *folder);

/* Where $PATH finds a program, or NULL. */
const char *Path_ofProgram(const char *name);

/* A file of heaplab's own, such as "chunk/chunk4.c"; "." is the folder that
 * holds them all. Path_built is for what make puts beside this program. */
const char *Path_own(const char *name);
const char *Path_built(const char *name);

#endif
