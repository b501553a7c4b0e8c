#include "compile/gather.h"

#include "base/file.h"
#include "base/lines.h"
#include "base/path.h"
#include "base/scratch.h"
#include "compile/courses/shipped.h"
#include "compile/shape.h"

#include <ctype.h>
#include <string.h>

enum { MAX_FILES = 200, MAX_SOURCE_BYTES = 1 << 22 };

struct Gathering {
    struct Allocator *allocator;
    struct List originals; /* resolved paths */
    struct List copies;    /* the name of each one's copy, at the same index */
    bool isInSupplied;     /* the file being copied is heaplab's or the course's */
    struct List included;  /* copies that are part of another */
};

/* A supplied file is heaplab's or the course's. */
enum Owner { OWNER_USER, OWNER_SUPPLIED };

static const char *copyFile(struct Gathering *gathering, const char *path, enum Owner owner);

static const char *findHeader(const struct Allocator *allocator, const char *beside)
{
    if (Path_exists(beside))
        return beside;
    for (size_t i = 0; i < allocator->spares.count; i++)
        if (String_equals(Path_name(allocator->spares.items[i]), Path_name(beside)))
            return allocator->spares.items[i];
    return beside;
}

static bool isStarter(const struct Course *course, const char *path)
{
    return course->starter != NULL && String_equals(course->starter, Path_resolve(path));
}

/* A header x.h brings x.c into the build, if there is one, with these exceptions:
 * - The subject stands in for a stage's checker.
 * - chunk5.h includes chunk4.h, which brings the code for both.
 * - Beside a header that students edit lies their allocator, which may be another than this one.
 * - The course's starter is never wanted. */
static void copyModuleOf(struct Gathering *gathering, const char *header, enum Owner owner)
{
    const struct Course *course = gathering->allocator->course;
    if (!String_endsWith(header, ".h"))
        return;
    if (owner == OWNER_SUPPLIED && String_matches(Path_name(header), "checker?.h chunk5.h"))
        return;
    if (owner == OWNER_USER && Course_letsEdit(course, Path_name(header)))
        return;
    const char *module = String_format("%.*sc", (int)strlen(header) - 1, header);
    if (Path_isFile(module) && !isStarter(course, module))
        copyFile(gathering, module, owner);
}

/* The copy of what `#include` names, or NULL to leave the search to the compiler. */
static const char *copyIncluded(struct Gathering *gathering, const char *name, bool isQuoted,
                                const char *includer)
{
    struct Allocator *allocator = gathering->allocator;
    const char *beside = Path_join(Path_folder(includer), name);
    const char *supplied =
        Course_header(allocator->course, name, gathering->isInSupplied ? NULL : beside);
    const char *path;
    if (supplied != NULL)
        path = supplied;
    else if (name[0] == '/')
        path = beside;
    else if (isQuoted)
        path = findHeader(allocator, beside);
    else
        return NULL;
    if (!Path_exists(path) || (!allocator->isSandboxed && !Path_isFile(path)))
        return NULL;

    enum Owner owner = supplied != NULL || gathering->isInSupplied ? OWNER_SUPPLIED : OWNER_USER;
    const char *copy = copyFile(gathering, path, owner);
    copyModuleOf(gathering, path, owner);
    if (supplied != NULL)
        List_add(&allocator->headers, Path_name(supplied));
    return copy;
}

static const char *skipBlanks(const char *text)
{
    return text + strspn(text, " \t");
}

/* Where the name starts, at its quote or bracket, if `line` is an #include. */
static const char *includedName(const char *line)
{
    line = skipBlanks(line);
    if (*line != '#')
        return NULL;
    line = skipBlanks(line + 1);
    if (!String_startsWith(line, "include"))
        return NULL;
    line = skipBlanks(line + strlen("include"));
    return (*line == '"' || *line == '<') && strpbrk(line + 1, "\">") != NULL ? line : NULL;
}

/* Whether a block comment is open after `line`, given whether one was before. */
static bool endsInComment(const char *line, bool inComment)
{
    for (char quote = '\0'; *line != '\0'; line++) {
        if (quote != '\0') {
            if (*line == quote)
                quote = '\0';
            else if (*line == '\\' && line[1] != '\0')
                line++;
        } else if (String_startsWith(line, inComment ? "*/" : "/*")) {
            inComment = !inComment;
            line++;
        } else if (!inComment && String_startsWith(line, "//")) {
            break;
        } else if (!inComment && (*line == '"' || *line == '\'')) {
            quote = *line;
        }
    }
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
    const char *prefix = allocator->isSandboxed ? Path_join(allocator->root, "") : "";
    if (String_startsWith(path, prefix))
        return path + strlen(prefix);
    return List_has(&allocator->spares, path) ? Path_name(path) : path;
}

static void refuse(struct Gathering *gathering, const char *path, const char *why)
{
    Text_add(&gathering->allocator->diagnostics, "%s: %s\n", shownName(gathering->allocator, path),
             why);
}

static void copyLines(struct Gathering *gathering, const char *path, struct Text *text,
                      struct Text *original)
{
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    for (bool inComment = false; text->length <= MAX_SOURCE_BYTES && Lines_next(lines);) {
        const char *line = Text_string(&lines->line);
        Text_add(original, "%s\n", line);
        if (inComment)
            Text_add(text, "%s\n", line);
        else
            copyLine(gathering, line, path, text);
        inComment = endsInComment(line, inComment);
    }
    if (lines->error != NULL || text->length > MAX_SOURCE_BYTES)
        refuse(gathering, path,
               lines->error != NULL ? lines->error : "longer than the limit of 4 MiB");
    Lines_close(lines);
}

