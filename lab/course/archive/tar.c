/* Unpacks a tar file, in the POSIX format or GNU's. */
#include "course/archive/formats.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_EXTENSION = 1 << 16 };

/* The values of a header's `type`. */
enum {
    OLD_FILE = '\0',
    PLAIN_FILE = '0',
    HARD_LINK = '1',
    SYMBOLIC_LINK = '2',
    CONTIGUOUS_FILE = '7',
    GNU_LONG_LINK_NAME = 'K',
    GNU_LONG_NAME = 'L',
    GNU_SPARSE_FILE = 'S',
    POSIX_EXTENSION = 'x'
};

struct Header {
    char name[100];
    char modeAndOwner[24];
    char size[12];
    char time[12];
    char checksum[8];
    char type;
    char linkName[100];
    char magic[6];
    char unused[82];
    char prefix[155];
    char padding[12];
};

static uint64_t octal(const char *field, size_t width)
{
    char digits[16] = "";
    memcpy(digits, field, width);
    bool isBinary = *field & 0x80; /* GNU's form for a number too large for the field */
    return isBinary ? UINT64_MAX : strtoull(digits, NULL, 8);
}

bool Tar_isHeader(const void *record)
{
    struct Header blank = *(const struct Header *)record;
    uint64_t sum = octal(blank.checksum, sizeof blank.checksum);
    memset(blank.checksum, ' ', sizeof blank.checksum);
    for (size_t i = 0; i < sizeof blank; i++)
        sum -= ((const unsigned char *)&blank)[i];
    return sum == 0 && memchr(record, '\0', sizeof blank) != NULL;
}

static const char *nameIn(const struct Header *header)
{
    bool hasPrefix = memcmp(header->magic, "ustar", sizeof header->magic) == 0;
    return String_format("%.155s/%.100s", hasPrefix ? header->prefix : "", header->name);
}

/* A name too long for the header comes in an entry before it: GNU's, or one of POSIX's records. */
static const char *readLongName(struct Unpacking *unpacking, char type, uint64_t bytes)
{
    char body[MAX_EXTENSION + 1];
    size_t length = fread(body, 1, MIN(bytes, MAX_EXTENSION), unpacking->input);
    body[length] = '\0';
    if (type == GNU_LONG_NAME)
        return String_format("%s", body);
    /* Each record is "SIZE KEY=VALUE\n", where SIZE counts the whole record. */
    size_t at = 0;
    while (at < length) {
        char *key;
        size_t size = strtoul(body + at, &key, 10);
        if (String_startsWith(key, " path=")) {
            const char *path = key + strlen(" path=");
            return String_format("%.*s", (int)strcspn(path, "\n"), path);
        }
        if (size == 0)
            break;
        at += MIN(size, length);
    }
    return NULL;
}

static void unpackEntry(struct Unpacking *unpacking, const struct Header *header, const char *name,
                        uint64_t bytes)
{
    char type = header->type;
    if (type == HARD_LINK || type == SYMBOLIC_LINK || type == GNU_SPARSE_FILE) {
        Member_refuseLink(unpacking, name);
        return;
    }
    bool isFile = type == OLD_FILE || type == PLAIN_FILE || type == CONTIGUOUS_FILE;
    struct Member member = isFile ? Member_open(unpacking, name) : Member_openDiscarded(unpacking);
    bool isWhole = Member_copy(&member, bytes);
    Member_close(&member, (time_t)octal(header->time, sizeof header->time),
                 isWhole ? NULL : "is cut short");
}

void Tar_unpack(struct Unpacking *unpacking)
{
    static const struct Header end;
    const char *longName = NULL;
    for (off_t next = 0; unpacking->flaw == NULL;) {
        struct Header header;
        if (fseeko(unpacking->input, next, SEEK_SET) != 0 ||
            fread(&header, TAR_RECORD, 1, unpacking->input) != 1) {
            unpacking->flaw = "is cut short";
            return;
        }
        if (!Tar_isHeader(&header)) {
            unpacking->flaw = memcmp(&header, &end, TAR_RECORD) == 0 ? NULL : "is damaged";
            return;
        }
        uint64_t bytes = octal(header.size, sizeof header.size);
        if (!Unpacking_allows(unpacking, bytes, 1))
            return;
        uint64_t dataRecords = (bytes + TAR_RECORD - 1) / TAR_RECORD;
        next += (off_t)((1 + dataRecords) * TAR_RECORD);
        if (header.type == GNU_LONG_NAME || header.type == POSIX_EXTENSION) {
            longName = readLongName(unpacking, header.type, bytes);
        } else if (header.type != GNU_LONG_LINK_NAME) {
            unpackEntry(unpacking, &header, longName != NULL ? longName : nameIn(&header), bytes);
            longName = NULL;
        }
    }
}
