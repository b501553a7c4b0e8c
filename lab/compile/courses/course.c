#include "compile/courses/course.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/options.h"
#include "base/path.h"
#include "base/settings.h"

#include <string.h>

/* The settings of a course.txt. Those from FIRST_LIST on are lists, and may take several lines. */
enum Key {
    TITLE,
    ADAPTER,
    STARTER,
    DECLARES,
    CHECKER,
    BITS,
    ALIGNMENT,
    MEMORY,
    DEFINES,
    CALLS,
    FILES,
    GIVEN,
    OTHER_NAME,
    FLAGS,
    MAY_CALL,
    VARIES,
    MAY_BE_STATIC,
    OWN_HEADER,
    REQUIRES,
    ADVISES,
    KEY_COUNT,
    FIRST_LIST = DEFINES
};
static const char *const keys[KEY_COUNT] = {
    [TITLE] = "title",
    [ADAPTER] = "adapter",
    [STARTER] = "starter",
    [DECLARES] = "declares",
    [CHECKER] = "checker",
    [BITS] = "bits",
    [ALIGNMENT] = "alignment",
    [MEMORY] = "memory",
    [DEFINES] = "defines",
    [CALLS] = "calls",
    [FILES] = "files",
    [GIVEN] = "given",
    [OTHER_NAME] = "other_name",
    [FLAGS] = "flags",
    [MAY_CALL] = "may_call",
    [VARIES] = "varies",
    [MAY_BE_STATIC] = "may_be_static",
    [OWN_HEADER] = "own_header",
    [REQUIRES] = "requires",
    [ADVISES] = "advises",
};

static const char *const clauses[CLAUSE_COUNT] = {
    [CLAUSE_MALLOC_ZERO] = "malloc_zero",
    [CLAUSE_FREE_NULL] = "free_null",
    [CLAUSE_HUGE_SIZES] = "huge_sizes",
    [CLAUSE_MEMORY_REFUSED] = "memory_refused",
    [CLAUSE_ODD_BREAK] = "odd_break",
    [CLAUSE_MOVED_BREAK] = "moved_break",
    [CLAUSE_REALLOC_NULL] = "realloc_null",
    [CLAUSE_REALLOC_ZERO] = "realloc_zero",
    [CLAUSE_CALLOC] = "calloc",
    [CLAUSE_CALLOC_OVERFLOW] = "calloc_overflow",
    [CLAUSE_SECOND_INIT] = "second_init",
};

static struct List wordsOf(const struct SettingsFile *file)
{
    struct List words = {0};
    List_addSplit(&words, file->value, file->key == FLAGS ? " \t" : " \t,");
    if (words.count == 0)
        Settings_fail(file, "%s has no value", keys[file->key]);
    return words;
}

static const char *readPath(const struct SettingsFile *file)
{
    const char *path = Path_join(Path_folder(file->path), file->value);
    if (!Path_isFile(path))
        path = Path_own(Path_join("courses/common", file->value));
    if (!Path_isFile(path))
        Settings_fail(file, "there is no file %s in the course's folder", file->value);
    return Path_resolve(path);
}

static void readNames(const struct SettingsFile *file, struct List *names)
{
    struct List words = wordsOf(file);
    for (size_t i = 0; i < words.count; i++)
        if (String_matches(words.items[i], "*[!A-Za-z0-9_]* [0-9]*"))
            Settings_fail(file, "%s takes the names of functions alone; not \"%s\"",
                          keys[file->key], words.items[i]);
    List_addAll(names, &words);
}

static void readClauses(const struct SettingsFile *file, struct Course *course, enum Demand demand)
{
    const struct List known = {(const char **)clauses, CLAUSE_COUNT};
    struct List words = wordsOf(file);
    for (size_t i = 0; i < words.count; i++) {
        size_t clause = 0;
        while (clause < CLAUSE_COUNT &&
               !String_equals(String_lower(words.items[i]), clauses[clause]))
            clause++;
        if (clause == CLAUSE_COUNT)
            Settings_fail(file, "\"%s\" is not a clause%s\nthe clauses are %s", words.items[i],
                          Options_suggestion(words.items[i], &known), List_join(&known, ", "));
        if (course->demands[clause] != DEMAND_NONE)
            Settings_fail(file, "%s is named twice", clauses[clause]);
        course->demands[clause] = demand;
    }
}

