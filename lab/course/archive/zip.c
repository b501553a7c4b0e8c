/* Unpacks a zip file. It is read by the directory at its end, since a member's own header may lack
 * its size. */
#include "course/archive/formats.h"

#include "course/archive/inflate.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    END_BYTES = 22,
    MAX_COMMENT = 0xffff,
    LOCATOR_BYTES = 20,
    STORED = 0,
    DEFLATED = 8,
    ENCRYPTED = 1
};
enum {
    ENTRY_MAGIC = 0x02014b50,
    HEADER_MAGIC = 0x04034b50,
    LOCATOR_MAGIC = 0x07064b50,
    ZIP64_FIELD = 1
};

/* Where fields lie, from the start of their records. */
enum {
    LOCATOR_RECORD_AT = 8,
    END_DIRECTORY_SIZE_AT = 12,
    END64_DIRECTORY_SIZE_AT = 40,
    ENTRY_FLAGS_AT = 8,
    ENTRY_NAME_AT = 46,
    HEADER_NAME_LENGTH_AT = 26
};

struct Entry {
    char name[0xffff + 1];
    uint64_t flags, method, time, crc, mode;
    uint64_t size, packedSize;
    uint64_t offset; /* of the member's own header */
};

static uint64_t numberAt(struct Unpacking *unpacking, uint64_t offset, int bytes)
{
    return offset <= INT64_MAX && fseeko(unpacking->input, (off_t)offset, SEEK_SET) == 0
               ? Unpacking_number(unpacking, bytes)
               : 0;
}

/* Sets where the directory starts and ends. */
static bool findDirectory(struct Unpacking *unpacking, uint64_t *start, uint64_t *end)
{
    char tail[END_BYTES + MAX_COMMENT];
    fseeko(unpacking->input, 0, SEEK_END);
    off_t first = MAX(ftello(unpacking->input) - (off_t)sizeof tail, 0);
    fseeko(unpacking->input, first, SEEK_SET);
    off_t at = (off_t)fread(tail, 1, sizeof tail, unpacking->input) - END_BYTES;
    while (at >= 0 && memcmp(tail + at, "PK\5\6", 4) != 0)
        at--;
    uint64_t record = (uint64_t)(first + at);
    int width = 4;
    uint64_t sizeAt = END_DIRECTORY_SIZE_AT;
    bool isZip64 = numberAt(unpacking, record - LOCATOR_BYTES, 4) == LOCATOR_MAGIC;
    if (isZip64) {
        record = numberAt(unpacking, record - LOCATOR_BYTES + LOCATOR_RECORD_AT, 8);
        width = 8;
        sizeAt = END64_DIRECTORY_SIZE_AT;
    }
    uint64_t bytes = numberAt(unpacking, record + sizeAt, width);
    *start = Unpacking_number(unpacking, width);
    *end = *start + bytes;
    return at >= 0 && *start <= *end && *end <= record;
}

/* A number too large for 32 bits is written as all ones, and given again in the zip64 field. */
static void widen(struct Unpacking *unpacking, uint64_t *number)
{
    if (*number == UINT32_MAX)
        *number = Unpacking_number(unpacking, 8);
}

/* Returns where the next entry starts. */
static uint64_t readEntry(struct Unpacking *unpacking, uint64_t at, struct Entry *entry)
{
    if (numberAt(unpacking, at, 4) != ENTRY_MAGIC)
        unpacking->flaw = "is damaged";
    entry->flags = numberAt(unpacking, at + ENTRY_FLAGS_AT, 2);
    entry->method = Unpacking_number(unpacking, 2);
    entry->time = Unpacking_number(unpacking, 4);
    entry->crc = Unpacking_number(unpacking, 4);
    entry->packedSize = Unpacking_number(unpacking, 4);
    entry->size = Unpacking_number(unpacking, 4);
    uint64_t nameBytes = Unpacking_number(unpacking, 2);
    uint64_t extraEnd = at + ENTRY_NAME_AT + nameBytes + Unpacking_number(unpacking, 2);
    uint64_t next = extraEnd + Unpacking_number(unpacking, 2);
    entry->mode = Unpacking_number(unpacking, 8) >> 48;
    entry->offset = Unpacking_number(unpacking, 4);
    entry->name[fread(entry->name, 1, nameBytes, unpacking->input)] = '\0';

    for (at += ENTRY_NAME_AT + nameBytes; at + 4 <= extraEnd;) {
        uint64_t field = numberAt(unpacking, at, 2);
        at += 4 + Unpacking_number(unpacking, 2);
        if (field == ZIP64_FIELD) {
            widen(unpacking, &entry->size);
            widen(unpacking, &entry->packedSize);
            widen(unpacking, &entry->offset);
        }
    }
    return next;
}

static time_t timeOf(uint64_t dos)
{
    return mktime(&(struct tm){.tm_sec = (int)(dos & 31) * 2,
                               .tm_min = (int)(dos >> 5 & 63),
                               .tm_hour = (int)(dos >> 11 & 31),
                               .tm_mday = (int)(dos >> 16 & 31),
                               .tm_mon = (int)(dos >> 21 & 15) - 1,
                               .tm_year = (int)(dos >> 25) + 80,
                               .tm_isdst = -1});
}

/* Returns what is wrong with the member, or NULL. */
static const char *readData(struct Member *member, const struct Entry *entry)
{
    struct Unpacking *unpacking = member->unpacking;
    if (entry->flags & ENCRYPTED)
        return "needs a password";
    if (entry->method != STORED && entry->method != DEFLATED)
        return "is compressed by a method other than deflate";
    if (numberAt(unpacking, entry->offset, 4) != HEADER_MAGIC)
        return "is damaged";
    uint64_t skipped = numberAt(unpacking, entry->offset + HEADER_NAME_LENGTH_AT, 2);
    skipped += Unpacking_number(unpacking, 2);
    fseeko(unpacking->input, (off_t)skipped, SEEK_CUR);
    bool isRead = entry->method == STORED ? Member_copy(member, entry->size) : Inflate_into(member);
    return isRead && member->length == entry->size && member->crc == entry->crc ? NULL
                                                                                : "is damaged";
}

static void unpackEntry(struct Unpacking *unpacking, const struct Entry *entry)
{
    if (S_ISLNK(entry->mode)) {
        Member_refuseLink(unpacking, entry->name);
        return;
    }
    struct Member member = Member_open(unpacking, entry->name);
    if (member.file != NULL)
        Member_close(&member, timeOf(entry->time), readData(&member, entry));
}

void Zip_unpack(struct Unpacking *unpacking)
{
    struct Entry *entry = Memory_new(1, sizeof *entry);
    uint64_t start;
    uint64_t end;
    if (!findDirectory(unpacking, &start, &end))
        unpacking->flaw = "is cut short, or damaged";
    /* What the directory declares is added up first, so that too much is refused at once. */
    uint64_t bytes = 0;
    for (uint64_t at = start, files = 0; at < end && unpacking->flaw == NULL;) {
        at = readEntry(unpacking, at, entry);
        bytes += MIN(entry->size, INT64_MAX);
        Unpacking_allows(unpacking, bytes, ++files);
    }
    for (uint64_t at = start; at < end && unpacking->flaw == NULL;) {
        at = readEntry(unpacking, at, entry);
        unpackEntry(unpacking, entry);
    }
    free(entry);
}
