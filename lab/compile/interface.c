#include "compile/interface.h"

#include "base/file.h"
#include "base/path.h"
#include "base/text.h"

#include <string.h>

/* The first that fits is taken. */
static const struct Interface interfaces[] = {
    {.defines = "HeapMgr_malloc HeapMgr_free",
     .prefix = "HeapMgr_",
     .alignment = 16,
     .hasEdges = true},
    {.defines = "mm_init mm_malloc mm_free",
     .declares = "_Bool mm_init",
     .headers = "mm.h memlib.h",
     .flags = "-DDRIVER -DMM_MODERN -fgnu89-inline",
     .adapter = "csapp.c",
     .prefix = "mm_",
     .checker = "mm_checkheap",
     .alignment = 16},
    /* Classic files were written for older compilers, and always built optimised. */
    {.defines = "mm_init mm_malloc mm_free",
     .headers = "mm.h memlib.h",
     .flags = "-DDRIVER -fgnu89-inline -Wno-int-conversion -Wno-int-to-pointer-cast "
              "-Wno-pointer-to-int-cast -Wno-error=incompatible-pointer-types "
              "-Wno-error=implicit-function-declaration",
     .adapter = "csapp.c",
     .prefix = "mm_",
     .checker = "mm_checkheap",
     .alignment = 8,
     .isClassic = true},
    {.defines = "myinit mymalloc myfree",
     .adapter = "cs107.c",
     .prefix = "my",
     .checker = "validate_heap",
     .segmentBytes = (uint64_t)4 << 30,
     .alignment = 8},
    {.defines = "my_init my_malloc my_free",
     .headers = "allocator_interface.h",
     .flags = "-fgnu89-inline",
     .adapter = "mit.c",
     .prefix = "my_",
     .checker = "my_check",
     .alignment = 8},
    {.defines = "malloc free", .adapter = "plain.c", .prefix = "", .alignment = 8},
    {.defines = "Checker_isValid", .isChecker = true},
};
static const struct Interface *const end = interfaces + COUNT_OF(interfaces);

/* The names in the older edition of COS 217, and ours. */
static const char *const olderNames[][2] = {
    {"chunk.h", "chunk4.h"},      {"chunkbase.h", "chunk3.h"},     {"checker1.h", "checker4.h"},
    {"checker2.h", "checker5.h"}, {"checkerbase.h", "checker3.h"}, {"heapmgr1.c", "heapmgr4.c"},
    {"heapmgr2.c", "heapmgr5.c"}, {"heapmgrbase.c", "heapmgr3.c"}, {"checker1.c", "checker4.c"},
    {"checker2.c", "checker5.c"}, {"checkerbase.c", "checker3.c"}};

/* A header of such a name is the user's own if it lacks what the course's has, or has more. */
static const struct {
    const char *name, *lacks, *has;
} ownHeaders[] = {{"chunk.h", "*Chunk_getPrevInMem*", ""},
                  {"allocator.h", "*myinit*", ""},
                  {"mm.h", "*", "*#define* *typedef*typedef* *enum*"}};

const char *Interface_olderName(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(olderNames); i++)
        if (String_equals(name, olderNames[i][1]))
            return olderNames[i][0];
    return NULL;
}

static bool isUsersOwn(const char *name, const char *beside)
{
    for (size_t i = 0; i < COUNT_OF(ownHeaders); i++)
        if (String_equals(name, ownHeaders[i].name) && Path_isFile(beside)) {
            struct Text text = {0};
            File_readText(beside, &text);
            bool isOwn = !String_matches(Text_string(&text), ownHeaders[i].lacks) ||
                         String_matches(Text_string(&text), ownHeaders[i].has);
            Text_free(&text);
            return isOwn;
        }
    return false;
}

const char *Interface_header(const char *name, const char *beside)
{
    name = String_lower(name);
    if (!String_endsWith(name, ".h") || isUsersOwn(name, beside))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(olderNames); i++)
        name = String_equals(name, olderNames[i][0]) ? olderNames[i][1] : name;
    const char *folder = String_equals(name, "heapmgr.h")           ? "."
                         : String_matches(name, "checker?.h")       ? "checker"
                         : String_matches(name, "chunk?.h break.h") ? "chunk"
                                                                    : "lab/subject/adapters";
    const char *path = Path_own(String_format("%s/%s", folder, name));
    return Path_isFile(path) ? path : NULL;
}

bool Interface_isMalloc(const char *name)
{
    for (const struct Interface *row = interfaces; row < end; row++)
        if (row->prefix != NULL && String_startsWith(name, row->prefix) &&
            String_equals(name + strlen(row->prefix), "malloc"))
            return true;
    return false;
}

static bool isDeclared(const struct Interface *interface, const char *prototypes)
{
    return interface->declares == NULL || prototypes == NULL ||
           strstr(prototypes, interface->declares) != NULL;
}

const struct Interface *Interface_ofHeaders(const struct List *headers, const char *prototypes)
{
    for (const struct Interface *row = interfaces; row < end; row++)
        for (size_t i = 0; row->headers != NULL && i < headers->count; i++)
            if (String_matches(headers->items[i], row->headers) && isDeclared(row, prototypes))
                return row;
    return NULL;
}

const struct Interface *Interface_ofSymbols(const struct List *defined, const char *prototypes)
{
    for (const struct Interface *row = interfaces; row < end; row++) {
        struct List wanted = List_ofWords(row->defines);
        size_t found = 0;
        while (found < wanted.count && List_has(defined, wanted.items[found]))
            found++;
        if (found == wanted.count && isDeclared(row, prototypes))
            return row;
    }
    return NULL;
}

const char *Interface_choices(void)
{
    struct List choices = {0};
    for (const struct Interface *row = interfaces; row < end; row++) {
        struct List names = List_ofWords(row->defines);
        if (row->declares == NULL)
            List_add(&choices, List_join(&names, ", "));
    }
    return List_join(&choices, "; or ");
}
