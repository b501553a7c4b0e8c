/* Lists of free chunks by length, and a bitmap of those that are not empty, so
 * that finding a fit takes a few instructions however large the heap is.
 *
 * Lengths below 128 units have a bin each. Above that, each doubling is cut
 * into 64 bins, so the chunks in a bin differ by less than 2%. */
#ifndef BINS_H
#define BINS_H

#include "tag.h"

enum { ROW_BITS = 6, ROW = 1 << ROW_BITS, ROWS = 28, BIN_COUNT = ROWS * ROW };

struct Bins {
    uint64_t usedRows;
    uint64_t usedBins[ROWS];
    struct Tag *heads[BIN_COUNT];
};

static inline uint64_t Bins_bit(size_t index)
{
    return (uint64_t)1 << index % ROW;
}

static inline size_t Bins_indexOf(size_t units)
{
    int shift = 63 - __builtin_clzll(units | ROW) - ROW_BITS;
    return (size_t)shift * ROW + (units >> shift);
}

static inline void Bins_insert(struct Bins *bins, struct Tag *chunk)
{
    size_t bin = Bins_indexOf(chunk->units);
    chunk->prev = NULL;
    chunk->next = bins->heads[bin];
    if (chunk->next != NULL)
        chunk->next->prev = chunk;
    bins->heads[bin] = chunk;
    bins->usedBins[bin / ROW] |= Bins_bit(bin);
    bins->usedRows |= Bins_bit(bin / ROW);
}

static inline void Bins_remove(struct Bins *bins, struct Tag *chunk)
{
    if (chunk->next != NULL)
        chunk->next->prev = chunk->prev;
    if (chunk->prev != NULL) {
        chunk->prev->next = chunk->next;
        return;
    }
    size_t bin = Bins_indexOf(chunk->units);
    bins->heads[bin] = chunk->next;
    if (chunk->next == NULL &&
        (bins->usedBins[bin / ROW] ^= Bins_bit(bin)) == 0)
        bins->usedRows ^= Bins_bit(bin / ROW);
}

/* The head of the request's own bin if that is long enough, or else of the
 * next bin in use, where every chunk is. NULL if there is none. */
static inline struct Tag *Bins_find(const struct Bins *bins, size_t units)
{
    size_t bin = Bins_indexOf(units);
    if (bins->heads[bin] != NULL && bins->heads[bin]->units >= units)
        return bins->heads[bin];

    size_t row = bin / ROW;
    uint64_t above = bins->usedBins[row] & ~(uint64_t)1 << bin % ROW;
    if (above == 0) {
        uint64_t rowsAbove = bins->usedRows & ~(uint64_t)1 << row;
        if (rowsAbove == 0)
            return NULL;
        row = (size_t)__builtin_ctzll(rowsAbove);
        above = bins->usedBins[row];
    }
    return bins->heads[row * ROW + (size_t)__builtin_ctzll(above)];
}

#endif
