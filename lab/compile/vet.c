#include "compile/vet.h"

#include "base/path.h"
#include "compile/tokens.h"

#include <string.h>

enum { MAX_REFUSALS = 8, MAX_STATIC_BYTES = 1 << 20 };

/* These lists are patterns, as a shell has for the names of files. */
static const char MAY_CALL[] =
    "brk sbrk getpagesize sysconf mem* bzero str* abs labs llabs ffs* qsort bsearch rand srand "
    "random srandom time getenv atexit abort exit _exit _Exit *setjmp *longjmp pthread_mutex_* "
    "*printf puts fputs putc fputc putchar fwrite fflush perror setbuf setvbuf stdout stderr "
    "is[a-z]* tolower toupper hton? ntoh? div ldiv lldiv imaxabs ato[ilf] atoll stp*cpy bcopy bcmp "
    "log log[12bfl]* ilogb* exp exp[2fl]* frexp* ldexp* pow pow[fl] sqrt* cbrt* ceil* floor* trunc "
    "trunc[fl] *round *round[fl] "
    "fabs* fmin* fmax* fmod* "
    /* What the compiler and the system's headers put in. */
    "__assert_fail __errno_location __ctype_*_loc __*_chk __*[sdt][if][234] __fix*[sdt]i "
    "__float*[sdt]f __aarch64_* __tls_get_addr _GLOBAL_OFFSET_TABLE_ __sanitizer_cov_trace_pc "
    "__heaplab_trap Checker_isValid";
static const char ALLOCATES[] = "memalign memfd_create strdup strndup *asprintf __real_* __wrap_*";
static const char RUN_BY_LIBC[] =
    "malloc calloc realloc free __libc_* __gmon_start__ __cxa_* _ITM_* __wrap_* __real_*";
static const char ENTRIES[] = "HeapMgr_* Checker_isValid";

static const struct {
    const char *attributes;
    const char *why;
} forbidden[] = {
    {"constructor destructor ifunc", "runs code that nothing has called"},
    {"no_sanitize* no_address_safety_analysis disable_sanitizer* naked",
     "switches the counting of steps off"},
    {"address_space", "reaches the count of steps"},
    {"section weakref symver redefine_extname", "gives orders to the assembler or the linker"},
};

static const char *placed(const struct Allocator *allocator, const struct Token *token,
                          const char *what)
{
    return token != NULL ? String_format("%s:%zu: %s", token->file, token->line, what)
                         : String_format("%s: %s", allocator->name, what);
}

static void addRefusal(struct Allocator *allocator, const char *refusal)
{
    if (allocator->refusals.count < MAX_REFUSALS && !List_has(&allocator->refusals, refusal))
        List_add(&allocator->refusals, refusal);
}

static void refuse(struct Allocator *allocator, const struct Token *token, const char *what)
{
    addRefusal(allocator, placed(allocator, token, what));
}

/* Returns an expression in C that springs it. */
static const char *setTrap(struct Allocator *allocator, const char *refusal)
{
    List_add(&allocator->traps, refusal);
    return String_format("({ void __heaplab_trap(unsigned); __heaplab_trap(%zu); })",
                         allocator->traps.count - 1);
}

void Vet_spring(struct Allocator *allocator, uint64_t trap)
{
    if (trap >= allocator->traps.count)
        return;
    addRefusal(allocator, allocator->traps.items[trap]);
    allocator->hasSprungTrap = true;
}

static void vetAttribute(struct Allocator *allocator, const struct Token *token)
{
    int margin = String_startsWith(token->start, "__") && token->length > 4 ? 2 : 0;
    const char *name =
        String_format("%.*s", (int)token->length - 2 * margin, token->start + margin);
    for (size_t i = 0; i < COUNT_OF(forbidden); i++)
        if (String_matches(name, forbidden[i].attributes))
            refuse(allocator, token, String_format("\"%s\" %s", name, forbidden[i].why));
}

/* clang counts no steps in a function with one of the first two names, and the count of steps lies
 * in a segment. */
