#include "compile/sandbox/sandbox.h"

#include "base/fail.h"
#include "base/path.h"
#include "base/text.h"
#include "compile/sandbox/landlock.h"
#include "compile/sandbox/seccomp.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    TOOL_MEMORY_BYTES = 400 << 20,
    TOOL_FILE_BYTES = 32 << 20,
    STACK_BYTES = 8 << 20,
    DESCRIPTORS = 256
};

static struct List readable;

/* A submission must not read heaplab's own folder, which has the answers. Landlock can allow a
 * folder but cannot make an exception within it, so a folder that holds heaplab is allowed in
 * parts. */
static void addReadable(const char *path)
{
    const char *resolved = Path_resolve(path);
    const char *home = Path_own(".");
    if (resolved == NULL || Path_isWithin(resolved, home) || List_has(&readable, resolved))
        return;
    if (!Path_isWithin(home, resolved)) {
        List_add(&readable, resolved);
        return;
    }
    struct List names = Path_list(resolved);
    for (size_t i = 0; i < names.count; i++) {
        const char *child = Path_resolve(Path_join(resolved, names.items[i]));
        if (child != NULL &&
            String_equals(Path_folder(child), resolved)) /* not a link to elsewhere */
            addReadable(child);
    }
    List_free(&names);
}

static void addToolchain(const char *prefix)
{
    static const char *const parts[] = {"bin", "lib", "lib32", "lib64", "libexec", "include"};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        addReadable(Path_join(prefix, parts[i]));
}

void Sandbox_prepare(const char *compiler, const char *emulator)
{
    if (readable.count > 0)
        return;
    const char *program = Path_resolve(compiler);
    addToolchain("/");
    addToolchain("/usr");
    if (program != NULL) {
        addToolchain(Path_folder(Path_folder(program)));
        List_add(&readable, program);
    }
    if (emulator != NULL)
        addToolchain(Path_folder(Path_folder(Path_resolve(emulator))));
    addReadable("/usr/local/include"); /* the compiler looks there for every header */
    addReadable("/etc/ld.so.cache");
    List_add(&readable, Path_built("subject"));

    if (!Landlock_isPresent())
        Fail_warn("this kernel has no Landlock, so a submission can read any file that you can");
    if (!Seccomp_isPresent())
        Fail_warn("this kernel has no seccomp filters, so a submission can start processes,\n"
                  "send signals and open sockets");
}

static void insist(bool succeeded, const char *guard)
{
    if (!succeeded) {
        Fail_warn("cannot set up %s: %s", guard, strerror(errno));
        _exit(EXIT_USAGE);
    }
}

static void limit(int resource, size_t amount)
{
    struct rlimit now;
    getrlimit(resource, &now);
    rlim_t lower = amount < now.rlim_max ? amount : now.rlim_max;
    insist(setrlimit(resource, &(struct rlimit){lower, lower}) == 0, "a limit");
}

const struct List *Sandbox_environment(void)
{
    static struct List variables;
    const char *path = getenv("PATH");
    if (variables.count == 0) {
        List_add(&variables, String_format("PATH=%s", path != NULL ? path : "/usr/bin:/bin"));
        List_addSplit(&variables, "TMPDIR=. CCACHE_DISABLE=1", " ");
    }
    return &variables;
}

static void closeFrom(int first)
{
    enum { CLOSE_RANGE = 436 }; /* since Linux 5.9 */
    if (syscall(CLOSE_RANGE, first, ~0U, 0) == 0)
        return;
    struct List open = Path_list("/proc/self/fd");
    for (size_t i = 0, number; i < open.count; i++)
        if (String_toNumber(open.items[i], &number) && number >= (size_t)first)
            close((int)number);
}

void Sandbox_enter(const void *context)
{
    const struct Sandbox *sandbox = context;
    insist(chdir(sandbox->folder) == 0, "the folder");
    closeFrom(sandbox->keptDescriptors);

    insist(prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0 || !Seccomp_isPresent(), "no_new_privs");
    enum FolderAccess folderAccess = sandbox->runsUntrusted ? FOLDER_READ_ONLY : FOLDER_WRITABLE;
    if (Landlock_isPresent())
        insist(Landlock_restrict(&readable, sandbox->folder, folderAccess), "Landlock");
    limit(RLIMIT_NOFILE, DESCRIPTORS);
    limit(RLIMIT_FSIZE, sandbox->runsUntrusted ? 0 : TOOL_FILE_BYTES);
    if (!sandbox->runsUntrusted) {
        limit(RLIMIT_DATA, TOOL_MEMORY_BYTES); /* compilers map far more than they use */
        return;
    }
    limit(RLIMIT_STACK, STACK_BYTES);
    limit(RLIMIT_AS, sandbox->memoryBytes);
    enum Threads threads = sandbox->isEmulated ? THREADS_ALLOWED : THREADS_REFUSED;
    if (Seccomp_isPresent())
        insist(Seccomp_restrict(threads), "seccomp");
}
