#include "course/archive/member.h"

#include "base/crc.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/unicode.h"

#include <errno.h>
#include <string.h>
#include <utime.h>

enum { MAX_PART = 240, MAX_PATH = 3000 };

bool Member_isClutter(const char *name)
{
    return String_matches(name, ".* __MACOSX Thumbs.db desktop.ini");
}

bool Unpacking_allows(struct Unpacking *unpacking, uint64_t bytes, uint64_t files)
{
    const struct Allowance *allowance = unpacking->allowance;
    if (bytes > allowance->maxBytes - allowance->bytes)
        unpacking->flaw = String_format("unpacks to more than the limit of %siB",
                                        String_bytes(allowance->maxBytes));
    else if (files > allowance->maxFiles - allowance->files)
        unpacking->flaw =
            String_format("holds more than the limit of %zu files", allowance->maxFiles);
    return unpacking->flaw == NULL;
}

uint64_t Unpacking_number(struct Unpacking *unpacking, int bytes)
{
    uint64_t number = 0;
    for (int i = 0; i < bytes; i++) {
        int byte = getc(unpacking->input);
        if (byte == EOF)
            break;
        number |= (uint64_t)byte << 8 * i;
    }
    return number;
}

/* Makes the folders on the way, and returns the file's path; or NULL if it is not to be kept. */
static const char *placeFor(struct Unpacking *unpacking, const char *name)
{
    struct List parts = {0};
    List_addSplit(&parts, Unicode_from(name, CODE_PAGE_DOS), "/\\");
    const char *path = unpacking->folder;
    for (size_t i = 0; i < parts.count && path != NULL; i++) {
        const char *part = parts.items[i];
        if (String_matches(part, ". .."))
            continue;
        if (Member_isClutter(part)) {
            path = NULL;
        } else if (Path_isFile(path) || strlen(path) > MAX_PATH) {
            unpacking->flaw = "holds a name that is too long, or is both a file's and a folder's";
            path = NULL;
        } else {
            File_makeFolder(path);
            if (strlen(part) > MAX_PART) /* the end is kept, since it tells the kind of file */
                part += strlen(part) - MAX_PART;
            path = Path_join(path, part);
        }
    }
    List_free(&parts);
    return path != NULL && !Path_isFolder(path) ? path : NULL;
}

static void expectWritten(bool isWritten, const char *path)
{
    if (!isWritten)
        Fail_exit("%s: cannot write: %s", path, strerror(errno));
}

/* False if the allowance has no room for another file. */
static bool countFile(struct Unpacking *unpacking)
{
    if (!Unpacking_allows(unpacking, 0, 1))
        return false;
    unpacking->allowance->files++;
    return true;
}

struct Member Member_open(struct Unpacking *unpacking, const char *name)
{
    struct Member member = {.unpacking = unpacking};
    bool isFolder = String_matches(name, "*/ *\\\\");
    if (!countFile(unpacking) || isFolder)
        return member;
    member.path = placeFor(unpacking, name);
    if (member.path != NULL) {
        member.file = fopen(member.path, "wbe");
        expectWritten(member.file != NULL, member.path);
    }
    return member;
}

struct Member Member_openDiscarded(struct Unpacking *unpacking)
{
    countFile(unpacking);
    return (struct Member){.unpacking = unpacking};
}

bool Member_write(struct Member *member, const void *bytes, size_t length)
{
    if (!Unpacking_allows(member->unpacking, length, 0))
        return false;
    member->unpacking->allowance->bytes += length;
    member->length += length;
    member->crc = Crc_add(member->crc, bytes, length);
    expectWritten(member->file == NULL || fwrite(bytes, 1, length, member->file) == length,
                  member->path);
    return true;
}

bool Member_copy(struct Member *member, uint64_t length)
{
    char buffer[BUFSIZ];
    while (length > 0) {
        size_t piece = MIN(length, sizeof buffer);
        if (fread(buffer, piece, 1, member->unpacking->input) != 1 ||
            !Member_write(member, buffer, piece))
            return false;
        length -= piece;
    }
    return true;
}

void Member_close(struct Member *member, time_t modified, const char *flaw)
{
    if (member->file == NULL)
        return;
    expectWritten(fclose(member->file) == 0, member->path);
    utime(member->path, &(struct utimbuf){modified, modified});
    if (flaw != NULL) {
        const char *standIn = String_format("%s" MEMBER_UNREADABLE, member->path);
        remove(member->path);
        File_remove(standIn);
        File_write(standIn, &(struct Text){.bytes = (char *)flaw, .length = strlen(flaw)});
    }
}

void Member_refuseLink(struct Unpacking *unpacking, const char *name)
{
    struct Member member = String_matches(name, "*.[cChH]") ? Member_open(unpacking, name)
                                                            : Member_openDiscarded(unpacking);
    Member_close(&member, 0, "is a link, which is not followed");
}
