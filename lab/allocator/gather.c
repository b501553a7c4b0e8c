#include "allocator/gather.h"

#include "base/file.h"
#include "base/lines.h"
#include "base/path.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

enum { MAX_FILES = 200, MAX_SOURCE_BYTES = 1 << 22 };

static const struct OwnHeader {
    const char *path;
    const char *module; /* or NULL */
    int chunkStage;
    int checkerStage;
} ownHeaders[] = {
    {"heapmgr.h", NULL, 0, 0},
    {"chunk/break.h", "chunk/break.c", 0, 0},
    {"chunk/chunk3.h", "chunk/chunk3.c", 3, 0},
    {"chunk/chunk4.h", "chunk/chunk4.c", 4, 0},
    {"chunk/chunk5.h", NULL, 5, 0},
    {"checker/checker3.h", NULL, 0, 3},
    {"checker/checker4.h", NULL, 0, 4},
    {"checker/checker5.h", NULL, 0, 5},
    {"lab/runner/csapp/mm.h", "lab/runner/csapp/mm.c", 0, 0},
    {"lab/runner/csapp/memlib.h", "lab/runner/csapp/memlib.c", 0, 0},
};

struct Gathering {
    struct Allocator *allocator;
    struct List originals; /* resolved paths, and in step with them: */
    struct List copies;
    struct List included; /* copies that are part of another */
    int chunkStage;
    int checkerStage;
};

static const char *copyFile(struct Gathering *gathering, const char *path, bool isOwn);

static const struct OwnHeader *findOwn(const char *name)
{
    for (size_t i = 0; i < COUNT_OF(ownHeaders); i++)
        if (strcasecmp(name, Path_name(ownHeaders[i].path)) == 0)
            return &ownHeaders[i];
    return NULL;
}

static const char *copyOwn(struct Gathering *gathering, const struct OwnHeader *header)
{
    if (header->chunkStage > gathering->chunkStage)
        gathering->chunkStage = header->chunkStage;
    if (header->checkerStage > gathering->checkerStage)
        gathering->checkerStage = header->checkerStage;
    const char *copy = copyFile(gathering, Path_own(header->path), true);
    if (header->module != NULL)
        copyFile(gathering, Path_own(header->module), true);
    return copy;
}

/* The copy of what `#include` names, or NULL to leave the search to the compiler. */
static const char *copyIncluded(struct Gathering *gathering, const char *name, bool isQuoted,
                                const char *includer)
{
    const struct OwnHeader *own = findOwn(Path_name(name));
    if (own != NULL)
        return copyOwn(gathering, own);
    const char *path = Path_join(Path_folder(includer), name);
    bool isLocal = Path_exists(path) && (isQuoted || name[0] == '/');
    if (!isLocal || (gathering->allocator->root == NULL && !Path_isFile(path)))
        return NULL;

    const char *copy = copyFile(gathering, path, false);
    const char *module = String_format("%.*sc", (int)strlen(path) - 1, path);
    if (String_endsWith(path, ".h") && Path_isFile(module))
        copyFile(gathering, module, false);
    return copy;
}

static const char *skipBlanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* Where the name starts, at its quote or bracket, if `line` is an #include. */
static const char *includedName(const char *line)
{
    if (*(line = skipBlanks(line)) != '#' ||
        !String_startsWith(line = skipBlanks(line + 1), "include"))
        return NULL;
    line = skipBlanks(line + strlen("include"));
    return (*line == '"' || *line == '<') && strpbrk(line + 1, "\">") != NULL ? line : NULL;
}

/* Adds `line` to `code` without its comments and strings. Returns whether a block
 * comment is open after it, given whether one was before. */
static bool addCode(const char *line, bool inComment, struct Text *code)
{
    char quote = '\0';
    for (; *line != '\0'; line++) {
        if (quote != '\0') {
            if (*line == quote)
                quote = '\0';
            line += *line == '\\' && line[1] != '\0';
        } else if (String_startsWith(line, inComment ? "*/" : "/*")) {
            inComment = !inComment;
            line++;
        } else if (!inComment && String_startsWith(line, "//")) {
            break;
        } else if (!inComment && (*line == '"' || *line == '\'')) {
            quote = *line;
        } else if (!inComment) {
            Text_addBytes(code, line, 1);
        }
    }
    Text_add(code, "\n");
    return inComment;
}

