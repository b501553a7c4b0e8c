#include "subject/calls/pattern.h"

#include "subject/job.h"
#include "subject/linker.h"

#include <string.h>

enum { PERIOD = 4093, STRETCH = 256, STRETCHES = 3, FILL_WHOLE_UP_TO = 1 << 28 };

/* Random bytes that repeat after PERIOD. It holds two periods, so that a whole one follows every
 * starting point. */
static char *noise;
static bool fillsWhole;

void Pattern_prepare(uint64_t totalBytes)
{
    fillsWhole = totalBytes <= FILL_WHOLE_UP_TO && !job.settings->fillsSparsely;
    noise = Job_memory((size_t)2 * PERIOD);
    uint32_t state = 1;
    for (int i = 0; i < PERIOD; i++) {
        state = state * 1664525 + 1013904223;
        /* Never 0 or 1, which is what a stray header or link mostly holds. */
        noise[i] = noise[i + PERIOD] = (char)(2 + (state >> 24) % 253);
    }
}

static const char *noiseAt(const struct Block *block, size_t offset)
{
    return noise + ((size_t)block->call * 61 + offset) % PERIOD;
}

/* Moves `*offset` to the next marked run of bytes, and returns its length: 0 at the end. */
static size_t nextRun(const struct Block *block, size_t *offset)
{
    size_t left = block->bytes - *offset;
    if (fillsWhole || block->bytes <= (size_t)STRETCHES * STRETCH || left == 0)
        return left < PERIOD ? left : PERIOD;
    size_t last = block->bytes - STRETCH;
    if (*offset > 0)
        *offset = *offset <= last / 2 ? last / 2 : last;
    return STRETCH;
}

void Pattern_write(const struct Block *block)
{
    size_t at = 0;
    size_t length = nextRun(block, &at);
    while (length > 0) {
        __real_memcpy(block->start + at, noiseAt(block, at), length);
        at += length;
        length = nextRun(block, &at);
    }
}

const char *Pattern_damage(const struct Block *block, const char *start, size_t bytes)
{
    size_t at = 0;
    size_t length = nextRun(block, &at);
    while (length > 0 && at < bytes) {
        const char *expected = noiseAt(block, at);
        const char *found = start + at;
        if (memcmp(found, expected, MIN(length, bytes - at)) != 0) {
            while (*found == *expected) {
                found++;
                expected++;
            }
            return found;
        }
        at += length;
        length = nextRun(block, &at);
    }
    return NULL;
}

void Pattern_prefetch(const struct Block *block)
{
    enum { CACHE_LINE = 64, MOST_BYTES = 1024 };
    size_t at = 0;
    size_t length = nextRun(block, &at);
    while (length > 0 && length <= MOST_BYTES) {
        for (size_t line = 0; line < length + CACHE_LINE; line += CACHE_LINE)
            __builtin_prefetch(block->start + at + line);
        at += length;
        length = nextRun(block, &at);
    }
}