static void readMemory(const struct SettingsFile *file, struct Course *course)
{
    const size_t leastBytes = 256;
    const size_t mostBytes = (size_t)1 << 36;
    struct List words = wordsOf(file);
    size_t bytes = 0;
    bool endsInSize = String_toNumber(words.items[words.count - 1], &bytes);
    if (endsInSize)
        words.count--;
    const char *kind = String_lower(List_join(&words, " "));
    bool isBuffer = String_equals(kind, "buffer") || String_equals(kind, "own buffer");
    if (isBuffer && (bytes < leastBytes || bytes > mostBytes))
        Settings_fail(file, "a buffer needs its size in bytes, from %zu up, as in \"%s 4096\"",
                      leastBytes, kind);
    course->bufferBytes = bytes;
    if (isBuffer)
        course->memory = String_equals(kind, "buffer") ? MEMORY_BUFFER : MEMORY_OWN_BUFFER;
    else if (String_equals(kind, "pages") && bytes == 0)
        course->memory = MEMORY_PAGES;
    else if (!String_equals(kind, "break") || bytes != 0)
        Settings_fail(file, "memory is break, buffer BYTES, own buffer BYTES or pages; not \"%s\"",
                      file->value);
}

static void readBits(const struct SettingsFile *file, struct Course *course)
{
    struct List words = wordsOf(file);
    if (!String_matches(List_join(&words, "/"), "32 64 32/64 64/32"))
        Settings_fail(file, "bits is 32 or 64; not \"%s\"", file->value);
    course->bits = String_equals(words.items[0], "32") ? 32 : 64;
    course->hasBothWidths = words.count > 1;
}

static int readAlignment(const struct SettingsFile *file)
{
    enum { MOST = 256 };
    size_t bytes = 0;
    if (!String_toNumber(file->value, &bytes) || bytes == 0 || (bytes & (bytes - 1)) != 0 ||
        bytes > MOST)
        Settings_fail(file, "alignment is a power of two, such as 8 or 16; not \"%s\"",
                      file->value);
    return (int)bytes;
}

static void readOtherName(const struct SettingsFile *file, struct Course *course)
{
    struct List words = wordsOf(file);
    if (words.count != 2)
        Settings_fail(file, "write a line for each, as in \"other_name = heapmgr4.c list.c\"");
    APPEND(course->otherNames, course->otherNameCount,
           (struct OtherName){.heaplabs = words.items[0], .courses = words.items[1]});
}

static void readOwnHeader(const struct SettingsFile *file, struct Course *course)
{
    struct List words = wordsOf(file);
    if (words.count > 2)
        Settings_fail(file, "write a line for each, as in \"own_header = mm.h\"");
    const char *markOfCopy = words.count == 2 ? words.items[1] : NULL;
    APPEND(course->ownHeaders, course->ownHeaderCount,
           (struct OwnHeader){.name = words.items[0], .markOfCopy = markOfCopy});
}

/* heaplab chooses the width, the optimisation and the instrumentation, since marks rest on them. */
static void readFlags(const struct SettingsFile *file, struct Course *course)
{
    struct List words = wordsOf(file);
    for (size_t i = 0; i < words.count; i++) {
        if (String_matches(words.items[i], "-m32 -m64"))
            Settings_fail(file, "write \"bits = %s\" in place of %s", words.items[i] + 2,
                          words.items[i]);
        if (!String_matches(words.items[i], "-[DUWfm]?* -std=*") ||
            String_matches(words.items[i], "-fsanitize* -fPI? -fpi? -Werror"))
            Settings_fail(file,
                          "leave out %s: flags takes -D, -U, -std, -W, -f and -m, and heaplab "
                          "chooses how to optimise, instrument and link",
                          words.items[i]);
    }
    List_addAll(&course->flags, &words);
}

static void readList(const struct SettingsFile *file, struct Course *course)
{
    struct List *const names[KEY_COUNT] = {[DEFINES] = &course->defines,
                                           [CALLS] = &course->calls,
                                           [MAY_CALL] = &course->mayCall,
                                           [VARIES] = &course->varies,
                                           [MAY_BE_STATIC] = &course->mayBeStatic};
    switch (file->key) {
    case FILES:
        List_addSplit(&course->files, file->value, " \t,");
        break;
    case GIVEN:
        List_addSplit(&course->given, file->value, " \t,");
        break;
    case OTHER_NAME:
        readOtherName(file, course);
        break;
    case OWN_HEADER:
        readOwnHeader(file, course);
        break;
    case FLAGS:
        readFlags(file, course);
        break;
    case REQUIRES:
        readClauses(file, course, DEMAND_REQUIRED);
        break;
    case ADVISES:
        readClauses(file, course, DEMAND_ADVISED);
        break;
    default:
        readNames(file, names[file->key]);
    }
}

