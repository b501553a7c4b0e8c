/* A bundle as a tar or a zip archive, neither compressed. */
#include "course/kit/bundle.h"

#include "base/crc.h"
#include "base/fail.h"

#include <stdio.h>
#include <string.h>

enum {
    RECORD = 512,
    TAR_NAME = 100,
    TAR_MODE = 100,
    TAR_CHECKSUM = 148,
    TAR_TYPE = 156,
    TAR_MAGIC = 257
};

/* The start of 2020 for every file, so that the same bundle is the same bytes. */
enum { UNIX_TIME = 1577836800, DOS_DATE = 40 << 9 | 1 << 5 | 1 };

static unsigned modeOf(const struct BundleFile *member)
{
    return member->isExecutable ? 0755 : 0644;
}

void Bundle_addTar(const struct Bundle *bundle, struct Text *tar)
{
    static const char zeros[2 * RECORD];
    for (const struct BundleFile *member = bundle->members;
         member < bundle->members + bundle->count; member++) {
        char header[RECORD] = "";
        if (strlen(member->name) >= TAR_NAME)
            Fail_exit("%s: the name is too long for an archive", member->name);
        snprintf(header, TAR_NAME, "%s", member->name);
        snprintf(header + TAR_MODE, RECORD - TAR_MODE, "%07o %07o %07o %011zo %011o %8s0",
                 modeOf(member), 0, 0, member->text.length, UNIX_TIME, "");
        snprintf(header + TAR_MAGIC, RECORD - TAR_MAGIC, "ustar%c00", '\0');
        unsigned sum = 0;
        for (int i = 0; i < RECORD; i++)
            sum += (unsigned char)header[i];
        snprintf(header + TAR_CHECKSUM, TAR_TYPE - TAR_CHECKSUM, "%06o", sum & 0777777);
        Text_addBytes(tar, header, RECORD);
        Text_addBytes(tar, member->text.bytes, member->text.length);
        size_t padding = (RECORD - member->text.length % RECORD) % RECORD;
        Text_addBytes(tar, zeros, padding);
    }
    Text_addBytes(tar, zeros, sizeof zeros);
}

/* Little-endian. */
static void addNumber(struct Text *zip, int bytes, size_t number)
{
    for (; bytes > 0; bytes--, number >>= 8)
        Text_addBytes(zip, &(char){(char)number}, 1);
}

/* What a member's own header and its entry in the directory both hold. */
static void addCommonFields(struct Text *zip, const struct BundleFile *member)
{
    addNumber(zip, 2, 10); /* the version needed to read it */
    addNumber(zip, 6, 0);  /* no flags, no compression, midnight */
    addNumber(zip, 2, DOS_DATE);
    addNumber(zip, 4, Crc_add(0, member->text.bytes, member->text.length));
    addNumber(zip, 4, member->text.length);
    addNumber(zip, 4, member->text.length);
    addNumber(zip, 2, strlen(member->name));
    addNumber(zip, 2, 0); /* no extra field */
}

void Bundle_addZip(const struct Bundle *bundle, struct Text *zip)
{
    enum { MADE_ON_UNIX = 3 << 8 | 10, PLAIN_FILE = 0100000 };
    struct Text directory = {0};
    for (const struct BundleFile *member = bundle->members;
         member < bundle->members + bundle->count; member++) {
        Text_add(&directory, "PK\1\2");
        addNumber(&directory, 2, MADE_ON_UNIX);
        addCommonFields(&directory, member);
        addNumber(&directory, 8, 0); /* no comment, disk 0, no attributes */
        addNumber(&directory, 2, PLAIN_FILE | modeOf(member));
        addNumber(&directory, 4, zip->length);
        Text_add(&directory, "%s", member->name);

        Text_add(zip, "PK\3\4");
        addCommonFields(zip, member);
        Text_add(zip, "%s", member->name);
        Text_addBytes(zip, member->text.bytes, member->text.length);
    }
    size_t start = zip->length;
    Text_addBytes(zip, directory.bytes, directory.length);
    Text_add(zip, "PK\5\6");
    addNumber(zip, 4, 0); /* one disk */
    addNumber(zip, 2, bundle->count);
    addNumber(zip, 2, bundle->count);
    addNumber(zip, 4, directory.length);
    addNumber(zip, 4, start);
    addNumber(zip, 2, 0); /* no comment */
    Text_free(&directory);
}
