#include "compile/object.h"

#include "base/text.h"

#include <elf.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

struct Elf {
    const char *bytes;
    size_t length;
    bool is64Bit;
};

/* A member of the structure at offset `at`, in whichever form the file has. 0 beyond its end. */
#define FIELD(elf, at, type, member)                                                               \
    ((elf)->is64Bit ? numberAt(elf, (at) + offsetof(Elf64_##type, member),                         \
                               sizeof((Elf64_##type *)NULL)->member)                               \
                    : numberAt(elf, (at) + offsetof(Elf32_##type, member),                         \
                               sizeof((Elf32_##type *)NULL)->member))

static uint64_t numberAt(const struct Elf *elf, uint64_t at, size_t width)
{
    uint64_t number = 0; /* little-endian, as every CPU that heaplab runs on */
    if (at < elf->length && width <= elf->length - at)
        memcpy(&number, elf->bytes + at, width);
    return number;
}

static uint64_t sectionAt(const struct Elf *elf, uint64_t index)
{
    return FIELD(elf, 0, Ehdr, e_shoff) + index * FIELD(elf, 0, Ehdr, e_shentsize);
}

static const char *nameIn(const struct Elf *elf, uint64_t table, uint64_t offset)
{
    uint64_t at = MIN(FIELD(elf, sectionAt(elf, table), Shdr, sh_offset) + offset, elf->length);
    return String_format("%.*s", (int)MIN(elf->length - at, 1000), elf->bytes + at);
}

static void readSymbols(struct Object *object, const struct Elf *elf, uint64_t section)
{
    uint64_t first = FIELD(elf, section, Shdr, sh_offset);
    uint64_t end = MIN(first + FIELD(elf, section, Shdr, sh_size), elf->length);
    for (uint64_t at = first; at < end;
         at += elf->is64Bit ? sizeof(Elf64_Sym) : sizeof(Elf32_Sym)) {
        const char *name =
            nameIn(elf, FIELD(elf, section, Shdr, sh_link), FIELD(elf, at, Sym, st_name));
        uint64_t info = FIELD(elf, at, Sym, st_info);
        bool isDefined = FIELD(elf, at, Sym, st_shndx) != SHN_UNDEF;
        if (ELF64_ST_BIND(info) != STB_LOCAL)
            List_add(isDefined ? &object->defined : &object->needed, name);
        struct Symbol symbol = {.name = name,
                                .address = FIELD(elf, at, Sym, st_value),
                                .bytes = FIELD(elf, at, Sym, st_size)};
        if (isDefined && ELF64_ST_TYPE(info) == STT_OBJECT)
            APPEND(object->variables, object->variableCount, symbol);
        if (isDefined && ELF64_ST_TYPE(info) == STT_FUNC)
            APPEND(object->functions, object->functionCount, symbol);
        object->hasStartUpCode |= ELF64_ST_TYPE(info) == STT_GNU_IFUNC;
    }
}

static void readSection(struct Object *object, const struct Elf *elf, uint64_t section)
{
    uint64_t type = FIELD(elf, section, Shdr, sh_type);
    uint64_t flags = FIELD(elf, section, Shdr, sh_flags);
    const char *name =
        nameIn(elf, FIELD(elf, 0, Ehdr, e_shstrndx), FIELD(elf, section, Shdr, sh_name));
    if (type == SHT_SYMTAB || type == SHT_DYNSYM)
        readSymbols(object, elf, section);
    if (flags & SHF_WRITE)
        object->staticBytes += FIELD(elf, section, Shdr, sh_size);
    object->hasStartUpCode |= String_matches(name, ".init* .preinit* .fini* .ctors* .dtors*");
    object->hasExecutableStack |= String_equals(name, ".note.GNU-stack") && flags & SHF_EXECINSTR;
}

void Object_read(struct Object *object, const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    struct Elf elf = {.length = (size_t)lseek(file, 0, SEEK_END)};
    elf.bytes = mmap(NULL, elf.length, PROT_READ, MAP_PRIVATE, file, 0);
    close(file);
    if (elf.bytes == MAP_FAILED)
        return;
    elf.is64Bit = numberAt(&elf, EI_CLASS, 1) == ELFCLASS64;
    for (uint64_t i = 0; i < FIELD(&elf, 0, Ehdr, e_shnum); i++)
        readSection(object, &elf, sectionAt(&elf, i));
    munmap((void *)elf.bytes, elf.length);
}
