#include "base/crc.h"

#include <stdbool.h>

static const uint32_t POLYNOMIAL = 0xedb88320;

static uint32_t table[256];

static void fillTable(void)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t rest = byte;
        for (int bit = 0; bit < 8; bit++)
            rest = (rest >> 1) ^ ((rest & 1) != 0 ? POLYNOMIAL : 0);
        table[byte] = rest;
    }
}

uint32_t Crc_add(uint32_t crc, const void *bytes, size_t length)
{
    static bool hasTable;
    if (!hasTable) {
        fillTable();
        hasTable = true;
    }
    const unsigned char *input = bytes;
    crc = ~crc;
    for (size_t i = 0; i < length; i++)
        crc = (crc >> 8) ^ table[(crc ^ input[i]) & 0xff];
    return ~crc;
}
