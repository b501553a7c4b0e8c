#include "course/archive/inflate.h"

#include <string.h>

enum { WINDOW = 1 << 15, MAX_BITS = 15, END_OF_BLOCK = 256, LITERALS = 288, DISTANCES = 32 };

struct Stream {
    struct Member *member;
    unsigned byte; /* its bits that are not yet used */
    int bitsLeft;
    bool isBad;
    uint64_t length;
    unsigned char window[WINDOW];
};

/* A Huffman code. Codes of one length are consecutive numbers, in the order of their symbols. */
struct Code {
    unsigned counts[MAX_BITS + 1];
    unsigned short symbols[LITERALS];
};

static unsigned readBits(struct Stream *stream, unsigned count)
{
    unsigned number = 0;
    for (unsigned i = 0; i < count; i++, stream->bitsLeft--, stream->byte >>= 1) {
        if (stream->bitsLeft == 0) {
            int byte = getc_unlocked(stream->member->unpacking->input);
            stream->isBad |= byte == EOF;
            stream->byte = (unsigned)byte;
            stream->bitsLeft = 8;
        }
        number |= (stream->byte & 1) << i;
    }
    return number;
}

static struct Code codeOf(const unsigned char lengths[], unsigned count)
{
    struct Code code = {{0}, {0}};
    for (unsigned bits = 1, next = 0; bits <= MAX_BITS; bits++)
        for (unsigned symbol = 0; symbol < count; symbol++)
            if (lengths[symbol] == bits) {
                code.counts[bits]++;
                code.symbols[next++] = (unsigned short)symbol;
            }
    return code;
}

static unsigned readSymbol(struct Stream *stream, const struct Code *code)
{
    unsigned rank = 0; /* among the codes of this length or more */
    for (unsigned bits = 1, shorter = 0; bits <= MAX_BITS; shorter += code->counts[bits++]) {
        rank = 2 * rank + readBits(stream, 1);
        if (rank < code->counts[bits])
            return code->symbols[shorter + rank];
        rank -= code->counts[bits];
    }
    stream->isBad = true;
    return 0;
}

static void emit(struct Stream *stream, unsigned byte)
{
    stream->window[stream->length++ % WINDOW] = (unsigned char)byte;
    if (stream->length % WINDOW == 0)
        stream->isBad |= !Member_write(stream->member, stream->window, WINDOW);
}

/* Lengths and distances are like floating point: a symbol holds an exponent and the first bits. */
static unsigned readAmount(struct Stream *stream, unsigned symbol, unsigned perExponent)
{
    if (symbol < 2 * perExponent)
        return symbol;
    unsigned extra = symbol / perExponent - 1;
    return ((perExponent + symbol % perExponent) << extra) + readBits(stream, extra);
}

static void readCompressed(struct Stream *stream, const unsigned char lengths[],
                           unsigned literalCount, unsigned distanceCount)
{
    enum { LONGEST_SYMBOL = 285, LONGEST = 258, SHORTEST = 3 };
    const struct Code literals = codeOf(lengths, literalCount);
    const struct Code distances = codeOf(lengths + literalCount, distanceCount);
    for (unsigned symbol;
         (symbol = readSymbol(stream, &literals)) != END_OF_BLOCK && !stream->isBad;) {
        if (symbol < END_OF_BLOCK) {
            emit(stream, symbol);
            continue;
        }
        unsigned length = symbol == LONGEST_SYMBOL
                              ? LONGEST
                              : SHORTEST + readAmount(stream, symbol - END_OF_BLOCK - 1, 4);
        unsigned distance = 1 + readAmount(stream, readSymbol(stream, &distances), 2);
        stream->isBad |= symbol > LONGEST_SYMBOL || distance > MIN(stream->length, WINDOW);
        while (length-- > 0 && !stream->isBad)
            emit(stream, stream->window[(stream->length - distance) % WINDOW]);
    }
}

static void readStored(struct Stream *stream)
{
    stream->bitsLeft = 0;
    unsigned length = readBits(stream, 16);
    stream->isBad |= (length ^ readBits(stream, 16)) != 0xffff;
    while (length-- > 0 && !stream->isBad)
        emit(stream, readBits(stream, 8));
}

static void readFixed(struct Stream *stream)
{
    unsigned char lengths[LITERALS + DISTANCES];
    for (int i = 0; i < LITERALS + DISTANCES; i++)
        lengths[i] = i < 144 ? 8 : i < 256 ? 9 : i < 280 ? 7 : i < LITERALS ? 8 : 5;
    readCompressed(stream, lengths, LITERALS, DISTANCES);
}

/* The lengths of the block's codes come first, and have a code of their own. */
static void readDynamic(struct Stream *stream)
{
    enum { REPEAT = 16, FEW_ZEROS, MANY_ZEROS };
    static const unsigned char order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                          11, 4,  12, 3, 13, 2, 14, 1, 15};
    unsigned char lengths[LITERALS + DISTANCES] = {0};
    unsigned literalCount = 257 + readBits(stream, 5);
    unsigned total = literalCount + 1 + readBits(stream, 5);
    for (unsigned i = 0, count = 4 + readBits(stream, 4); i < count; i++)
        lengths[order[i]] = (unsigned char)readBits(stream, 3);
    const struct Code code = codeOf(lengths, sizeof order);

    for (unsigned at = 0, run; at < total && !stream->isBad; at += run) {
        unsigned symbol = readSymbol(stream, &code);
        run = symbol == REPEAT       ? 3 + readBits(stream, 2)
              : symbol == FEW_ZEROS  ? 3 + readBits(stream, 3)
              : symbol == MANY_ZEROS ? 11 + readBits(stream, 7)
                                     : 1;
        stream->isBad |= run > total - at || (symbol == REPEAT && at == 0);
        if (!stream->isBad)
            memset(lengths + at,
                   symbol < REPEAT    ? (int)symbol
                   : symbol == REPEAT ? lengths[at - 1]
                                      : 0,
                   run);
    }
    readCompressed(stream, lengths, literalCount, total - literalCount);
}

bool Inflate_into(struct Member *member)
{
    static void (*const readers[])(struct Stream *) = {readStored, readFixed, readDynamic};
    struct Stream stream = {.member = member};
    for (bool isLast = false; !isLast && !stream.isBad;) {
        isLast = readBits(&stream, 1);
        unsigned kind = readBits(&stream, 2);
        if (kind == COUNT_OF(readers))
            return false;
        readers[kind](&stream);
    }
    return !stream.isBad && Member_write(member, stream.window, stream.length % WINDOW);
}
