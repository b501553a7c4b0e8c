#include "course/handin/choice.h"

#include "base/path.h"
#include "base/table.h"
#include "base/unicode.h"
#include "compile/courses/fit.h"
#include "compile/courses/shipped.h"
#include "compile/shape.h"
#include "course/rubric/rubric.h"

#include <ctype.h>
#include <stdint.h>
#include <string.h>

/* Copying a folder gives all that is in it about the same time. */
enum { SAME_MOMENT_SECONDS = 60 };

/* How much a file looks like the one that is wanted, from least to most. The examples are for
 * "heapmgr4.c". A file must be at least RENAMED to be a candidate. */
enum Likeness {
    UNLIKE,
    MENTIONS,   /* heapmgr4.pdf */
    RENAMED,    /* ada_heapmgr4.c, heapmgr_4.c */
    COPY,       /* heapmgr4 (1).c, heapmgr4.c.txt */
    OTHER_CASE, /* HeapMgr4.c */
    EXACT
};

static const char STAGE_FILE_NAMES[] = "*heapmgr[1-5]* *heapmgrbase*";

struct Wanted {
    const char *name;
    bool takesAnyName; /* any file that is an allocator will do */
    bool skipsStageFiles;
    const struct Course *course; /* or NULL for any that is shipped */
};

static const char *describeWanted(const struct Wanted *wanted)
{
    return wanted->takesAnyName ? "the allocator" : wanted->name;
}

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

/* Whether the course or the kit supplied the file, so that it is not the student's work. */
static bool isGiven(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    struct Courses courses = coursesOf(wanted);
    if (wanted->takesAnyName) {
        for (size_t i = 0; i < courses.count; i++)
            if (List_has(&courses.items[i]->given, Path_name(file->relative)))
                return true;
    }
    return Submission_isFromKit(file->relative) || String_matches(file->relative, "*courses/*");
}

static enum Likeness likenessOfName(const char *name, const char *wanted)
{
    const char *stem = String_trimmed(wanted, strcspn(wanted, "."));
    const char *stemInName = strcasestr(name, stem);
    bool isSource = String_matches(name, "*.[cC] *.[cC].txt");
    if (stemInName == NULL) {
        bool hasSameLetters = String_equals(Unicode_key(name), Unicode_key(wanted));
        return isSource && hasSameLetters ? RENAMED : UNLIKE;
    }

    const char *afterStem = stemInName + strlen(stem);
    bool hasOtherNumber = isdigit((unsigned char)*afterStem);
    bool isHeaderOrByProduct = String_matches(name, "*.[hHodai] *.sw? *~");
    if (hasOtherNumber || isHeaderOrByProduct)
        return UNLIKE;
    if (!isSource)
        return strchr(name, '.') != NULL ? MENTIONS : UNLIKE;
    if (stemInName != name)
        return RENAMED;
    if (strlen(name) == strlen(wanted))
        return String_equals(name, wanted) ? EXACT : OTHER_CASE;
    const char *afterCopyNumber = afterStem + strspn(afterStem, " -()0123456789");
    return *afterCopyNumber == '.' ? COPY : RENAMED;
}

/* Whether it defines what is wanted, whatever its name. */
static bool definesWanted(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    if (!String_startsWith(wanted->name, "checker"))
        return Shipped_definesMalloc(SubmittedFile_path(file), wanted->course);
    struct Shape shape = Shape_ofFile(SubmittedFile_path(file));
    return List_has(&shape.functions, "Checker_isValid");
}

/* The course may have a name of its own for the file, which counts if the file uses our chunks. */
static enum Likeness likenessToNamedFile(const struct SubmittedFile *file,
                                         const struct Wanted *wanted)
{
    const char *name = Path_name(file->relative);
    const struct Course *course = wanted->course != NULL ? wanted->course : Shipped_own();
    const char *otherName = Course_otherName(course, wanted->name);
    if (otherName != NULL && likenessOfName(name, otherName) >= RENAMED &&
        Shape_ofFile(SubmittedFile_path(file)).includesChunks && !isGiven(file, wanted))
        return RENAMED;
    return likenessOfName(name, wanted->name);
}

