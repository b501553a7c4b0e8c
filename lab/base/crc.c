#include "base/crc.h"

uint32_t Crc_add(uint32_t crc, const void *bytes, size_t length)
{
    static uint32_t table[256];
    for (uint32_t byte = 1; table[255] == 0; byte++) {
        uint32_t rest = byte;
        for (int bit = 0; bit < 8; bit++)
            rest = rest >> 1 ^ (rest & 1 ? 0xedb88320 : 0);
        table[byte] = rest;
    }
    crc = ~crc;
    for (const unsigned char *byte = bytes; length-- > 0; byte++)
        crc = crc >> 8 ^ table[(crc ^ *byte) & 0xff];
    return ~crc;
}