static void readSetting(const struct SettingsFile *file, struct Course *course)
{
    switch (file->key) {
    case TITLE:
        course->title = Escape_line(file->value);
        break;
    case ADAPTER:
        course->adapter = readPath(file);
        break;
    case STARTER:
        course->starter = readPath(file);
        break;
    case DECLARES:
        course->declares = file->value;
        break;
    case CHECKER:
        course->checker = file->value;
        break;
    case BITS:
        readBits(file, course);
        break;
    case ALIGNMENT:
        course->alignment = readAlignment(file);
        break;
    case MEMORY:
        readMemory(file, course);
        break;
    default:
        readList(file, course);
    }
}

static void expectWhole(const struct Course *course, const char *path)
{
    if (course->defines.count == 0)
        Fail_exit("%s:1: no line says what a student's file defines, as in \"defines = my_malloc "
                  "my_free\"",
                  path);
    if (course->alignment == 0)
        Fail_exit("%s:1: no line says how blocks are aligned, as in \"alignment = 8\"", path);
    if (course->adapter == NULL && !List_has(&course->defines, "HeapMgr_malloc"))
        Fail_exit("%s:1: the course's folder has no adapter.c", path);
}

const struct Course *Course_read(const char *folder)
{
    const char *path = Path_join(folder, "course.txt");
    struct SettingsFile file = Settings_open(path, keys, KEY_COUNT);
    struct Course *course = Memory_new(1, sizeof *course);
    *course = (struct Course){
        .folder = Path_resolve(folder), .title = Escape_line(Path_name(folder)), .bits = 64};
    if (Path_isFile(Path_join(folder, "adapter.c")))
        course->adapter = Path_resolve(Path_join(folder, "adapter.c"));
    size_t lines[KEY_COUNT] = {0};
    while (Settings_next(&file)) {
        if (file.heading != NULL)
            Settings_fail(&file, "a course's settings have no headings");
        if (file.key < FIRST_LIST && lines[file.key] != 0)
            Settings_fail(&file, "%s was already set on line %zu", keys[file.key], lines[file.key]);
        lines[file.key] = file.line;
        readSetting(&file, course);
    }
    expectWhole(course, path);
    return course;
}

const char *Course_otherName(const struct Course *course, const char *name)
{
    for (size_t i = 0; i < course->otherNameCount; i++)
        if (String_equals(name, course->otherNames[i].heaplabs))
            return course->otherNames[i].courses;
    return NULL;
}

static const struct OwnHeader *ownHeader(const struct Course *course, const char *name)
{
    for (size_t i = 0; i < course->ownHeaderCount; i++)
        if (String_equals(String_lower(name), String_lower(course->ownHeaders[i].name)))
            return &course->ownHeaders[i];
    return NULL;
}

bool Course_letsEdit(const struct Course *course, const char *name)
{
    return ownHeader(course, name) != NULL && ownHeader(course, name)->markOfCopy == NULL;
}

static bool isStudentsOwn(const struct Course *course, const char *name, const char *beside)
{
    const struct OwnHeader *header = ownHeader(course, name);
    if (header == NULL || beside == NULL || !Path_isFile(beside))
        return false;
    struct Text text = {0};
    File_readText(beside, &text);
    bool isCopy =
        header->markOfCopy != NULL && strstr(Text_string(&text), header->markOfCopy) != NULL;
    Text_free(&text);
    return !isCopy;
}

/* The folder of heaplab's own that would hold a header. */
static const char *homeOf(const char *name)
{
    if (String_equals(name, "heapmgr.h"))
        return ".";
    if (String_matches(name, "checker?.h"))
        return "checker";
    return String_matches(name, "chunk?.h break.h") ? "chunk" : "courses/common";
}

const char *Course_header(const struct Course *course, const char *name, const char *beside)
{
    if (beside == NULL && String_startsWith(name, "common/"))
        return Path_own(Path_join("courses", name));
    name = Path_name(name);
    if (!String_endsWith(name, ".h") || isStudentsOwn(course, name, beside))
        return NULL;

    const char *lower = String_lower(name);
    if (Path_isFile(Path_join(course->folder, name)))
        return Path_join(course->folder, name);
    if (Path_isFile(Path_join(course->folder, lower)))
        return Path_join(course->folder, lower);

    /* A header that courses share gives way to the student's file of that name. memlib.h does not,
     * since heaplab must supply the memory. */
    bool isShared =
        String_equals(homeOf(lower), "courses/common") && !String_equals(lower, "memlib.h");
    if (isShared && beside != NULL && Path_isFile(beside))
        return NULL;
    const char *heaplabs = Path_own(Path_join(homeOf(lower), lower));
    return Path_isFile(heaplabs) ? heaplabs : NULL;
}