static enum Likeness likenessToAnyAllocator(const struct SubmittedFile *file,
                                            const struct Wanted *wanted)
{
    const char *name = String_lower(Path_name(file->relative));
    if (!String_matches(name, "*.c *.c.txt") || isGiven(file, wanted))
        return UNLIKE;
    if (wanted->skipsStageFiles && String_matches(name, STAGE_FILE_NAMES))
        return UNLIKE;
    bool isAllocator = definesWanted(file, wanted);
    bool hasUsualName = isUsual(name, wanted);
    if (isAllocator && hasUsualName)
        return EXACT;
    return isAllocator || hasUsualName ? RENAMED : UNLIKE;
}

static enum Likeness likenessOf(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    if (file->flaw != NULL)
        return UNLIKE;
    if (wanted->takesAnyName)
        return likenessToAnyAllocator(file, wanted);
    return likenessToNamedFile(file, wanted);
}

static bool isCandidate(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    return likenessOf(file, wanted) >= RENAMED;
}

static bool isStarter(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    return Shape_isStarter(SubmittedFile_path(file), Rubric_starter(wanted->name, wanted->course));
}

/* Two candidates for one file. Each rule below says which of them it prefers, if either. */
struct Pair {
    const struct SubmittedFile *a;
    const struct SubmittedFile *b;
    const struct Wanted *wanted;
    enum Likeness likenessOfA;
    enum Likeness likenessOfB;
    bool areApart;     /* they are in different archives, or only one is in an archive */
    bool areUnordered; /* they are apart, and the course system does not say which came later */
};

enum Winner { NEITHER, FILE_A, FILE_B };

static enum Winner whicheverIsTrue(bool ofA, bool ofB)
{
    if (ofA == ofB)
        return NEITHER;
    return ofA ? FILE_A : FILE_B;
}

static enum Winner whicheverIsGreater(intmax_t ofA, intmax_t ofB)
{
    return whicheverIsTrue(ofA > ofB, ofB > ofA);
}

static enum Winner whicheverIsClearlyLater(time_t ofA, time_t ofB)
{
    return whicheverIsTrue(ofA - ofB > SAME_MOMENT_SECONDS, ofB - ofA > SAME_MOMENT_SECONDS);
}

static enum Winner preferEdited(const struct Pair *pair)
{
    return whicheverIsTrue(!isStarter(pair->a, pair->wanted), !isStarter(pair->b, pair->wanted));
}

/* A file with another name must show by its contents that it is what is wanted. */
static enum Winner preferPlausible(const struct Pair *pair)
{
    return whicheverIsTrue(pair->likenessOfA > RENAMED || definesWanted(pair->a, pair->wanted),
                           pair->likenessOfB > RENAMED || definesWanted(pair->b, pair->wanted));
}

/* A browser or a course system may put a copy's number on an upload, so that does not count against
 * the file. Within one folder, the number means that the student made a copy. */
static enum Winner preferProperName(const struct Pair *pair)
{
    enum Likeness leastProper = pair->areApart || pair->a->isAlone ? COPY : OTHER_CASE;
    return whicheverIsTrue(pair->likenessOfA >= leastProper, pair->likenessOfB >= leastProper);
}

/* Where each file has its own attempt number, a later file may be a part of the same hand-in. The
 * name then tells more than the number does. */
static enum Winner preferProperNameAmongSingleUploads(const struct Pair *pair)
{
    return pair->a->isAlone ? preferProperName(pair) : NEITHER;
}

static enum Winner preferLaterAttempt(const struct Pair *pair)
{
    return whicheverIsTrue(pair->a->attempt > pair->b->attempt,
                           pair->b->attempt > pair->a->attempt);
}

static enum Winner preferClearlyLaterArchive(const struct Pair *pair)
{
    return pair->areUnordered ? whicheverIsClearlyLater(pair->a->packed, pair->b->packed) : NEITHER;
}