static void copyLine(struct Gathering *gathering, const char *line, const char *includer,
                     struct Text *text)
{
    const char *opening = includedName(line);
    const char *copy = NULL;
    size_t length = 0;
    if (opening != NULL) {
        length = strcspn(opening + 1, "\">");
        copy = copyIncluded(gathering, String_format("%.*s", (int)length, opening + 1),
                            *opening == '"', includer);
    }
    if (copy == NULL) {
        Text_add(text, "%s\n", line);
        return;
    }
    List_add(&gathering->included, copy);
    Text_add(text, "#include \"%s\"%s\n", copy, opening + length + 2);
}

/* So that errors, assertions and debuggers name the user's file, not the copy. */
static void addLineDirective(struct Text *text, const char *name)
{
    Text_add(text, "#line 1 \"");
    for (const unsigned char *c = (const unsigned char *)name; *c != '\0'; c++)
        Text_add(text, iscntrl(*c) || strchr("\"\\?", *c) != NULL ? "\\%03o" : "%c", *c);
    Text_add(text, "\"\n");
}

/* A submission's files are named from its root, as its author knows them. */
static const char *shownName(const struct Allocator *allocator, const char *path)
{
    const char *prefix = allocator->root != NULL ? Path_join(allocator->root, "") : "";
    return String_startsWith(path, prefix) ? path + strlen(prefix) : path;
}

static void refuse(struct Gathering *gathering, const char *path, const char *why)
{
    Text_add(&gathering->allocator->diagnostics, "%s: %s\n", shownName(gathering->allocator, path),
             why);
}

static void copyLines(struct Gathering *gathering, const char *path, bool isOwn, struct Text *text)
{
    struct Text ownCode = {0};
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    for (bool inComment = false; text->length <= MAX_SOURCE_BYTES && Lines_next(lines);) {
        const char *line = Text_string(&lines->line);
        if (inComment)
            Text_add(text, "%s\n", line);
        else
            copyLine(gathering, line, path, text);
        inComment = addCode(line, inComment, isOwn ? &ownCode : &gathering->allocator->code);
    }
    if (lines->error != NULL || text->length > MAX_SOURCE_BYTES)
        refuse(gathering, path,
               lines->error != NULL ? lines->error : "longer than the limit of 4 MiB");
    Lines_close(lines);
    Text_free(&ownCode);
}

/* Returns the copy's name. Numbering the user's files keeps any two apart. */
static const char *copyFile(struct Gathering *gathering, const char *path, bool isOwn)
{
    struct Allocator *allocator = gathering->allocator;
    const char *original = Path_resolve(path);
    if (original == NULL || gathering->copies.count == MAX_FILES) {
        refuse(gathering, path,
               original == NULL ? "cannot be read" : "too many files are included");
        return NULL;
    }
    if (!isOwn && allocator->root != NULL &&
        !(Path_isWithin(original, allocator->root) && Path_isFile(original))) {
        refuse(gathering, path, "cannot be included: it is not one of the submission's files");
        return NULL;
    }
    for (size_t i = 0; i < gathering->originals.count; i++)
        if (String_equals(original, gathering->originals.items[i]))
            return gathering->copies.items[i];

    const char *copy = isOwn ? Path_name(path)
                             : String_format("file%zu.%c", allocator->shownNames.count,
                                             String_endsWith(path, ".c") ? 'c' : 'h');
    List_add(&gathering->originals, original);
    List_add(&gathering->copies, copy);
    if (!isOwn)
        List_add(&allocator->shownNames, shownName(allocator, path));

    struct Text text = {0};
    addLineDirective(&text, isOwn ? Path_name(path) : shownName(allocator, path));
    copyLines(gathering, path, isOwn, &text);
    File_write(Path_join(allocator->folder, copy), &text);
    Text_free(&text);
    return copy;
}

void Gather_file(struct Allocator *allocator, const char *path)
{
    struct Gathering gathering = {.allocator = allocator};
    copyFile(&gathering, path, false);
    for (size_t i = 0; i < gathering.copies.count; i++) {
        const char *copy = gathering.copies.items[i];
        if (String_endsWith(copy, ".c") && !List_has(&gathering.included, copy))
            List_add(&allocator->sources, copy);
    }
    /* The checker's header decides, since it says whether there are bins. */
    allocator->layout = gathering.checkerStage != 0 ? gathering.checkerStage : gathering.chunkStage;
    List_free(&gathering.originals);
    List_free(&gathering.copies);
    List_free(&gathering.included);
}
