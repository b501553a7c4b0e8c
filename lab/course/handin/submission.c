#include "course/handin/submission.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utime.h>

enum { MAX_BYTES = 256 << 20, MAX_FILES = 20000, MAX_FOLDERS = 24, MAX_SOURCE_BYTES = 1 << 22 };

/* How far into the submission something lies. */
struct Depth {
    int folders;
    int archives;
};

static void addAny(struct Submission *submission, struct SubmittedFile file, struct Depth depth);

const char *SubmittedFile_path(const struct SubmittedFile *file)
{
    return Path_join(file->root, file->relative);
}

bool Submission_isOwnSource(const char *path)
{
    return String_endsWith(path, ".c") &&
           !String_matches(Path_name(path),
                           "chunk* break.c sbrk.c test* memlib.c mdriver.c segment.c");
}

bool Submission_isFromKit(const char *path)
{
    return String_matches(path, "*lab/subject/* *lab/compile/* *lab/trace/* *courses/*/adapter.c "
                                "*courses/common/* *gnu/gnu.c *heapmgr?/heapmgr?.c");
}

static const char *newFolder(struct Submission *submission)
{
    List_add(&submission->scratch, Scratch_folder());
    return submission->scratch.items[submission->scratch.count - 1];
}

static void addFlawed(struct Submission *submission, struct SubmittedFile file, const char *flaw)
{
    file.flaw = flaw;
    APPEND(submission->files, submission->count, file);
}

static void addFolder(struct Submission *submission, struct SubmittedFile folder,
                      struct Depth depth)
{
    struct List names = Path_list(SubmittedFile_path(&folder));
    depth.folders++;
    if (access(SubmittedFile_path(&folder), R_OK | X_OK) != 0) {
        addFlawed(submission, folder, "cannot be read");
    } else if (depth.folders > MAX_FOLDERS || submission->count + names.count > MAX_FILES) {
        addFlawed(submission, folder, "is past the limit of 20,000 files, 24 folders deep");
    } else {
        for (size_t i = 0; i < names.count; i++) {
            struct SubmittedFile file = folder;
            file.relative = Path_join(folder.relative, names.items[i]);
            file.shown = Path_join(folder.shown, Escape_line(names.items[i]));
            if (!Member_isClutter(names.items[i]))
                addAny(submission, file, depth);
        }
    }
    List_free(&names);
}

static void addArchive(struct Submission *submission, struct SubmittedFile file, struct Depth depth)
{
    struct SubmittedFile contents = file;
    contents.root = newFolder(submission);
    contents.relative = ".";
    depth.archives++;
    if (depth.archives > ARCHIVE_MAX_DEPTH) {
        addFlawed(submission, file, "lies inside too many other archives");
        return;
    }
    const char *flaw =
        Archive_unpack(SubmittedFile_path(&file), contents.root, &submission->allowance);
    if (flaw != NULL)
        addFlawed(submission, file, flaw);
    else
        addFolder(submission, contents, depth);
}

static void addUnreadable(struct Submission *submission, struct SubmittedFile file)
{
    struct Text reason = {0};
    File_readText(SubmittedFile_path(&file), &reason);
    file.shown = String_trimmed(file.shown, strlen(file.shown) - strlen(MEMBER_UNREADABLE));
    addFlawed(submission, file,
              Escape_line(String_trimmed(Text_string(&reason), MIN(reason.length, 100))));
    Text_free(&reason);
}

/* A file that cannot be used is worth a mention only if its name suggests that it holds code. */
static void addFlawedIfCode(struct Submission *submission, struct SubmittedFile file,
                            const char *flaw)
{
    if (String_matches(file.shown, "*.[cChH] *.tar *.zip *gz"))
        addFlawed(submission, file, flaw);
}

