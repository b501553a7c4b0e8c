#include "course/handin/choice.h"

#include "base/path.h"
#include "base/table.h"
#include "compile/allocator.h"
#include "compile/shape.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Copying a folder gives all that is in it about the same time. */
enum { SAME_MOMENT_SECONDS = 60 };

enum Likeness { UNLIKE, MENTIONS, RENAMED, OTHER_CASE, EXACT };

/* What courses call the allocator that is to be marked, and those that they hand out. */
static const char USUAL[] = ALLOCATOR_OPEN_FILE " mm.c allocator.c explicit.c";
static const char GIVEN[] =
    "*lab/subject/* *lab/compile/* *lab/trace/* *gnu/gnu.c *heapmgr?/heapmgr?.c *mm-naive.c "
    "*mm-textbook.c *mm-baseline.c *libc_allocator.c";
static const char STAGES[] = "*heapmgr[1-5]* *heapmgrbase*";

struct Wanted {
    const char *name;
    bool isAny; /* so any allocator will do */
    bool hasStages;
};

/* A renamed file is one such as "heapmgr4 (1).c", "ada_heapmgr4.c" or "heapmgr4.c.txt". */
static enum Likeness likenessOfName(const char *name, const char *wanted)
{
    const char *stem = String_trimmed(wanted, strcspn(wanted, "."));
    const char *at = strcasestr(name, stem);
    if (at == NULL || isdigit((unsigned char)at[strlen(stem)]) ||
        String_matches(name, "*.[hHodai] *.sw? *~"))
        return UNLIKE;
    if (strlen(name) == strlen(wanted) && String_endsWith(name, wanted))
        return String_equals(name, wanted) ? EXACT : OTHER_CASE;
    return String_matches(name, "*.[cC] *.[cC].txt") ? RENAMED
           : strchr(name, '.') != NULL               ? MENTIONS
                                                     : UNLIKE;
}

static enum Likeness likenessOf(const struct Handed *file, const struct Wanted *wanted)
{
    const char *name = Path_name(file->relative);
    const char *older = Interface_olderName(wanted->name);
    if (file->flaw != NULL)
        return UNLIKE;
    if (!wanted->isAny)
        return older != NULL && likenessOfName(name, older) >= RENAMED &&
                       Shape_ofFile(Handed_path(file)).includesChunks &&
                       !String_matches(file->relative, GIVEN)
                   ? RENAMED
                   : likenessOfName(name, wanted->name);
    name = String_lower(name);
    if (!String_matches(name, "*.c *.c.txt") || String_matches(file->relative, GIVEN) ||
        (wanted->hasStages && String_matches(name, STAGES)))
        return UNLIKE;
    bool isAllocator = Shape_ofFile(Handed_path(file)).definesMalloc;
    return String_matches(name, USUAL) ? (isAllocator ? EXACT : RENAMED)
           : isAllocator               ? RENAMED
                                       : UNLIKE;
}

static bool isStarter(const struct Handed *file, const struct Wanted *wanted)
{
    return Shape_isStarter(Handed_path(file), wanted->name);
}

static long depthOf(const char *path)
{
    long depth = 0;
    for (; (path = strchr(path, '/')) != NULL; path++)
        depth++;
    return depth;
}

/* More than 0 if `a` is the better, and 0 if there is no telling. */
static long compare(const struct Handed *a, const struct Handed *b, const struct Wanted *wanted)
{
    bool areApart = !String_equals(a->root, b->root); /* in different archives, or one in none */
    long packed = (long)(a->packed - b->packed);
    const long reasons[] = {
        isStarter(b, wanted) - isStarter(a, wanted),
        (a->attempt > b->attempt) - (a->attempt < b->attempt),
        areApart && labs(packed) > SAME_MOMENT_SECONDS ? packed : 0,
        areApart ? (long)(a->modified - b->modified) : 0,
        (likenessOf(a, wanted) > RENAMED) - (likenessOf(b, wanted) > RENAMED),
        areApart ? 0 : depthOf(b->relative) - depthOf(a->relative),
        (long)likenessOf(a, wanted) - (long)likenessOf(b, wanted),
    };
    for (size_t i = 0; i < COUNT_OF(reasons); i++)
        if (reasons[i] != 0)
            return reasons[i];
    return 0;
}

