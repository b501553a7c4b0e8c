/* RFC 1952. */
#include "course/archive/formats.h"

#include "course/archive/inflate.h"

enum { MAGIC = 0x088b1f, HAS_CRC = 2, HAS_EXTRA = 4, HAS_NAME = 8, HAS_COMMENT = 16 };

static void skipHeader(struct Unpacking *unpacking)
{
    uint64_t flags = Unpacking_number(unpacking, 7); /* with the time and the system */
    if (flags & HAS_EXTRA)
        fseeko(unpacking->input, (off_t)Unpacking_number(unpacking, 2), SEEK_CUR);
    for (int string = HAS_NAME; string <= HAS_COMMENT; string *= 2)
        while (flags & string && Unpacking_number(unpacking, 1) != 0)
            continue;
    Unpacking_number(unpacking, flags & HAS_CRC ? 2 : 0);
}

void Gzip_unpack(struct Unpacking *unpacking, const char *name, time_t modified)
{
    struct Member member = Member_open(unpacking, name);
    bool isSound = Unpacking_number(unpacking, 3) == MAGIC;
    /* Streams that follow one another are one file. */
    for (bool hasMore = isSound; hasMore;
         hasMore = isSound && Unpacking_number(unpacking, 3) == MAGIC) {
        member.crc = member.length = 0;
        skipHeader(unpacking);
        isSound = Inflate_into(&member) &&
                  Unpacking_number(unpacking, 8) == (member.length << 32 | member.crc);
    }
    if (!isSound && unpacking->flaw == NULL)
        unpacking->flaw = "is damaged, or cut short";
    Member_close(&member, modified, unpacking->flaw);
}