static void addAny(struct Submission *submission, struct SubmittedFile file, struct Depth depth)
{
    const char *path = SubmittedFile_path(&file);
    const char *target = Path_resolve(path);
    struct stat status = {0};
    bool isInside = target != NULL && Path_isWithin(target, file.root) && stat(path, &status) == 0;
    file.modified = status.st_mtime;
    if (depth.archives == 0)
        file.packed = file.modified;
    if (!isInside) {
        addFlawedIfCode(submission, file, "is a link that leads out of the submission");
    } else if (S_ISDIR(status.st_mode)) {
        if (!Path_isLink(path))
            addFolder(submission, file, depth);
    } else if (!S_ISREG(status.st_mode)) {
        addFlawedIfCode(submission, file, "is not a plain file");
    } else if (access(path, R_OK) != 0) {
        addFlawedIfCode(submission, file, "cannot be read");
    } else if (String_endsWith(path, MEMBER_UNREADABLE)) {
        addUnreadable(submission, file);
    } else if (Archive_is(path) &&
               !String_matches(file.shown, "*.docx *.xlsx *.pptx *.odt *.pages")) {
        addArchive(submission, file, depth);
    } else {
        APPEND(submission->files, submission->count, file);
    }
}

/* Loose files get their own names back, in one folder, so that they can include one another. */
static void addUpload(struct Submission *submission, const struct Upload *upload, const char *loose)
{
    const char *path = Path_resolve(upload->path);
    struct SubmittedFile file = {.root = path,
                                 .relative = ".",
                                 .shown = ".",
                                 .attempt = upload->attempt,
                                 .isAlone = upload->isAlone};
    struct stat status;
    if (path != NULL && Path_isFolder(path)) {
        addFolder(submission, file, (struct Depth){0});
        return;
    }
    file.shown = Escape_line(Path_name(upload->path));
    if (path == NULL || access(path, R_OK) != 0 || stat(path, &status) != 0) {
        addFlawed(submission, file, "cannot be read");
        return;
    }
    file.root = Path_folder(path);
    file.relative = Path_name(path);
    if (S_ISREG(status.st_mode) && !Archive_is(path) && status.st_size <= MAX_SOURCE_BYTES &&
        !Member_isClutter(upload->name)) {
        struct Text text = {0};
        File_read(path, &text);
        file.root = loose;
        file.relative = upload->name;
        File_write(SubmittedFile_path(&file), &text);
        utime(SubmittedFile_path(&file), &(struct utimbuf){status.st_mtime, status.st_mtime});
        Text_free(&text);
    } else if (!Archive_is(path)) {
        return;
    }
    addAny(submission, file, (struct Depth){0});
}

static int byAttempt(const void *a, const void *b)
{
    const struct Upload *x = a;
    const struct Upload *y = b;
    if (x->attempt != y->attempt)
        return x->attempt > y->attempt ? 1 : -1;
    return strcmp(y->path, x->path);
}

/* Whether a later upload has the same name. */
static bool isReplaced(const struct Upload inOrder[], size_t count, size_t index)
{
    for (size_t later = index + 1; later < count; later++)
        if (String_equals(inOrder[later].name, inOrder[index].name))
            return true;
    return false;
}

struct Submission Submission_open(const struct Upload uploads[], size_t count)
{
    struct Submission submission = {.allowance = {.maxBytes = MAX_BYTES, .maxFiles = MAX_FILES}};
    const char *loose = newFolder(&submission);
    struct Upload *inOrder = Memory_new(count, sizeof *inOrder);
    for (size_t i = 0; i < count; i++)
        inOrder[i] = uploads[i];
    qsort(inOrder, count, sizeof *inOrder, byAttempt);
    for (size_t i = 0; i < count; i++) {
        const char *folder = isReplaced(inOrder, count, i) ? newFolder(&submission) : loose;
        addUpload(&submission, &inOrder[i], folder);
    }
    free(inOrder);
    return submission;
}

struct List Submission_sources(const struct Submission *submission)
{
    struct List paths = {0};
    for (size_t i = submission->count; i-- > 0;)
        if (submission->files[i].flaw == NULL &&
            String_matches(submission->files[i].relative, "*.[ch]"))
            List_add(&paths, Path_resolve(SubmittedFile_path(&submission->files[i])));
    return paths;
}

void Submission_close(struct Submission *submission)
{
    for (size_t i = 0; i < submission->scratch.count; i++)
        File_remove(submission->scratch.items[i]);
}

uint64_t SubmittedFile_hash(const struct SubmittedFile *file)
{
    struct stat status;
    if (file->flaw != NULL || stat(SubmittedFile_path(file), &status) != 0 ||
        status.st_size > MAX_SOURCE_BYTES)
        return 0;
    struct Text text = {0};
    File_read(SubmittedFile_path(file), &text);
    uint64_t hash = Text_hash(&text, 0);
    Text_free(&text);
    return hash;
}
