#include "course/handin/choice.h"

#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"
#include "compile/courses/fit.h"
#include "compile/courses/shipped.h"
#include "compile/shape.h"
#include "course/rubric/rubric.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* Copying a folder gives all that is in it about the same time. */
enum { SAME_MOMENT_SECONDS = 60 };

enum Likeness { UNLIKE, MENTIONS, RENAMED, COPY, OTHER_CASE, EXACT };

static const char STAGES[] = "*heapmgr[1-5]* *heapmgrbase*";

struct Wanted {
    const char *name;
    bool isAny; /* so any allocator will do */
    bool hasStages;
    const struct Course *course; /* or NULL for any that is shipped */
};

/* The rubric's course, or else all that are shipped. */
static struct Courses coursesOf(const struct Wanted *wanted)
{
    return wanted->course != NULL ? (struct Courses){(const struct Course **)&wanted->course, 1}
                                  : *Shipped_all();
}

/* Whether a course gives that name to the allocator that is to be marked. */
static bool isUsual(const char *name, const struct Wanted *wanted)
{
    struct Courses courses = coursesOf(wanted);
    for (size_t i = 0; i < courses.count; i++)
        if (List_has(&courses.items[i]->files, name))
            return true;
    return false;
}

static bool isGiven(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    struct Courses courses = coursesOf(wanted);
    for (size_t i = 0; wanted->isAny && i < courses.count; i++)
        if (List_has(&courses.items[i]->given, Path_name(file->relative)))
            return true;
    return Submission_isFromKit(file->relative) || String_matches(file->relative, "*courses/*");
}

/* A copy is named as "heapmgr4 (1).c" or "heapmgr4.c.txt" is, and a renamed file as
 * "ada_heapmgr4.c" or "heapmgr_4.c". */
static enum Likeness likenessOfName(const char *name, const char *wanted)
{
    const char *stem = String_trimmed(wanted, strcspn(wanted, "."));
    const char *at = strcasestr(name, stem);
    bool isSource = String_matches(name, "*.[cC] *.[cC].txt");
    if (at == NULL && isSource && String_equals(Unicode_key(name), Unicode_key(wanted)))
        return RENAMED;
    if (at == NULL || isdigit((unsigned char)at[strlen(stem)]) ||
        String_matches(name, "*.[hHodai] *.sw? *~"))
        return UNLIKE;
    if (strlen(name) == strlen(wanted) && at == name && isSource)
        return String_equals(name, wanted) ? EXACT : OTHER_CASE;
    const char *after = at + strlen(stem);
    return !isSource ? (strchr(name, '.') != NULL ? MENTIONS : UNLIKE)
           : at == name && after[strspn(after, " -()0123456789")] == '.' ? COPY
                                                                         : RENAMED;
}

/* Whether it defines what is wanted, whatever its name. */
static bool fitsInside(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    if (!String_startsWith(wanted->name, "checker"))
        return Shipped_definesMalloc(SubmittedFile_path(file), wanted->course);
    struct Shape shape = Shape_ofFile(SubmittedFile_path(file));
    return List_has(&shape.functions, "Checker_isValid");
}

static enum Likeness likenessOf(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    const char *name = Path_name(file->relative);
    const char *older =
        Course_otherName(wanted->course != NULL ? wanted->course : Shipped_own(), wanted->name);
    if (file->flaw != NULL)
        return UNLIKE;
    if (!wanted->isAny)
        return older != NULL && likenessOfName(name, older) >= RENAMED &&
                       Shape_ofFile(SubmittedFile_path(file)).includesChunks &&
                       !isGiven(file, wanted)
                   ? RENAMED
                   : likenessOfName(name, wanted->name);
    name = String_lower(name);
    if (!String_matches(name, "*.c *.c.txt") || isGiven(file, wanted) ||
        (wanted->hasStages && String_matches(name, STAGES)))
        return UNLIKE;
    bool isAllocator = fitsInside(file, wanted);
    return isUsual(name, wanted) ? (isAllocator ? EXACT : RENAMED) : isAllocator ? RENAMED : UNLIKE;
}

