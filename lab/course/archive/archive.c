#include "course/archive/archive.h"

#include "base/path.h"
#include "course/archive/formats.h"

#include <string.h>
#include <sys/stat.h>

enum Kind { PLAIN, ZIP, GZIP, TAR, UNSUPPORTED };

static enum Kind kindOf(const char *path)
{
    static const char *const unsupported[] = {
        "7z\xbc\xaf",       /* 7-Zip */
        "Rar!\x1a",         /* RAR */
        "\3757zXZ",         /* xz */
        "BZh9",             /* bzip2 */
        "\x28\xb5\x2f\xfd", /* Zstandard */
    };
    char start[TAR_RECORD + 1] = "";
    FILE *file = Path_isFile(path) ? fopen(path, "rbe") : NULL;
    if (file == NULL)
        return PLAIN;
    bool isLong = fread(start, 1, TAR_RECORD, file) == TAR_RECORD;
    fclose(file);
    for (size_t i = 0; i < COUNT_OF(unsupported); i++)
        if (String_startsWith(start, unsupported[i]))
            return UNSUPPORTED;
    if (isLong && Tar_isHeader(start))
        return TAR;
    if (String_matches(start, "PK[\3\5\7][\4\6\b]*"))
        return ZIP;
    if (String_startsWith(start, "\x1f\x8b\b"))
        return GZIP;
    return PLAIN;
}

const char *Archive_stem(const char *name)
{
    static const char *const endings[] = {".gz",  ".xz",  ".bz2", ".zst", ".tgz",
                                          ".tar", ".zip", ".7z",  ".rar"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (String_endsWith(name, endings[i]) && strlen(name) > strlen(endings[i]))
            name = String_format("%.*s", (int)(strlen(name) - strlen(endings[i])), name);
    return name;
}

bool Archive_is(const char *path)
{
    return kindOf(path) != PLAIN || (Path_isFile(path) && Archive_stem(path) != path);
}

const char *Archive_unpack(const char *path, const char *folder, struct Allowance *allowance)
{
    enum Kind kind = kindOf(path);
    struct stat status;
    if (stat(path, &status) != 0)
        return "cannot be read";
    struct Unpacking unpacking = {
        .input = fopen(path, "rbe"), .folder = folder, .allowance = allowance};
    if (unpacking.input == NULL)
        return "cannot be read";
    if (kind == ZIP)
        Zip_unpack(&unpacking);
    else if (kind == TAR)
        Tar_unpack(&unpacking);
    else if (kind == GZIP)
        Gzip_unpack(&unpacking, Archive_stem(Path_name(path)), status.st_mtime);
    else
        unpacking.flaw = "is not a zip, gzip or tar archive";
    fclose(unpacking.input);
    return unpacking.flaw;
}