/* heaplab's modules keep their names, by which their objects are found. Others are numbered, which
 * keeps any two apart. */
static const char *nameCopy(const struct Allocator *allocator, const char *path, enum Owner owner)
{
    bool isSupplied = owner == OWNER_SUPPLIED;
    if (isSupplied && String_matches(Path_folder(path), "*/chunk */checker") &&
        !Path_isWithin(Path_resolve(path), allocator->course->folder))
        return Path_name(path);
    size_t number = isSupplied ? allocator->gathering->copies.count : allocator->shownNames.count;
    bool isMainFile = number == 0; /* which is compiled whatever its name ends in */
    char ending = isMainFile || String_endsWith(path, ".c") ? 'c' : 'h';
    return String_format("%s%zu.%c", isSupplied ? "course" : "file", number, ending);
}

bool Gather_isUsers(const char *source)
{
    return String_startsWith(source, "file");
}

/* Returns the copy's name. */
static const char *copyFile(struct Gathering *gathering, const char *path, enum Owner owner)
{
    struct Allocator *allocator = gathering->allocator;
    bool isSupplied = owner == OWNER_SUPPLIED;
    const char *original = Path_resolve(path);
    if (original == NULL || gathering->copies.count == MAX_FILES) {
        refuse(gathering, path,
               original == NULL ? "cannot be read" : "too many files are included");
        return NULL;
    }
    if (!isSupplied && allocator->isSandboxed && !List_has(&allocator->spares, original) &&
        !(Path_isWithin(original, allocator->root) && Path_isFile(original))) {
        refuse(gathering, path, "cannot be included: it is not one of the submission's files");
        return NULL;
    }
    for (size_t i = 0; i < gathering->originals.count; i++)
        if (String_equals(original, gathering->originals.items[i]))
            return gathering->copies.items[i];

    const char *copy = nameCopy(allocator, path, owner);
    List_add(&gathering->originals, original);
    List_add(&gathering->copies, copy);
    size_t number = allocator->shownNames.count;
    if (!isSupplied) {
        List_add(&allocator->shownNames, shownName(allocator, path));
        List_add(&allocator->texts, "");
    }

    struct Text text = {0};
    addLineDirective(&text, isSupplied ? Path_name(path) : shownName(allocator, path));
    struct Text lines = {0};
    bool wasInSupplied = gathering->isInSupplied;
    gathering->isInSupplied = isSupplied;
    copyLines(gathering, path, &text, &lines);
    gathering->isInSupplied = wasInSupplied;
    File_write(Path_join(allocator->folder, copy), &text);
    if (isSupplied)
        Text_add(&allocator->supplied, "%s %zu\n%s", copy, text.length, Text_string(&text));
    else
        allocator->texts.items[number] = Text_string(&lines);
    Text_free(&text);
    return copy;
}

static void gather(struct Allocator *allocator, const char *path, enum Owner owner)
{
    struct Gathering *gathering = allocator->gathering;
    copyFile(gathering, path, owner);
    for (size_t i = 0; i < gathering->copies.count; i++) {
        const char *copy = gathering->copies.items[i];
        if (String_endsWith(copy, ".c") && !List_has(&gathering->included, copy) &&
            !List_has(&allocator->sources, copy))
            List_add(&allocator->sources, copy);
    }
}

void Gather_file(struct Allocator *allocator)
{
    allocator->folder = Scratch_folder();
    allocator->sources = allocator->headers = (struct List){0};
    allocator->shownNames = allocator->texts = (struct List){0};
    allocator->supplied = (struct Text){0};
    allocator->gathering = Memory_new(1, sizeof *allocator->gathering);
    allocator->gathering->allocator = allocator;
    gather(allocator, allocator->path, OWNER_USER);
}

/* The checker's header decides, since it says whether there are bins. */
int Gather_layout(const struct Allocator *allocator)
{
    static const char *const modules[] = {"checker", "chunk"};
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        for (int stage = 5; stage >= 3; stage--)
            if (List_has(&allocator->headers, String_format("%s%d.h", modules[i], stage)))
                return stage;
    return 0;
}

void Gather_adapter(struct Allocator *allocator)
{
    if (allocator->course->adapter != NULL)
        gather(allocator, allocator->course->adapter, OWNER_SUPPLIED);
}

/* A driver, or another allocator, is no part of this one, whatever else it defines. */
static bool isHelper(const struct Allocator *allocator, const char *path, const struct List *wanted)
{
    struct Shape shape = Shape_ofFile(path);
    bool isWanted = false;
    for (size_t i = 0; i < wanted->count; i++)
        isWanted |= List_has(&shape.functions, wanted->items[i]);
    return isWanted && !List_has(&shape.functions, "main") &&
           !Shipped_definesMalloc(path, allocator->course);
}

bool Gather_definers(struct Allocator *allocator, const struct List *functions)
{
    size_t before = allocator->sources.count;
    struct List names = Path_list(Path_folder(allocator->path));
    for (size_t i = 0; i < names.count && i < MAX_FILES; i++) {
        const char *path = Path_join(Path_folder(allocator->path), names.items[i]);
        if (String_endsWith(path, ".c") && Path_isFile(path) && !Path_isLink(path) &&
            isHelper(allocator, path, functions))
            gather(allocator, path, OWNER_USER);
    }
    List_free(&names);
    return allocator->sources.count > before;
}
