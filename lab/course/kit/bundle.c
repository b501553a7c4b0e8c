#include "course/kit/bundle.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *draft;

struct BundleFile *Bundle_member(struct Bundle *bundle, const char *name)
{
    for (size_t i = 0; i < bundle->count; i++)
        if (String_equals(bundle->members[i].name, name))
            return &bundle->members[i];
    bundle->members = Memory_resize(bundle->members, bundle->count + 1, sizeof *bundle->members);
    bundle->members[bundle->count] = (struct BundleFile){.name = name};
    return &bundle->members[bundle->count++];
}

struct BundleFile *Bundle_copy(struct Bundle *bundle, const char *name, const char *path)
{
    struct BundleFile *member = Bundle_member(bundle, name);
    Text_free(&member->text);
    File_read(path, &member->text);
    return member;
}

static void removeDraft(void)
{
    File_remove(draft);
}

void Bundle_write(const struct Bundle *bundle, const char *folder)
{
    draft = Path_join(folder, ".draft");
    atexit(removeDraft);
    for (const struct BundleFile *member = bundle->members;
         member < bundle->members + bundle->count; member++) {
        const char *path = Path_join(draft, member->name);
        File_makeFolder(Path_folder(path));
        File_write(path, &member->text);
        if (member->isExecutable)
            chmod(path, 0755);
    }
    struct List names = Path_list(draft);
    for (size_t i = 0; i < names.count; i++)
        if (rename(Path_join(draft, names.items[i]), Path_join(folder, names.items[i])) != 0)
            Fail_exit("%s: cannot write: %s", folder, strerror(errno));
    List_free(&names);
}