static bool isStarter(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    return Shape_isStarter(SubmittedFile_path(file), Rubric_starter(wanted->name, wanted->course));
}

static long depthOf(const char *path)
{
    long depth = 0;
    for (; (path = strchr(path, '/')) != NULL; path++)
        depth++;
    return depth;
}

static long sign(long number)
{
    return (number > 0) - (number < 0);
}

static long ifLong(time_t gap)
{
    return labs((long)gap) > SAME_MOMENT_SECONDS ? (long)gap : 0;
}

/* `lead` is more than 0 if `a` is the better, and 0 if there is no telling. */
struct Comparison {
    long lead;
    bool isClose; /* another sign speaks for the other file */
};

static struct Comparison compare(const struct SubmittedFile *a, const struct SubmittedFile *b,
                                 const struct Wanted *wanted)
{
    enum { CERTAIN = 2, TELLING = 6 };                /* how many of the reasons are so */
    bool areApart = !String_equals(a->root, b->root); /* in different archives, or one in none */
    bool areUnordered = areApart && a->attempt == b->attempt;
    enum Likeness likenesses[] = {likenessOf(a, wanted), likenessOf(b, wanted)};
    enum Likeness poor = areApart || a->isAlone ? RENAMED : COPY;
    long named = (likenesses[0] > poor) - (likenesses[1] > poor);
    const long reasons[] = {
        isStarter(b, wanted) - isStarter(a, wanted),
        (likenesses[0] > RENAMED || fitsInside(a, wanted)) -
            (likenesses[1] > RENAMED || fitsInside(b, wanted)),
        a->isAlone ? named : 0,
        (a->attempt > b->attempt) - (a->attempt < b->attempt),
        areUnordered ? ifLong(a->packed - b->packed) : 0,
        areUnordered ? ifLong(a->modified - b->modified) : 0,
        named,
        areUnordered ? (long)(a->modified - b->modified) : 0,
        areApart ? 0 : depthOf(b->relative) - depthOf(a->relative),
        (long)likenesses[0] - (long)likenesses[1],
    };
    size_t first = 0;
    while (first + 1 < COUNT_OF(reasons) && reasons[first] == 0)
        first++;
    struct Comparison result = {reasons[first], false};
    for (size_t i = first; first >= CERTAIN && i <= TELLING; i++)
        result.isClose |= sign(reasons[i]) == -sign(result.lead) && result.lead != 0;
    return result;
}

/* Such as "heapmgr.c", which might be either stage. */
static bool isStray(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    const char *name = String_lower(Path_name(file->relative));
    return !wanted->isAny && file->flaw == NULL && Submission_isOwnSource(name) &&
           !String_matches(Unicode_key(name), "*heapmgr[1-5]* *checker[1-5]* *base*") &&
           !isUsual(name, wanted) && !isGiven(file, wanted) && fitsInside(file, wanted) &&
           Shape_ofFile(SubmittedFile_path(file)).includesChunks;
}

/* Whatever cannot be read may hold the file, or a later attempt at it. */
static const char *doubtAbout(const struct Submission *submission, const struct Choice *choice,
                              const struct Wanted *wanted)
{
    const struct SubmittedFile *best = choice->isStarter ? NULL : choice->file;
    for (const struct SubmittedFile *file = submission->files;
         file < submission->files + submission->count; file++) {
        bool isOtherSource = String_endsWith(file->shown, ".c") &&
                             !String_endsWith(file->shown, wanted->name) && !wanted->isAny;
        if (file->flaw != NULL && !isOtherSource && (best == NULL || file->attempt > best->attempt))
            return String_format("%s %s", file->shown, file->flaw);
        if (choice->file == NULL && (likenessOf(file, wanted) == MENTIONS || isStray(file, wanted)))
            return String_format("%s is missing, but there is \"%s\"",
                                 wanted->isAny ? "the allocator" : wanted->name, file->shown);
    }
    return NULL;
}

