#include "base/file.h"

#include "base/fail.h"
#include "base/lines.h"
#include "base/path.h"
#include "base/unicode.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

_Noreturn static void cannot(const char *verb, const char *path)
{
    Fail_exit("%s: cannot %s: %s", path, verb, strerror(errno));
}

void File_read(const char *path, struct Text *text)
{
    FILE *file = fopen(path, "rbe");
    if (file == NULL)
        cannot("read", path);
    char buffer[BUFSIZ];
    size_t length;
    do {
        length = fread(buffer, 1, sizeof buffer, file);
        Text_addBytes(text, buffer, length);
    } while (length > 0);
    if (ferror(file))
        cannot("read", path);
    fclose(file);
}

const char *File_readText(const char *path, struct Text *text)
{
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    while (Lines_next(lines)) {
        if (strlen(Text_string(&lines->line)) < lines->line.length)
            lines->error = "this is not text: it holds a zero byte";
        Text_add(text, "%s\n", Unicode_from(Text_string(&lines->line), CODE_PAGE_WINDOWS));
    }
    const char *error = lines->error;
    Lines_close(lines);
    return error;
}

static bool writeTo(const char *path, const char *mode, const struct Text *text)
{
    FILE *file = fopen(path, mode);
    if (file == NULL)
        return false;
    bool written = fwrite(Text_string(text), 1, text->length, file) == text->length;
    return fclose(file) == 0 && written;
}

/* A stream, such as /dev/null or a pipe, must be written and never replaced. */
static bool isStream(const char *path)
{
    return String_equals(path, "/dev/stdout") || (Path_exists(path) && !Path_isFile(path));
}

bool File_tryToWrite(const char *path, const struct Text *text)
{
    if (isStream(path))
        return writeTo(path, "abe", text);
    const char *target = Path_exists(path) ? Path_resolve(path) : path;
    const char *draft = Path_join(Path_folder(target), String_format(".draft-%d", (int)getpid()));
    unlink(draft);
    if (writeTo(draft, "wbxe", text) && rename(draft, target) == 0)
        return true;
    int cause = errno;
    unlink(draft);
    errno = cause;
    return false;
}

void File_write(const char *path, const struct Text *text)
{
    if (!File_tryToWrite(path, text))
        cannot("write", path);
}

void File_output(const char *path, const struct Text *text)
{
    if (path != NULL)
        File_write(path, text);
    else if (fwrite(Text_string(text), 1, text->length, stdout) < text->length || fflush(stdout))
        cannot("write", "standard output");
}

void File_claim(const char *path, enum Overwrite overwrite)
{
    struct stat status;
    if (path != NULL && Path_isFolder(path))
        Fail_exit("%s is a folder, and a file is to be written there", path);
    if (path == NULL || isStream(path))
        return;
    if (stat(path, &status) == 0 && status.st_size > 0 && overwrite == OVERWRITE_REFUSED)
        Fail_exit("%s exists; add --force to replace it", path);
    if (access(Path_folder(path), W_OK) != 0)
        cannot("write", path);
}

void File_makeFolder(const char *path)
{
    if (Path_isFolder(path))
        return;
    if (!Path_exists(Path_folder(path)))
        File_makeFolder(Path_folder(path));
    if (mkdir(path, 0777) != 0 && !(errno == EEXIST && Path_isFolder(path)))
        cannot("make the folder", path);
}

static int removeEntry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void File_remove(const char *path)
{
    enum { OPEN_FOLDERS = 16 };
    nftw(path, removeEntry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}