static bool isCompilersName(const char *name)
{
    return String_startsWith(name, "__sanitizer") || String_startsWith(name, "__local_stdio") ||
           String_startsWith(name, "__seg_");
}

/* What the compiler might read otherwise than Token_next does. */
static bool isStray(const struct Token *token)
{
    bool opensRawString = *token->next == '"' && token->next[-1] == 'R';
    bool opensComment = Token_is(token, "/") && (*token->next == '*' || *token->next == '/');
    return opensRawString || opensComment || Token_is(token, "\\") || Token_is(token, "_Pragma") ||
           (Token_is(token, "#") && !token->inPragma);
}

/* Moves from "asm" to its last ")". True if all that it holds is the name of a symbol. */
static bool skipAssembly(struct Token *token)
{
    struct Text name = {0};
    for (int open = 0; Token_next(token);) {
        open += Token_is(token, "(") - Token_is(token, ")");
        if (open == 0 && Token_is(token, ")"))
            break;
        if (*token->start == '"')
            Text_add(&name, "%.*s", (int)token->length - 2, token->start + 1);
        else if (!Token_is(token, "("))
            Text_add(&name, "?");
    }
    const char *text = Text_string(&name);
    return text[strspn(text, "abcdefghijklmnopqrstuvwxyz_0123456789")] == '\0' &&
           !isCompilersName(text);
}

/* A file can pass its own text off as a system header's, so that is not trusted either. A header
 * may only rename a function. */
static void vetAssembly(struct Allocator *allocator, struct Token *token,
                        const struct Token *previous, struct Text *safe)
{
    static const char why[] = "assembly is not allowed, since its steps cannot be counted";
    struct Token first = *token;
    bool isRenaming = skipAssembly(token) && Token_is(previous, ")") && first.braces == 0;
    bool followsName = Token_isWord(previous) && !Token_is(previous, "else") &&
                       !Token_is(previous, "do") && !Token_is(previous, "__extension__");
    if (first.braces > 0 && (first.isSystem || !followsName)) {
        Text_add(safe, "%s", setTrap(allocator, placed(allocator, &first, why)));
        for (const char *c = first.start; c < token->next; c++)
            Text_addBytes(safe, c, *c == '\n'); /* so that later lines keep their numbers */
        return;
    }
    if (!first.isSystem || !isRenaming)
        refuse(allocator, &first, why);
    Text_addBytes(safe, first.start, (size_t)(token->next - first.start));
}

static bool isAssembly(const struct Token *token)
{
    return !token->inPragma &&
           (Token_is(token, "asm") || Token_is(token, "__asm") || Token_is(token, "__asm__"));
}

/* These read or set the register that leads to the count of steps. System headers wrap them. */
static bool isSegmentBuiltIn(const struct Token *token)
{
    return String_startsWith(token->start, "__builtin_ia32_rdgsbase") ||
           String_startsWith(token->start, "__builtin_ia32_wrgsbase");
}

/* Where we are among a text's attributes and pragmas. */
struct Attributes {
    bool isOrder;  /* the pragma that we are in is one that a compiler heeds */
    int brackets;  /* that are open */
    bool isInside; /* an attribute */
    int outside;   /* the brackets that were open where it began */
};

/* Whether the token is a word within an attribute, or within an order to the compiler. */
static bool isAttribute(struct Attributes *state, const struct Token *token,
                        const struct Token *previous)
{
    if (token->opensPragma)
        state->isOrder = Token_is(token, "GCC") || Token_is(token, "clang") ||
                         Token_is(token, "redefine_extname");
    if (token->inPragma)
        return state->isOrder && Token_isWord(token);
    bool opens = Token_is(token, "__attribute__") || Token_is(token, "__attribute") ||
                 (Token_is(token, "[") && Token_is(previous, "["));
    if (opens && !state->isInside) {
        state->isInside = true;
        state->outside = state->brackets;
    }
    bool closes = Token_is(token, ")") || Token_is(token, "]");
    state->brackets += Token_is(token, "(") + Token_is(token, "[") - closes;
    if (closes && state->brackets <= state->outside)
        state->isInside = false;
    return state->isInside && Token_isWord(token);
}

