/* Computes CRC-32, the checksum that zip and gzip files carry. */
#ifndef CRC_H
#define CRC_H

#include <stddef.h>
#include <stdint.h>

/* `crc` is 0, or the checksum of the bytes before these. */
uint32_t Crc_add(uint32_t crc, const void *bytes, size_t length);

#endif
