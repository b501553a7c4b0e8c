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
    for (unsigned i = 0; i < count; i++) {
        if (stream->bitsLeft == 0) {
            int byte = getc_unlocked(stream->member->unpacking->input);
            stream->isBad |= byte == EOF;
            stream->byte = (unsigned)byte;
            stream->bitsLeft = 8;
        }
        number |= (stream->byte & 1) << i;
        stream->byte >>= 1;
        stream->bitsLeft--;
    }
    return number;
}

static struct Code codeOf(const unsigned char lengths[], unsigned count)
{
    struct Code code = {0};
    unsigned next = 0;
    for (unsigned bits = 1; bits <= MAX_BITS; bits++)
        for (unsigned symbol = 0; symbol < count; symbol++)
            if (lengths[symbol] == bits) {
                code.counts[bits]++;
                code.symbols[next++] = (unsigned short)symbol;
            }
    return code;
}

static unsigned readSymbol(struct Stream *stream, const struct Code *code)
{
    unsigned rank = 0;    /* among the codes of this length or more */
    unsigned shorter = 0; /* how many codes are shorter than this length */
    for (unsigned bits = 1; bits <= MAX_BITS; bits++) {
        rank = 2 * rank + readBits(stream, 1);
        if (rank < code->counts[bits])
            return code->symbols[shorter + rank];
        rank -= code->counts[bits];
        shorter += code->counts[bits];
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
    while (true) {
        unsigned symbol = readSymbol(stream, &literals);
        if (symbol == END_OF_BLOCK || stream->isBad)
            return;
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

/* These lengths are those of RFC 1951, section 3.2.6. */
static void readFixed(struct Stream *stream)
{
    unsigned char lengths[LITERALS + DISTANCES];
    memset(&lengths[0], 8, 144);
    memset(&lengths[144], 9, 256 - 144);
    memset(&lengths[256], 7, 280 - 256);
    memset(&lengths[280], 8, LITERALS - 280);
    memset(&lengths[LITERALS], 5, DISTANCES);
    readCompressed(stream, lengths, LITERALS, DISTANCES);
}

/* Each symbol is a length, or else stands for a run of equal lengths. */
static void readLengths(struct Stream *stream, const struct Code *code, unsigned char lengths[],
                        unsigned total)
{
    enum { REPEAT = 16, FEW_ZEROS, MANY_ZEROS };
    unsigned at = 0;
    while (at < total && !stream->isBad) {
        unsigned symbol = readSymbol(stream, code);
        unsigned length = 0;
        unsigned run = 1;
        if (symbol == REPEAT && at == 0) {
            stream->isBad = true; /* there is nothing to repeat */
        } else if (symbol == REPEAT) {
            length = lengths[at - 1];
            run = 3 + readBits(stream, 2);
        } else if (symbol == FEW_ZEROS) {
            run = 3 + readBits(stream, 3);
        } else if (symbol == MANY_ZEROS) {
            run = 11 + readBits(stream, 7);
        } else {
            length = symbol;
        }
        stream->isBad |= run > total - at;
        if (!stream->isBad)
            memset(lengths + at, (int)length, run);
        at += run;
    }
}

/* The lengths of the block's codes come first, and have a code of their own. */
static void readDynamic(struct Stream *stream)
{
    static const unsigned char order[] = {16, 17, 18, 0, 8,  7, 9,  6, 10, 5,
                                          11, 4,  12, 3, 13, 2, 14, 1, 15};
    unsigned char lengths[LITERALS + DISTANCES] = {0};
    unsigned literalCount = 257 + readBits(stream, 5);
    unsigned total = literalCount + 1 + readBits(stream, 5);
    unsigned orderCount = 4 + readBits(stream, 4);
    for (unsigned i = 0; i < orderCount; i++)
        lengths[order[i]] = (unsigned char)readBits(stream, 3);
    const struct Code code = codeOf(lengths, sizeof order);
    readLengths(stream, &code, lengths, total);
    readCompressed(stream, lengths, literalCount, total - literalCount);
}

bool Inflate_into(struct Member *member)
{
    enum { STORED, FIXED, DYNAMIC };
    struct Stream stream = {.member = member};
    for (bool isLast = false; !isLast && !stream.isBad;) {
        isLast = readBits(&stream, 1);
        unsigned kind = readBits(&stream, 2);
        if (kind == STORED)
            readStored(&stream);
        else if (kind == FIXED)
            readFixed(&stream);
        else if (kind == DYNAMIC)
            readDynamic(&stream);
        else
            return false;
    }
    return !stream.isBad && Member_write(member, stream.window, stream.length % WINDOW);
}