void Vet_text(struct Allocator *allocator, struct Text *text)
{
    struct Text safe = {0};
    const char *copied = Text_string(text);
    struct Token previous = {.start = ""};
    struct Attributes attributes = {0};
    if (strlen(copied) < text->length)
        refuse(allocator, NULL, "a zero byte is not C");
    for (struct Token token = {.next = copied}; Token_next(&token); previous = token) {
        if (isAttribute(&attributes, &token, &previous))
            vetAttribute(allocator, &token);
        if (isCompilersName(token.start) || isStray(&token))
            refuse(allocator, &token,
                   String_format("\"%.*s\" is not ordinary C", (int)token.length, token.start));
        if (!isAssembly(&token) && !isSegmentBuiltIn(&token))
            continue;
        Text_addBytes(&safe, copied, (size_t)(token.start - copied));
        if (isAssembly(&token))
            vetAssembly(allocator, &token, &previous, &safe);
        else
            Text_add(&safe, "((unsigned long (*)())0)");
        copied = token.next;
    }
    Text_add(&safe, "%s", copied);
    Text_free(text);
    *text = safe;
}

/* At the first line of the user's that has the symbol's name. */
static const char *placedAtSymbol(const struct Allocator *allocator, const char *text,
                                  const char *symbol, const char *what)
{
    const char *name = String_format("%.*s", (int)strcspn(symbol, "."), symbol);
    struct Token token = {.next = text};
    bool isFound = false;
    while (!isFound && Token_next(&token))
        isFound = !token.isSystem && Token_is(&token, name);
    return placed(allocator, isFound ? &token : NULL, String_format("\"%s\" %s", name, what));
}

static void refuseSymbol(struct Allocator *allocator, const char *text, const char *symbol,
                         const char *what)
{
    addRefusal(allocator, placedAtSymbol(allocator, text, symbol, what));
}

static void vetStatics(struct Allocator *allocator, const struct Object *own, const char *text)
{
    const struct Symbol *largest = &(struct Symbol){.name = "?"};
    for (size_t i = 0; i < own->variableCount; i++)
        largest = own->variables[i].bytes > largest->bytes ? &own->variables[i] : largest;
    if (own->staticBytes > MAX_STATIC_BYTES)
        refuseSymbol(allocator, text, largest->name,
                     "takes the static arrays past 1 MiB; memory must come from the break");
}

static struct List trapCalls(struct Allocator *allocator, const struct Object *own,
                             const struct Object *modules, const char *text, struct Text *stubs)
{
    static const char why[] = "is not on the list of what a marked file may use (docs/students.md)";
    bool isRefused = allocator->refusals.count > 0; /* so its author may as well hear of all */
    struct List trapped = {0};
    for (size_t i = 0; i < own->needed.count; i++) {
        const char *name = own->needed.items[i];
        bool isAllowed = List_has(&own->defined, name) || List_has(&modules->defined, name) ||
                         List_has(&allocator->course->mayCall, name) ||
                         (String_matches(name, MAY_CALL) && !String_matches(name, ALLOCATES));
        if (isAllowed || List_has(&trapped, name))
            continue;
        const char *refusal = placedAtSymbol(allocator, text, name, why);
        if (isRefused || String_matches(name, "*[!A-Za-z0-9_]*")) {
            addRefusal(allocator, refusal);
            continue;
        }
        Text_add(stubs, "void " VET_TRAPPED "%s(void) { %s; }\n", name,
                 setTrap(allocator, refusal));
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
    if (own->runsUnasked && allocator->refusals.count == 0)
        refuse(allocator, NULL, "it has code that runs before main, or after");
    if (own->runsStack)
        refuse(allocator, NULL,
               "it runs code on the stack, as a pointer to a nested function does");
    return trapCalls(allocator, own, modules, text, stubs);
}
