#include "compile/elf.h"

#include "base/text.h"
#include "compile/object.h"

#include <elf.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_INTERPRETERS = 4 };

static bool readAt(int file, size_t offset, void *to, size_t bytes)
{
    return pread(file, to, bytes, (off_t)offset) == (ssize_t)bytes;
}

static bool usesLoader(int file, const Elf64_Ehdr *header)
{
    Elf64_Phdr segment;
    for (size_t i = 0; i < header->e_phnum; i++)
        if (readAt(file, header->e_phoff + i * sizeof segment, &segment, sizeof segment) &&
            segment.p_type == PT_INTERP)
            return true;
    return false;
}

static const char *obstacleInBinary(int file, const char *path)
{
    Elf64_Ehdr header;
    struct stat status;
    if (!readAt(file, 0, &header, sizeof header) || memcmp(header.e_ident, ELFMAG, SELFMAG) != 0 ||
        fstat(file, &status) != 0)
        return NULL;
    if (header.e_ident[EI_CLASS] != ELFCLASS64)
        return "it is a 32-bit program";
    if ((status.st_mode & S_ISUID && status.st_uid != getuid()) ||
        (status.st_mode & S_ISGID && status.st_gid != getgid()))
        return "it is set-user-ID or set-group-ID, so the loader ignores LD_PRELOAD";
    if (!usesLoader(file, &header))
        return "it is statically linked";
    struct Object program = {0};
    Object_read(&program, path);
    return List_has(&program.defined, "malloc") ? "it has a malloc of its own" : NULL;
}

const char *Elf_obstacleToPreloading(const char *path)
{
    for (int depth = 0; depth < MAX_INTERPRETERS; depth++) {
        char start[256] = "";
        int file = open(path, O_RDONLY | O_CLOEXEC);
        if (file < 0)
            return NULL;
        bool isScript = read(file, start, sizeof start - 1) > 2 && String_startsWith(start, "#!");
        const char *obstacle = isScript ? NULL : obstacleInBinary(file, path);
        close(file);
        if (obstacle != NULL && depth > 0)
            return String_format("it runs %s, and %s", path, obstacle);
        if (!isScript)
            return obstacle;
        const char *interpreter = start + 2 + strspn(start + 2, " \t");
        path = String_format("%.*s", (int)strcspn(interpreter, " \t\n"), interpreter);
    }
    return NULL;
}
