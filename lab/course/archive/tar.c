#include "course/archive/formats.h"

#include <stdlib.h>
#include <string.h>

enum { MAX_EXTENSION = 1 << 16 };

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
    return *field & 0x80 ? UINT64_MAX : strtoull(digits, NULL, 8);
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
    if (type == 'L')
        return String_format("%s", body);
    for (size_t at = 0, size = 1; at < length && size > 0; at += MIN(size, length)) {
        char *key;
        size = strtoul(body + at, &key, 10);
        if (String_startsWith(key, " path="))
            return String_format("%.*s", (int)strcspn(key + 6, "\n"), key + 6);
    }
    return NULL;
}

static void unpackEntry(struct Unpacking *unpacking, const struct Header *header, const char *name,
                        uint64_t bytes)
{
    if (header->type != '\0' && strchr("12S", header->type) != NULL) {
        Member_refuseLink(unpacking, name);
        return;
    }
    bool isFile = header->type == '\0' || header->type == '0' || header->type == '7';
    struct Member member = Member_open(unpacking, isFile ? name : "/");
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
        next += (off_t)((bytes + 2 * (uint64_t)TAR_RECORD - 1) / TAR_RECORD * TAR_RECORD);
        if (header.type == 'L' || header.type == 'x') {
            longName = readLongName(unpacking, header.type, bytes);
        } else if (header.type != 'K') {
            unpackEntry(unpacking, &header, longName != NULL ? longName : nameIn(&header), bytes);
            longName = NULL;
        }
    }
}
