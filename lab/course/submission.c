#include "course/submission.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "course/tar.h"

#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_ENTRIES = 20000, MAX_DEPTH = 12, MAX_COMPARED_BYTES = 1 << 22 };

static size_t depthOf(const char *relative)
{
    size_t depth = 0;
    for (; (relative = strchr(relative, '/')) != NULL; relative++)
        depth++;
    return depth;
}

/* Breadth first. Hidden files and what macOS adds to a zip are not the student's work. */
static void listFiles(struct Submission *submission)
{
    struct List folders = {0};
    List_add(&folders, ".");
    for (size_t f = 0; f < folders.count && folders.count + submission->files.count < MAX_ENTRIES;
         f++) {
        struct List names = Path_list(Path_join(submission->root, folders.items[f]));
        for (size_t i = 0; i < names.count; i++) {
            const char *relative = Path_join(folders.items[f], names.items[i]);
            struct stat status;
            if (names.items[i][0] == '.' || String_equals(names.items[i], "__MACOSX") ||
                lstat(Path_join(submission->root, relative), &status) != 0)
                continue;
            if (!S_ISDIR(status.st_mode))
                List_add(&submission->files, relative);
            else if (depthOf(relative) < MAX_DEPTH)
                List_add(&folders, relative);
        }
        List_free(&names);
    }
    List_free(&folders);
}

/* Why a file cannot be used, or NULL. */
static const char *flawOf(const struct Submission *submission, const char *relative)
{
    const char *path = Path_resolve(Path_join(submission->root, relative));
    if (path == NULL || !Path_isWithin(path, submission->root))
        return "is a link that leads out of the submission";
    if (!Path_isFile(path))
        return "is not a plain file";
    return access(path, R_OK) == 0 ? NULL : "cannot be read";
}

static struct Submission openArchive(const char *path)
{
    struct Submission submission = {.root = Scratch_folder()};
    const char *flaw = Tar_unpack(path, submission.root);
    if (flaw != NULL)
        Text_add(&submission.notes, "%s: %s\n", Escape_line(Path_name(path)), flaw);
    listFiles(&submission);
    return submission;
}

struct Submission Submission_open(const char *path)
{
    if (!Path_isFolder(path))
        return openArchive(path);
    struct Submission submission = {.root = Path_resolve(path)};
    listFiles(&submission);

    const char *archive = NULL;
    for (size_t i = 0; i < submission.files.count; i++) {
        const char *file = submission.files.items[i];
        bool isArchive = String_endsWith(file, ".tar") && flawOf(&submission, file) == NULL;
        if (String_endsWith(file, ".c") || (isArchive && archive != NULL))
            return submission;
        archive = isArchive ? file : archive;
    }
    return archive != NULL ? openArchive(Path_join(submission.root, archive)) : submission;
}

static uint64_t hashFile(const struct Submission *submission, const char *relative, uint64_t hash)
{
    const char *path = Path_join(submission->root, relative);
    struct stat status;
    if (flawOf(submission, relative) != NULL || stat(path, &status) != 0 ||
        status.st_size > MAX_COMPARED_BYTES)
        return hash;
    struct Text text = {0};
    File_read(path, &text);
    hash = Text_hash(&text, hash);
    Text_free(&text);
    return hash;
}

uint64_t Submission_fingerprint(const struct Submission *submission, uint64_t start)
{
    struct Text names = {0};
    for (size_t i = 0; i < submission->files.count; i++) {
        Text_add(&names, "%s\n", submission->files.items[i]);
        start = hashFile(submission, submission->files.items[i], start);
    }
    start = Text_hash(&names, start);
    Text_free(&names);
    return start;
}

static void explainAbsence(const struct Submission *submission, const char *wanted,
                           struct Text *why)
{
    enum { MAX_HINTS = 3 };
    const char *stem = String_format("%.*s", (int)strcspn(wanted, "."), wanted);
    Text_add(why, "%s is missing", wanted);
    for (size_t i = 0, hints = 0; i < submission->files.count && hints < MAX_HINTS; i++) {
        const char *name = Path_name(submission->files.items[i]);
        bool isPacked = String_endsWith(name, ".zip") || String_endsWith(name, "gz");
        if (isPacked || (strcasestr(name, stem) != NULL && !String_endsWith(name, ".h")))
            Text_add(why, "%s \"%s\"%s", hints++ == 0 ? "; there is" : ", and",
                     Escape_line(submission->files.items[i]),
                     isPacked ? ", which must be unpacked first" : "");
    }
}

/* Lower is better: the shallowest, and there the one spelled exactly. */
static size_t rankOf(const char *relative, const char *wanted)
{
    return 2 * depthOf(relative) + !String_equals(Path_name(relative), wanted);
}

const char *Submission_find(struct Submission *submission, const char *wanted, struct Text *why)
{
    struct List found = {0};
    const char *best = NULL;
    for (size_t i = 0; i < submission->files.count; i++) {
        const char *file = submission->files.items[i];
        if (strcasecmp(Path_name(file), wanted) != 0)
            continue;
        List_add(&found, file);
        if (best == NULL || rankOf(file, wanted) < rankOf(best, wanted))
            best = file;
    }
    if (best == NULL) {
        explainAbsence(submission, wanted, why);
        return NULL;
    }
    if (flawOf(submission, best) != NULL) {
        Text_add(why, "%s %s", Escape_line(best), flawOf(submission, best));
        return NULL;
    }
    for (size_t i = 0; i < found.count; i++) {
        const char *other = found.items[i];
        if (hashFile(submission, other, 0) == hashFile(submission, best, 0))
            continue;
        if (rankOf(other, wanted) == rankOf(best, wanted)) {
            Text_add(why, "%s is ambiguous: \"%s\" and \"%s\" differ", wanted, Escape_line(best),
                     Escape_line(other));
            return NULL;
        }
        Text_add(&submission->notes, "\"%s\" is used, and not \"%s\", which differs\n",
                 Escape_line(best), Escape_line(other));
    }
    if (found.count == 1 && !String_equals(best, wanted))
        Text_add(&submission->notes, "\"%s\" is used as %s\n", Escape_line(best), wanted);
    List_free(&found);
    return best;
}