static enum Winner preferClearlyLaterEdit(const struct Pair *pair)
{
    if (!pair->areUnordered)
        return NEITHER;
    return whicheverIsClearlyLater(pair->a->modified, pair->b->modified);
}

static enum Winner preferLaterEdit(const struct Pair *pair)
{
    return pair->areUnordered ? whicheverIsGreater(pair->a->modified, pair->b->modified) : NEITHER;
}

static long depthOf(const char *path)
{
    long depth = 0;
    for (const char *c = path; *c != '\0'; c++)
        if (*c == '/')
            depth++;
    return depth;
}

static enum Winner preferShallower(const struct Pair *pair)
{
    if (pair->areApart)
        return NEITHER;
    long depthOfA = depthOf(pair->a->relative);
    long depthOfB = depthOf(pair->b->relative);
    return whicheverIsTrue(depthOfA < depthOfB, depthOfB < depthOfA);
}

static enum Winner preferCloserName(const struct Pair *pair)
{
    return whicheverIsGreater(pair->likenessOfA, pair->likenessOfB);
}

/* These rules leave no doubt. */
static enum Winner winnerByContents(const struct Pair *pair)
{
    enum Winner winner = preferEdited(pair);
    if (winner != NEITHER)
        return winner;
    return preferPlausible(pair);
}

typedef enum Winner Preference(const struct Pair *pair);

/* These rules only suggest what the student meant. */
static enum Winner winnerByNameAndTime(const struct Pair *pair)
{
    static Preference *const strongestFirst[] = {
        preferProperNameAmongSingleUploads,
        preferLaterAttempt,
        preferClearlyLaterArchive,
        preferClearlyLaterEdit,
        preferProperName,
        preferLaterEdit,
        preferShallower,
        preferCloserName,
    };
    for (size_t i = 0; i < COUNT_OF(strongestFirst); i++) {
        enum Winner winner = strongestFirst[i](pair);
        if (winner != NEITHER)
            return winner;
    }
    return NEITHER;
}

/* Whether a rule that was outranked prefers the loser, and is strong enough to tell a person. */
static bool hasCaseFor(const struct Pair *pair, enum Winner loser)
{
    return preferLaterAttempt(pair) == loser || preferClearlyLaterArchive(pair) == loser ||
           preferClearlyLaterEdit(pair) == loser || preferProperName(pair) == loser;
}

struct Comparison {
    enum Winner winner;
    bool isClose; /* the student may have meant the other file */
};

static struct Comparison compare(const struct SubmittedFile *a, const struct SubmittedFile *b,
                                 const struct Wanted *wanted)
{
    bool areApart = !String_equals(a->root, b->root);
    const struct Pair pair = {.a = a,
                              .b = b,
                              .wanted = wanted,
                              .likenessOfA = likenessOf(a, wanted),
                              .likenessOfB = likenessOf(b, wanted),
                              .areApart = areApart,
                              .areUnordered = areApart && a->attempt == b->attempt};
    enum Winner winner = winnerByContents(&pair);
    if (winner != NEITHER)
        return (struct Comparison){.winner = winner};
    winner = winnerByNameAndTime(&pair);
    if (winner == NEITHER)
        return (struct Comparison){.winner = NEITHER};
    enum Winner loser = winner == FILE_A ? FILE_B : FILE_A;
    return (struct Comparison){.winner = winner, .isClose = hasCaseFor(&pair, loser)};
}

static bool isBetter(const struct SubmittedFile *a, const struct SubmittedFile *b,
                     const struct Wanted *wanted)
{
    return compare(a, b, wanted).winner == FILE_A;
}

