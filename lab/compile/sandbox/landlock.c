#include "compile/sandbox/landlock.h"

#include "base/path.h"

#include <fcntl.h>
#include <stdint.h>
#include <unistd.h>

/* The kernel's interface, which the headers of many systems do not yet have. */
enum { CREATE_RULESET = 444, ADD_RULE = 445, RESTRICT_SELF = 446 };
enum { ASK_VERSION = 1, RULE_PATH_BENEATH = 1 };
enum {
    EXECUTE = 1 << 0,
    WRITE_FILE = 1 << 1,
    READ_FILE = 1 << 2,
    READ_FOLDER = 1 << 3,
    REMOVE_FILE = 1 << 5,
    MAKE_FILE = 1 << 8,
    ALL_OF_VERSION_1 = (1 << 13) - 1,
    TRUNCATE = 1 << 14 /* from version 3 */
};

struct __attribute__((packed)) PathRule {
    uint64_t allowed;
    int32_t descriptor;
};

static long version(void)
{
    return syscall(CREATE_RULESET, NULL, 0, ASK_VERSION);
}

bool Landlock_isPresent(void)
{
    return version() >= 1;
}

/* A rule that cannot be added only leaves less allowed. */
static void allow(int ruleset, const char *path, uint64_t access)
{
    if (Path_isFolder(path))
        access |= READ_FOLDER;
    struct PathRule rule = {.allowed = access, .descriptor = open(path, O_PATH | O_CLOEXEC)};
    if (rule.descriptor >= 0) {
        syscall(ADD_RULE, ruleset, RULE_PATH_BENEATH, &rule, 0);
        close(rule.descriptor);
    }
}

bool Landlock_restrict(const struct List *readable, const char *folder,
                       enum FolderAccess folderAccess)
{
    uint64_t handled = ALL_OF_VERSION_1 | (version() >= 3 ? TRUNCATE : 0);
    uint64_t writing = (WRITE_FILE | REMOVE_FILE | MAKE_FILE | TRUNCATE) & handled;
    int ruleset = (int)syscall(CREATE_RULESET, &handled, sizeof handled, 0);
    if (ruleset < 0)
        return false;
    for (size_t i = 0; i < readable->count; i++)
        allow(ruleset, readable->items[i], READ_FILE | EXECUTE);
    uint64_t allowedInFolder = READ_FILE | EXECUTE;
    if (folderAccess == FOLDER_WRITABLE)
        allowedInFolder |= writing;
    allow(ruleset, folder, allowedInFolder);
    bool restricted = syscall(RESTRICT_SELF, ruleset, 0) == 0;
    close(ruleset);
    return restricted;
}
