/* The reader of each kind of archive. Each takes its input from the start. */
#ifndef FORMATS_H
#define FORMATS_H

#include "course/archive/member.h"

enum { TAR_RECORD = 512 };

/* Tar has no sure magic number, but a checksum. */
bool Tar_isHeader(const void *record);

void Tar_unpack(struct Unpacking *unpacking);
void Zip_unpack(struct Unpacking *unpacking);

/* Its one member gets this name and time. */
void Gzip_unpack(struct Unpacking *unpacking, const char *name, time_t modified);

#endif
