#include "course/results.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "base/table.h"

#include <string.h>

static const char *resultsOf(const char *folder)
{
    return Path_join(folder, ".results");
}

bool Results_isFolder(const char *folder)
{
    return Path_isFolder(resultsOf(folder));
}

void Results_open(const struct Results *results, const struct Students *students)
{
    struct Table fileNames = {0};
    for (size_t i = 0; i < students->count; i++)
        *Table_at(&fileNames, students->items[i].fileName) = 1;
    File_makeFolder(resultsOf(results->folder));
    struct List files = Path_list(resultsOf(results->folder));
    for (size_t i = 0; i < files.count; i++) {
        const char *name = String_format("%.*s", (int)(strlen(files.items[i]) - strlen(".result")),
                                         files.items[i]);
        if (!String_endsWith(files.items[i], ".result") || *Table_at(&fileNames, name) != 0)
            continue;
        if (!results->force)
            Fail_exit("%s also holds the marks of %s, which the new reports would leave out.\n"
                      "Name the whole class (what is finished is kept), use another folder, or add "
                      "--force.",
                      results->folder, name);
        File_remove(Results_recordPath(results, name));
    }
    Table_free(&fileNames);
    List_free(&files);
}

const char *Results_recordPath(const struct Results *results, const char *fileName)
{
    return Path_join(resultsOf(results->folder), String_format("%s.result", fileName));
}

static uint64_t hashOfFile(const char *path)
{
    struct Text text = {0};
    if (Path_isFile(path))
        File_read(path, &text);
    uint64_t hash = Text_hash(&text, 0);
    Text_free(&text);
    return hash;
}

void Results_write(const struct Results *results, const char *relative, const struct Text *text)
{
    const char *path = Path_join(results->folder, relative);
    const char *last = Path_join(resultsOf(results->folder), String_format("last/%s", relative));
    uint64_t found = hashOfFile(path);
    uint64_t fresh = Text_hash(text, 0);
    File_makeFolder(Path_folder(path));
    File_makeFolder(Path_folder(last));
    if (results->force || !Path_exists(path) || found == hashOfFile(last) || found == fresh) {
        File_write(path, text);
        File_write(last, text);
    } else if (fresh != hashOfFile(last)) {
        File_write(String_format("%s.new", path), text);
        Fail_warn("%s has changes of yours, so the new one is %s.new; --force replaces it", path,
                  path);
    }
}