/* Whether the file has the right contents, but a name such as "heapmgr.c" that gives no stage. */
static bool isForUnknownStage(const struct SubmittedFile *file, const struct Wanted *wanted)
{
    const char *name = String_lower(Path_name(file->relative));
    return !wanted->takesAnyName && file->flaw == NULL && Submission_isOwnSource(name) &&
           !String_matches(Unicode_key(name), "*heapmgr[1-5]* *checker[1-5]* *base*") &&
           !isUsual(name, wanted) && !isGiven(file, wanted) && definesWanted(file, wanted) &&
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
                             !String_endsWith(file->shown, wanted->name) && !wanted->takesAnyName;
        if (file->flaw != NULL && !isOtherSource && (best == NULL || file->attempt > best->attempt))
            return String_format("%s %s", file->shown, file->flaw);
        if (choice->file == NULL &&
            (likenessOf(file, wanted) == MENTIONS || isForUnknownStage(file, wanted)))
            return String_format("%s is missing, but there is \"%s\"", describeWanted(wanted),
                                 file->shown);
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
            definesWanted(file, wanted))
            continue;
        struct Shape shape = Shape_ofFile(SubmittedFile_path(file));
        if (Fit_mayBeAllocator(&shape.functions))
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
    struct Table leaders = {0}; /* for each root, its best file's index plus 1; or 0 for none */
    for (size_t i = 0; i < submission->count; i++) {
        size_t *leader = Table_at(&leaders, files[i].root);
        if (isCandidate(&files[i], wanted) &&
            (*leader == 0 || isBetter(&files[i], &files[*leader - 1], wanted)))
            *leader = i + 1;
    }
    for (size_t i = 0; i < submission->count; i++)
        if (*Table_at(&leaders, files[i].root) == i + 1 &&
            (best == NULL || isBetter(&files[i], best, wanted)))
            best = &files[i];
    Table_free(&leaders);
    return best;
}

/* Notes the candidates that differ from the best, and flags those that came close. Returns a doubt
 * if one of them is as good as the best, and otherwise NULL. */
static const char *reviewRivals(struct Submission *submission, const struct SubmittedFile *best,
                                const struct Wanted *wanted)
{
    const struct SubmittedFile *firstRival = NULL;
    size_t rivals = 0;
    for (size_t i = 0; i < submission->count; i++) {
        const struct SubmittedFile *file = &submission->files[i];
        if (!isCandidate(file, wanted) || SubmittedFile_hash(file) == SubmittedFile_hash(best) ||
            isStarter(file, wanted))
            continue;
        struct Comparison comparison = compare(file, best, wanted);
        if (comparison.winner == NEITHER)
            return String_format("%s is ambiguous: \"%s\" and \"%s\" differ",
                                 describeWanted(wanted), best->shown, file->shown);
        if (comparison.isClose)
            List_add(&submission->flags,
                     String_format("\"%s\" was marked, but \"%s\" may be the one that was meant",
                                   best->shown, file->shown));
        if (firstRival == NULL)
            firstRival = file;
        rivals++;
    }
    if (firstRival != NULL)
        Text_add(&submission->notes, "\"%s\" is used, and not \"%s\", which differs%s\n",
                 best->shown, firstRival->shown,
                 rivals > 1 ? String_format(", nor %zu more", rivals - 1) : "");
    return NULL;
}

static struct Choice choose(struct Submission *submission, const struct Wanted *wanted)
{
    const struct SubmittedFile *best = bestOf(submission, wanted);
    struct Choice choice = {.file = best, .isStarter = best != NULL && isStarter(best, wanted)};
    const char *doubt = best != NULL ? reviewRivals(submission, best, wanted) : NULL;
    if (doubt == NULL)
        doubt = doubtAbout(submission, &choice, wanted);
    if (doubt == NULL && best == NULL && wanted->takesAnyName && !wanted->skipsStageFiles)
        doubt = doubtOfInterface(submission, wanted);
    return doubt != NULL ? (struct Choice){.doubt = doubt} : choice;
}

struct Choice Choice_make(struct Submission *submission, const char *wanted,
                          const struct Course *course)
{
    return choose(submission, &(struct Wanted){.name = wanted, .course = course});
}

struct Choice Choice_makeOpen(struct Submission *submission, enum StageFiles stageFiles,
                              const struct Course *course)
{
    const struct Wanted wanted = {.name = ALLOCATOR_OPEN_FILE,
                                  .takesAnyName = true,
                                  .skipsStageFiles = stageFiles == STAGES_SKIPPED,
                                  .course = course};
    return choose(submission, &wanted);
}
