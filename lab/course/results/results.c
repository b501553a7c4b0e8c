#include "course/results/results.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "course/handin/directory.h"
#include "course/results/record.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *privateFolderIn(const char *folder)
{
    return Path_join(folder, ".results");
}

bool Results_isFolder(const char *folder)
{
    return Path_isFolder(privateFolderIn(folder));
}

const char *Results_privatePath(const struct Results *results, const char *name)
{
    return Path_join(privateFolderIn(results->folder), name);
}

const char *Results_recordPath(const struct Results *results, const char *fileName)
{
    return Results_privatePath(results, String_format("%s.result", fileName));
}

const char *Results_plainName(const char *name)
{
    struct Text plain = {0};
    Text_add(&plain, "%s", name);
    Text_replace(&plain, " ", "_");
    return Text_string(&plain);
}

const char *Results_sourcesOf(const struct Student *student)
{
    return Path_join("sources", Results_plainName(student->fileName));
}

static void move(const char *from, const char *to)
{
    if (Path_exists(from) && !Path_exists(to) && rename(from, to) != 0)
        Fail_exit("cannot rename %s: %s", from, strerror(errno));
}

/* A grader may have edited the feedback. The pages are made again. */
static void renameStudent(const struct Results *results, const char *before, const char *now)
{
    const char *const folders[] = {results->folder, Results_privatePath(results, "last")};
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        move(String_format("%s/feedback/%s.txt", folders[i], before),
             String_format("%s/feedback/%s.txt", folders[i], now));
        move(String_format("%s/sources/%s", folders[i], Results_plainName(before)),
             String_format("%s/sources/%s", folders[i], Results_plainName(now)));
    }
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        File_remove(String_format("%s/feedback/%s.stage%s.html", results->folder, before,
                                  Stages[stage].name));
    File_remove(Results_recordPath(results, before));
}

/* The student whom a record was kept for, or NULL if that one has no work now. */
static const struct Student *ownerOf(const char *record, struct Directory *directory,
                                     const struct Students *students)
{
    struct Marks *marks = Memory_new(1, sizeof *marks);
    Record_load(marks, record);
    size_t index = Directory_find(directory, marks->name).student;
    free(marks);
    return index != NOBODY && !students->items[index].isAbsent ? &students->items[index] : NULL;
}

void Results_open(const struct Results *results, const struct Students *students)
{
    struct Directory directory = Directory_new(students);
    File_makeFolder(privateFolderIn(results->folder));
    struct List files = Path_list(privateFolderIn(results->folder));
    for (size_t i = 0; i < files.count; i++) {
        if (!String_endsWith(files.items[i], ".result"))
            continue;
        const char *name = String_format("%.*s", (int)(strlen(files.items[i]) - strlen(".result")),
                                         files.items[i]);
        const char *record = Results_recordPath(results, name);
        const struct Student *owner = ownerOf(record, &directory, students);
        if (owner == NULL && !results->force)
            Fail_exit("%s also holds the marks of %s, which the new reports would leave out.\n"
                      "Name the whole class (what is finished is kept), use another folder, or add "
                      "--force.",
                      results->folder, name);
        if (owner == NULL)
            File_remove(record);
        else if (!String_equals(owner->fileName, name))
            renameStudent(results, name, owner->fileName);
    }
    List_free(&files);
}

static uint64_t hashOfFile(const char *path)
{
    struct Text text = {0};
    if (Path_isFile(path))
        File_read(path, &text);
    uint64_t hash = Text_hash(&text, 0);
    Text_free(&text);
    return hash;
}

void Results_write(const struct Results *results, const char *relative, const struct Text *text)
{
    const char *path = Path_join(results->folder, relative);
    const char *last =
        Path_join(privateFolderIn(results->folder), String_format("last/%s", relative));
    uint64_t found = hashOfFile(path);
    uint64_t fresh = Text_hash(text, 0);
    File_makeFolder(Path_folder(path));
    File_makeFolder(Path_folder(last));
    bool wasEdited = Path_exists(path) && found != hashOfFile(last) && found != fresh;
    if (results->force || !wasEdited) {
        File_write(path, text);
        File_write(last, text);
    } else if (fresh != hashOfFile(last)) {
        File_write(String_format("%s.new", path), text);
        Fail_warn("%s has changes of yours, so the new one is %s.new; --force replaces it", path,
                  path);
    }
}