/* A file with a function named like malloc may be sound work for another course. */
static const char *doubtOfInterface(const struct Submission *submission,
                                    const struct Wanted *wanted)
{
    for (const struct SubmittedFile *file = submission->files;
         file < submission->files + submission->count; file++) {
        if (file->flaw != NULL || !String_endsWith(file->relative, ".c") || isGiven(file, wanted) ||
            fitsInside(file, wanted))
            continue;
        struct Shape shape = Shape_ofFile(SubmittedFile_path(file));
        for (size_t i = 0; i < shape.functions.count; i++)
            if (strcasestr(shape.functions.items[i], "alloc") != NULL)
                return Fit_describeUnknown(file->shown, &shape.functions, wanted->course);
    }
    return NULL;
}

/* Times are compared only between archives, so each folder or archive first puts forward its own
 * best. Otherwise a newer copy in a subfolder could win by way of an archive. */
static const struct SubmittedFile *bestOf(const struct Submission *submission,
                                          const struct Wanted *wanted)
{
    const struct SubmittedFile *files = submission->files;
    const struct SubmittedFile *best = NULL;
    struct Table leaders = {0}; /* for each root, an index plus 1 */
    for (size_t i = 0; i < submission->count; i++) {
        size_t *leader = Table_at(&leaders, files[i].root);
        if (likenessOf(&files[i], wanted) >= RENAMED &&
            (*leader == 0 || compare(&files[i], &files[*leader - 1], wanted).lead > 0))
            *leader = i + 1;
    }
    for (size_t i = 0; i < submission->count; i++)
        if (*Table_at(&leaders, files[i].root) == i + 1 &&
            (best == NULL || compare(&files[i], best, wanted).lead > 0))
            best = &files[i];
    Table_free(&leaders);
    return best;
}

static struct Choice choose(struct Submission *submission, const struct Wanted *wanted)
{
    const struct SubmittedFile *end = submission->files + submission->count;
    const struct SubmittedFile *best = bestOf(submission, wanted);
    const struct SubmittedFile *other = NULL;
    size_t others = 0;
    for (const struct SubmittedFile *file = submission->files; best != NULL && file < end; file++) {
        if (likenessOf(file, wanted) < RENAMED ||
            SubmittedFile_hash(file) == SubmittedFile_hash(best) || isStarter(file, wanted))
            continue;
        struct Comparison comparison = compare(file, best, wanted);
        if (comparison.lead == 0)
            return (struct Choice){.doubt =
                                       String_format("%s is ambiguous: \"%s\" and \"%s\" differ",
                                                     wanted->isAny ? "the allocator" : wanted->name,
                                                     best->shown, file->shown)};
        if (comparison.isClose)
            List_add(&submission->flags,
                     String_format("\"%s\" was marked, but \"%s\" may be the one that was meant",
                                   best->shown, file->shown));
        other = others++ == 0 ? file : other;
    }
    if (other != NULL)
        Text_add(&submission->notes, "\"%s\" is used, and not \"%s\", which differs%s\n",
                 best->shown, other->shown,
                 others > 1 ? String_format(", nor %zu more", others - 1) : "");
    struct Choice choice = {best, best != NULL && isStarter(best, wanted), NULL};
    choice.doubt = doubtAbout(submission, &choice, wanted);
    if (choice.doubt == NULL && best == NULL && wanted->isAny && !wanted->hasStages)
        choice.doubt = doubtOfInterface(submission, wanted);
    return choice.doubt != NULL ? (struct Choice){.doubt = choice.doubt} : choice;
}

struct Choice Choice_make(struct Submission *submission, const char *wanted,
                          const struct Course *course)
{
    return choose(submission, &(struct Wanted){.name = wanted, .course = course});
}

struct Choice Choice_makeOpen(struct Submission *submission, bool hasStages,
                              const struct Course *course)
{
    return choose(submission, &(struct Wanted){ALLOCATOR_OPEN_FILE, true, hasStages, course});
}
