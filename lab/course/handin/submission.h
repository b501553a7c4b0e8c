/* Turns what a student handed in (folders, archives and loose files) into one list of files.
 * Archives are unpacked into scratch folders; the student's own files are never changed. */
#ifndef SUBMISSION_H
#define SUBMISSION_H

#include "base/list.h"
#include "course/archive/archive.h"
#include "course/handin/student.h"

struct SubmittedFile {
    const char *root; /* resolved: a folder of the student's, or one that an archive went into */
    const char *relative;
    const char *shown; /* with the archives that it lies in; safe to print */
    const char *flaw;  /* why it cannot be read, or NULL */
    size_t attempt;
    bool isAlone;  /* copied from its struct Upload, as `attempt` is */
    time_t packed; /* when its outermost archive was made; `modified` if it is in no archive */
    time_t modified;
};

struct Submission {
    struct SubmittedFile *files;
    size_t count;
    struct Text notes; /* lines for the student, about how it was read */
    struct List flags; /* choices that a person should confirm */
    struct Allowance allowance;
    struct List scratch;
};

struct Submission Submission_open(const struct Upload uploads[], size_t count);
void Submission_close(struct Submission *submission);

/* The resolved paths of its C files and headers, the latest attempt's first. */
struct List Submission_sources(const struct Submission *submission);

/* Whether a path is of a C file, other than those that courses hand out. */
bool Submission_isOwnSource(const char *path);

/* Whether it is one of the allocators that are in every kit, or a part of heaplab. */
bool Submission_isFromKit(const char *path);

const char *SubmittedFile_path(const struct SubmittedFile *file);

/* A hash of its contents; 0 if it is unreadable, or too long to be a source. */
uint64_t SubmittedFile_hash(const struct SubmittedFile *file);

#endif
