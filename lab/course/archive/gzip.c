/* Unpacks a gzip file, whose format RFC 1952 defines. */
#include "course/archive/formats.h"

#include "course/archive/inflate.h"

enum { MAGIC = 0x088b1f, HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16 };

static void skipString(struct Unpacking *unpacking)
{
    while (Unpacking_number(unpacking, 1) != 0)
        continue;
}

/* Skips the part of a header that follows the magic number. */
static void skipHeader(struct Unpacking *unpacking)
{
    uint64_t flags = Unpacking_number(unpacking, 1);
    Unpacking_number(unpacking, 6); /* the time, the level of compression and the system */
    if (flags & HAS_EXTRA)
        fseeko(unpacking->input, (off_t)Unpacking_number(unpacking, 2), SEEK_CUR);
    if (flags & HAS_NAME)
        skipString(unpacking);
    if (flags & HAS_COMMENT)
        skipString(unpacking);
    if (flags & HAS_CRC)
        Unpacking_number(unpacking, 2);
}

static bool takeMagic(struct Unpacking *unpacking)
{
    return Unpacking_number(unpacking, 3) == MAGIC;
}

/* A stream ends with the CRC and the length of its data, in 32 bits each. False if it is damaged.
 */
static bool readStream(struct Member *member)
{
    member->crc = 0;
    member->length = 0;
    skipHeader(member->unpacking);
    return Inflate_into(member) &&
           Unpacking_number(member->unpacking, 8) == (member->length << 32 | member->crc);
}

void Gzip_unpack(struct Unpacking *unpacking, const char *name, time_t modified)
{
    struct Member member = Member_open(unpacking, name);
    bool isSound = takeMagic(unpacking) && readStream(&member);
    /* Streams that follow one another are one file. */
    while (isSound && takeMagic(unpacking))
        isSound = readStream(&member);
    if (!isSound && unpacking->flaw == NULL)
        unpacking->flaw = "is damaged, or cut short";
    Member_close(&member, modified, unpacking->flaw);
}
