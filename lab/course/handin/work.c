#include "course/handin/work.h"

#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"
#include "compile/courses/shipped.h"
#include "course/archive/archive.h"
#include "course/handin/submission.h"

#include <string.h>

enum { MOST_DEPTH = 4 };

/* The words with which students tell their own versions apart. */
static const char VERSION_WORDS[] =
    "v[0-9] v[0-9][0-9] version* attempt* try[0-9] final* draft* old older new newer copy backup* "
    "bak orig original fix fixed late latest resubmi* submission src test implicit* explicit* "
    "seg seglist segregated* buddy naive bump list first next best fit mm c";

struct List Work_entriesOf(const char *folder)
{
    struct List names = Path_list(folder);
    struct List paths = {0};
    for (size_t i = 0; i < names.count; i++)
        if (!Member_isClutter(names.items[i]))
            List_add(&paths, Path_join(folder, names.items[i]));
    List_free(&names);
    return paths;
}

bool Work_isPaperwork(const char *path)
{
    return !Path_isFolder(path) && !Archive_is(path) &&
           String_matches(Path_name(path),
                          "*.txt *.csv *.yml *.yaml *.html *.json *.md *.log *.xls *.xlsx");
}

/* NULL if the file is not work. */
static const char *kindOf(const char *path)
{
    const char *name = String_lower(Path_name(path));
    if (Archive_is(path))
        return "archive";
    if (!Path_isFile(path) || !Submission_isOwnSource(path) || Submission_isFromKit(path) ||
        String_matches(path, "*handout/starter/* */lab/base/* */lab/commands/* */lab/course/* "
                             "*/lab/judge/* */lab/report/*"))
        return NULL;
    for (int stage = 1; stage <= 5; stage++) {
        const char *const files[] = {String_format("heapmgr%d", stage),
                                     String_format("checker%d", stage)};
        for (size_t i = 0; i < COUNT_OF(files); i++)
            if (strstr(name, files[i]) != NULL)
                return files[i];
    }
    return Shipped_definesMalloc(path, NULL) ? "allocator" : name;
}

static void addKinds(const char *path, int depth, struct List *kinds)
{
    if (!Path_isFolder(path)) {
        const char *kind = kindOf(path);
        if (kind != NULL && !List_has(kinds, kind))
            List_add(kinds, kind);
        return;
    }
    if (depth == MOST_DEPTH || (depth > 0 && Path_isLink(path)))
        return;
    struct List paths = Work_entriesOf(path);
    for (size_t i = 0; i < paths.count; i++)
        addKinds(paths.items[i], depth + 1, kinds);
    List_free(&paths);
}

struct List Work_kindsIn(const char *path)
{
    struct List kinds = {0};
    addKinds(path, 0, &kinds);
    if (Path_isFolder(Path_join(path, ".git")))
        List_add(&kinds, "clone");
    return kinds;
}

/* An archive may hold any kind. */
size_t Work_mostAlike(const struct List *paths)
{
    struct Table counts = {0};
    size_t most = 0;
    size_t archives = 0;
    for (size_t i = 0; i < paths->count; i++) {
        struct List kinds = Work_kindsIn(paths->items[i]);
        archives += List_has(&kinds, "archive");
        for (size_t k = 0; k < kinds.count && !List_has(&kinds, "archive"); k++) {
            size_t count = ++*Table_at(&counts, kinds.items[k]);
            most = MAX(most, count);
        }
        List_free(&kinds);
    }
    Table_free(&counts);
    return most + archives;
}

/* A browser puts "(1)" after a name that is taken. */
static const char *withoutVersion(const char *path)
{
    const char *name = Archive_stem(Path_name(path));
    if (String_matches(name, "*([0-9])* *([0-9][0-9])*"))
        name = String_trimmed(name, (size_t)(strrchr(name, '(') - name));
    struct List words = List_ofWords(Unicode_fold(name));
    struct Text rest = {0};
    for (size_t i = 0; i < words.count; i++)
        if (!String_matches(words.items[i], VERSION_WORDS))
            Text_add(&rest, "%s ", words.items[i]);
    List_free(&words);
    return Text_string(&rest);
}

struct List Work_distinct(const struct List *paths)
{
    struct List distinct = {0};
    struct Table seen = {0};
    for (size_t i = 0; i < paths->count; i++) {
        struct List kinds = Work_kindsIn(paths->items[i]);
        if (kinds.count > 0 && (*Table_at(&seen, withoutVersion(paths->items[i])))++ == 0)
            List_add(&distinct, paths->items[i]);
        List_free(&kinds);
    }
    Table_free(&seen);
    return distinct;
}
