/* Vets a compiled file by its symbols: what it defines, what it calls, and its static memory. */
#include "compile/vet.h"

#include "base/path.h"
#include "compile/refusal.h"
#include "compile/tokens.h"

#include <string.h>

enum { MAX_STATIC_BYTES = 1 << 20 };

/* Each list holds patterns with a shell's wildcards, and a space between any two. */

/* The functions that every marked file may use. To allow another, add it here and to the table in
 * docs/students.md. If it makes a system call, sandbox/seccomp.c must allow that too, or it will
 * fail with EPERM. To allow it in one course alone, use may_call in that course's course.txt. */
static const char *const MAY_CALL[] = {
    /* The heap. */
    "brk sbrk getpagesize sysconf",
    /* Memory, strings and characters. */
    "mem* bzero bcopy bcmp str* stp*cpy is[a-z]* tolower toupper ato[ilf] atoll",
    /* Integers. */
    "abs labs llabs imaxabs div ldiv lldiv ffs* hton? ntoh?",
    /* Floating point. */
    "log log[12bfl]* ilogb* exp exp[2fl]* frexp* ldexp* pow pow[fl] sqrt* cbrt*",
    "ceil* floor* trunc trunc[fl] *round *round[fl] fabs* fmin* fmax* fmod*",
    /* Printing. */
    "*printf puts fputs putc fputc putchar fwrite fflush perror setbuf setvbuf stdout stderr",
    /* Leaving a function or the program. */
    "atexit abort exit _exit _Exit *setjmp *longjmp",
    /* The rest of the C library. */
    "qsort bsearch rand srand random srandom time getenv pthread_mutex_*",
    /* What the compiler and the system's headers put in. */
    "__assert_fail __errno_location __ctype_*_loc __*_chk __*[sdt][if][234] __fix*[sdt]i",
    "__float*[sdt]f __aarch64_* __tls_get_addr _GLOBAL_OFFSET_TABLE_ __sanitizer_cov_trace_pc",
    /* What the subject provides. */
    "__heaplab_trap Checker_isValid",
};

/* These are refused even if they fit a pattern above, since they can get memory from elsewhere. */
static const char MAY_NOT_CALL[] =
    "memalign memfd_create strdup strndup *asprintf __real_* __wrap_*";

/* The C library calls these, so a file that defined one would run when it was not called. */
static const char RUN_BY_LIBC[] =
    "malloc calloc realloc free __libc_* __gmon_start__ __cxa_* _ITM_* __wrap_* __real_*";

/* The subject calls these, and a file is meant to define them. */
static const char ENTRIES[] = "HeapMgr_* Checker_isValid";

/* Describes a refusal at the first line of the user's files that has the symbol's name. */
static const char *describeAtSymbol(const struct Allocator *allocator, const char *text,
                                    const char *symbol, const char *what)
{
    const char *name = String_format("%.*s", (int)strcspn(symbol, "."), symbol);
    struct Token token = {.next = text};
    bool isFound = false;
    while (!isFound && Token_next(&token))
        isFound = !token.isSystem && Token_is(&token, name);
    return Refusal_describe(allocator, isFound ? &token : NULL,
                            String_format("\"%s\" %s", name, what));
}

static void refuseSymbol(struct Allocator *allocator, const char *text, const char *symbol,
                         const char *what)
{
    Refusal_add(allocator, describeAtSymbol(allocator, text, symbol, what));
}

static void vetStatics(struct Allocator *allocator, const struct Object *own, const char *text)
{
    const struct Symbol *largest = &(struct Symbol){.name = "?"};
    for (size_t i = 0; i < own->variableCount; i++)
        if (own->variables[i].bytes > largest->bytes)
            largest = &own->variables[i];
    if (own->staticBytes > MAX_STATIC_BYTES)
        refuseSymbol(allocator, text, largest->name,
                     "takes the static arrays past 1 MiB; memory must come from the break");
}

static bool mayCall(const struct Course *course, const char *name)
{
    if (List_has(&course->mayCall, name))
        return true;
    if (String_matches(name, MAY_NOT_CALL))
        return false;
    for (size_t i = 0; i < COUNT_OF(MAY_CALL); i++)
        if (String_matches(name, MAY_CALL[i]))
            return true;
    return false;
}

static struct List trapCalls(struct Allocator *allocator, const struct Object *own,
                             const struct Object *modules, const char *text, struct Text *stubs)
{
    static const char why[] = "is not on the list of what a marked file may use (docs/students.md)";
    /* A file that is refused already will never run, so its calls are reported at once. */
    bool isRefused = allocator->refusals.count > 0;
    struct List trapped = {0};
    for (size_t i = 0; i < own->needed.count; i++) {
        const char *name = own->needed.items[i];
        bool isAllowed = List_has(&own->defined, name) || List_has(&modules->defined, name) ||
                         mayCall(allocator->course, name);
        if (isAllowed || List_has(&trapped, name))
            continue;
        const char *refusal = describeAtSymbol(allocator, text, name, why);
        if (isRefused || String_matches(name, "*[!A-Za-z0-9_]*")) {
            Refusal_add(allocator, refusal);
            continue;
        }
        Text_add(stubs, "void " VET_TRAPPED "%s(void) { %s; }\n", name,
                 Refusal_setTrap(allocator, refusal));
        List_add(&trapped, name);
    }
    return trapped;
}

struct List Vet_object(struct Allocator *allocator, const struct Object *own,
                       const struct Object *modules, const char *text, struct Text *stubs)
{
    static struct Object subject;
    if (subject.needed.count == 0)
        Object_read(&subject, Path_built("subject/subject.o"));
    for (size_t i = 0; i < own->defined.count; i++) {
        const char *name = own->defined.items[i];
        if (!String_matches(name, ENTRIES) &&
            (List_has(&subject.needed, name) || String_matches(name, RUN_BY_LIBC)))
            refuseSymbol(allocator, text, name,
                         "would replace a part of the C library; rename it, or make it static");
    }
    vetStatics(allocator, own, text);
    if (own->hasStartUpCode && allocator->refusals.count == 0)
        Refusal_addAt(allocator, NULL, "it has code that runs before main, or after");
    if (own->hasExecutableStack)
        Refusal_addAt(allocator, NULL,
                      "it runs code on the stack, as a pointer to a nested function does");
    return trapCalls(allocator, own, modules, text, stubs);
}
