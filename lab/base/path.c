#include "base/path.h"

#include "base/fail.h"
#include "base/text.h"

#include <dirent.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char *Path_join(const char *folder, const char *name)
{
    if (String_equals(folder, ".") || name[0] == '/')
        return name;
    return String_format("%s%s%s", folder, String_endsWith(folder, "/") ? "" : "/", name);
}

/* basename and dirname may write to their argument. */
static const char *applyToCopy(char *(*split)(char *), const char *path)
{
    struct Text copy = {0};
    Text_add(&copy, "%s", path);
    const char *part = String_format("%s", split(copy.bytes));
    Text_free(&copy);
    return part;
}

const char *Path_name(const char *path)
{
    return applyToCopy(basename, path);
}

const char *Path_folder(const char *path)
{
    return applyToCopy(dirname, path);
}

const char *Path_resolve(const char *path)
{
    return realpath(path, NULL);
}

bool Path_isWithin(const char *path, const char *folder)
{
    return String_equals(path, folder) || String_startsWith(path, Path_join(folder, ""));
}

bool Path_exists(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0;
}

bool Path_isFile(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

bool Path_isFolder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool Path_isLink(const char *path)
{
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

struct List Path_list(const char *folder)
{
    struct List names = {0};
    DIR *stream = opendir(folder);
    if (stream == NULL)
        return names;
    for (const struct dirent *entry = readdir(stream); entry != NULL; entry = readdir(stream))
        if (!String_equals(entry->d_name, ".") && !String_equals(entry->d_name, ".."))
            List_add(&names, String_format("%s", entry->d_name));
    closedir(stream);
    List_sort(&names);
    return names;
}

const char *Path_ofProgram(const char *name)
{
    const char *search = getenv("PATH");
    if (strchr(name, '/') != NULL)
        return access(name, X_OK) == 0 ? name : NULL;
    struct List folders = {0};
    List_addSplit(&folders, search != NULL ? search : "/usr/bin:/bin", ":");
    const char *found = NULL;
    for (size_t i = 0; i < folders.count && found == NULL; i++) {
        const char *path = String_format("%s/%s", folders.items[i], name);
        if (Path_isFile(path) && access(path, X_OK) == 0)
            found = path;
    }
    List_free(&folders);
    return found;
}

const char *Path_built(const char *name)
{
    const char *program = Path_resolve("/proc/self/exe");
    if (program == NULL)
        Fail_exit("cannot find this program's folder: /proc is not mounted");
    return Path_join(Path_folder(program), name);
}

/* A clone, an install and a students' kit all keep the program under the
 * folder that holds heapmgr.h. */
const char *Path_own(const char *name)
{
    static const char *home;
    if (home == NULL) {
        home = Path_folder(Path_built("heaplab"));
        while (!Path_isFile(Path_join(home, "heapmgr.h"))) {
            if (String_equals(home, "/"))
                Fail_exit("this program was moved away from its files; link to it instead");
            home = Path_folder(home);
        }
    }
    return String_equals(name, ".") ? home : Path_join(home, name);
}
