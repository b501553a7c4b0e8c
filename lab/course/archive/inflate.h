/* Undoes the compression of zip and gzip, which RFC 1951 defines. */
#ifndef INFLATE_H
#define INFLATE_H

#include "course/archive/member.h"

/* Reads one stream from the unpacking's input. False if it is damaged, or is not allowed. */
bool Inflate_into(struct Member *member);

#endif
