/* Reads, writes and removes whole files. A function that cannot do its job exits with the reason.
 */
#ifndef FILE_H
#define FILE_H

#include "base/text.h"

/* Adds the file's bytes to `text`. */
void File_read(const char *path, struct Text *text);

/* The same for text however it was saved, which comes out as UTF-8 with newlines. Returns why it
 * cannot be read, or NULL. */
const char *File_readText(const char *path, struct Text *text);

/* Writes the file whole or not at all. */
void File_write(const char *path, const struct Text *text);

/* The same, but if it cannot, it sets errno and returns false. */
bool File_tryToWrite(const char *path, const struct Text *text);

/* File_write, or standard output if `path` is NULL. */
void File_output(const char *path, const struct Text *text);

/* Whether a file that already holds something may be replaced, as it may with --force. */
enum Overwrite { OVERWRITE_REFUSED, OVERWRITE_ALLOWED };

/* Call before the work that will make `path`, which may be NULL. Exits if it
 * cannot be written, or already holds something that may not be replaced. */
void File_claim(const char *path, enum Overwrite overwrite);

/* As mkdir -p, and as rm -rf. */
void File_makeFolder(const char *path);
void File_remove(const char *path);

#endif
