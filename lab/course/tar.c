#include "course/tar.h"

#include "base/file.h"
#include "base/path.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { RECORD = 512, MAX_ENTRIES = 5000, MAX_BYTES = 64 << 20, MAX_PART = 255, MAX_NAME = 1024 };

struct Header {
    char name[100];
    char modeAndOwner[24];
    char size[12];
    char timeAndChecksum[20];
    char type;
    char linkName[100];
    char magic[6];
    char unused[82];
    char prefix[155];
    char padding[12];
};

static const char *nameIn(const struct Header *header)
{
    bool hasPrefix = memcmp(header->magic, "ustar", sizeof header->magic) == 0;
    return String_format("%.155s/%.100s", hasPrefix ? header->prefix : "", header->name);
}

/* A name too long for the header comes in an entry before it: GNU's, or POSIX's. */
static const char *longNameIn(const struct Header *header, const struct Text *body)
{
    const char *text = Text_string(body);
    const char *path = header->type == 'x' ? strstr(text, " path=") : NULL;
    if (path != NULL)
        text = path + strlen(" path=");
    return path != NULL || header->type == 'L'
               ? String_format("%.*s", (int)strcspn(text, "\n"), text)
               : NULL;
}

static void place(const char *folder, const char *name, const struct Text *body)
{
    struct List parts = {0};
    const char *path = folder;
    bool isUsable = strlen(name) < MAX_NAME;
    List_addSplit(&parts, name, "/");
    for (size_t i = 0; i < parts.count && isUsable; i++) {
        isUsable = !Path_isFile(path) && strlen(parts.items[i]) <= MAX_PART;
        if (parts.items[i][0] != '.')
            path = Path_join(path, parts.items[i]);
        else
            isUsable &= String_equals(parts.items[i], ".") || String_equals(parts.items[i], "..");
    }
    if (isUsable && !Path_isFolder(path)) {
        File_makeFolder(Path_folder(path));
        File_write(path, body);
    }
    List_free(&parts);
}

static bool readBody(FILE *file, size_t bytes, struct Text *body)
{
    char record[RECORD];
    while (body->length < bytes && fread(record, RECORD, 1, file) == 1)
        Text_addBytes(body, record, bytes - body->length < RECORD ? bytes - body->length : RECORD);
    return body->length == bytes;
}

static const char *unpackEntries(FILE *file, const char *folder)
{
    const char *longName = NULL;
    size_t room = MAX_BYTES;
    for (size_t entries = 0; entries < MAX_ENTRIES; entries++) {
        struct Header header;
        bool isWhole = fread(&header, RECORD, 1, file) == 1;
        if (isWhole && header.name[0] == '\0')
            return NULL;
        if (!isWhole || memcmp(header.magic, "ustar", strlen("ustar")) != 0)
            return entries == 0 ? "not a plain tar archive; unpack it, and grade the folder"
                                : "the archive is damaged";
        size_t bytes = strtoul(String_format("%.12s", header.size), NULL, 8);
        if (bytes > room)
            return "the archive is larger than the limit of 64 MiB";
        room -= bytes;

        struct Text body = {0};
        if (!readBody(file, bytes, &body))
            return "the archive is cut short";
        if (header.type == '0' || header.type == '\0')
            place(folder, longName != NULL ? longName : nameIn(&header), &body);
        longName = longNameIn(&header, &body);
        Text_free(&body);
    }
    return "the archive has more than 5,000 entries";
}

const char *Tar_unpack(const char *archive, const char *folder)
{
    FILE *file = fopen(archive, "rbe");
    if (file == NULL)
        return "cannot be read";
    const char *flaw = unpackEntries(file, folder);
    fclose(file);
    return flaw;
}