/* Whatever cannot be read may hold the file, or a later attempt at it. */
static const char *doubtAbout(const struct Submission *submission, const struct Choice *choice,
                              const struct Wanted *wanted)
{
    const struct Handed *best = choice->isStarter ? NULL : choice->file;
    for (const struct Handed *file = submission->files;
         file < submission->files + submission->count; file++) {
        bool isOtherSource = String_endsWith(file->shown, ".c") &&
                             !String_endsWith(file->shown, wanted->name) && !wanted->isAny;
        if (file->flaw != NULL && !isOtherSource && (best == NULL || file->attempt > best->attempt))
            return String_format("%s %s", file->shown, file->flaw);
        if (choice->file == NULL && likenessOf(file, wanted) == MENTIONS)
            return String_format("%s is missing, but there is \"%s\"",
                                 wanted->isAny ? "the allocator" : wanted->name, file->shown);
    }
    return NULL;
}

/* Times are compared only between archives, so each folder or archive first puts forward its own
 * best. Otherwise a newer copy in a subfolder could win by way of an archive. */
static const struct Handed *bestOf(const struct Submission *submission, const struct Wanted *wanted)
{
    const struct Handed *files = submission->files;
    const struct Handed *best = NULL;
    struct Table leaders = {0}; /* for each root, an index plus 1 */
    for (size_t i = 0; i < submission->count; i++) {
        size_t *leader = Table_at(&leaders, files[i].root);
        if (likenessOf(&files[i], wanted) >= RENAMED &&
            (*leader == 0 || compare(&files[i], &files[*leader - 1], wanted) > 0))
            *leader = i + 1;
    }
    for (size_t i = 0; i < submission->count; i++)
        if (*Table_at(&leaders, files[i].root) == i + 1 &&
            (best == NULL || compare(&files[i], best, wanted) > 0))
            best = &files[i];
    Table_free(&leaders);
    return best;
}

static struct Choice choose(struct Submission *submission, const struct Wanted *wanted)
{
    const struct Handed *end = submission->files + submission->count;
    const struct Handed *best = bestOf(submission, wanted);
    const struct Handed *other = NULL;
    size_t others = 0;
    for (const struct Handed *file = submission->files; best != NULL && file < end; file++) {
        if (likenessOf(file, wanted) < RENAMED || Handed_hash(file) == Handed_hash(best) ||
            isStarter(file, wanted))
            continue;
        if (compare(file, best, wanted) == 0)
            return (struct Choice){.doubt =
                                       String_format("%s is ambiguous: \"%s\" and \"%s\" differ",
                                                     wanted->isAny ? "the allocator" : wanted->name,
                                                     best->shown, file->shown)};
        other = others++ == 0 ? file : other;
    }
    if (other != NULL)
        Text_add(&submission->notes, "\"%s\" is used, and not \"%s\", which differs%s\n",
                 best->shown, other->shown,
                 others > 1 ? String_format(", nor %zu more", others - 1) : "");
    struct Choice choice = {best, best != NULL && isStarter(best, wanted), NULL};
    choice.doubt = doubtAbout(submission, &choice, wanted);
    return choice.doubt != NULL ? (struct Choice){.doubt = choice.doubt} : choice;
}

struct Choice Choice_make(struct Submission *submission, const char *wanted)
{
    return choose(submission, &(struct Wanted){.name = wanted});
}

struct Choice Choice_makeOpen(struct Submission *submission, bool hasStages)
{
    return choose(submission, &(struct Wanted){ALLOCATOR_OPEN_FILE, true, hasStages});
}
