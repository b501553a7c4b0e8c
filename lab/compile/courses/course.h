/* A course: how its students' allocators are named, built and called, and what they must do.
 *
 * A course is a folder with a course.txt, its headers and an adapter. Those under courses/ and an
 * instructor's own are read alike, and nothing else in heaplab knows one course from another. */
#ifndef COURSE_H
#define COURSE_H

#include "base/list.h"

#include <stdint.h>

/* The parts of a contract beyond handing out sound blocks. */
enum Clause {
    CLAUSE_MALLOC_ZERO,
    CLAUSE_FREE_NULL,
    CLAUSE_HUGE_SIZES,
    CLAUSE_MEMORY_REFUSED,
    CLAUSE_ODD_BREAK,
    CLAUSE_MOVED_BREAK,
    CLAUSE_REALLOC_NULL,
    CLAUSE_REALLOC_ZERO,
    CLAUSE_CALLOC,
    CLAUSE_CALLOC_OVERFLOW,
    CLAUSE_SECOND_INIT,
    CLAUSE_COUNT
};

enum Demand { DEMAND_NONE, DEMAND_ADVISED, DEMAND_REQUIRED };

enum Memory {
    MEMORY_BREAK,
    MEMORY_BUFFER,     /* the adapter takes it from the break, all at once */
    MEMORY_OWN_BUFFER, /* the allocator has it in an array, or maps it */
    MEMORY_PAGES
};

/* A file that the course calls by another name than heaplab does. */
struct OtherName {
    const char *heaplabs;
    const char *courses;
};

/* A header of the course's, of which a student's own copy is used. */
struct OwnHeader {
    const char *name;
    const char *markOfCopy; /* if not NULL, a file with this word is only a copy, and is not used */
};

struct Course {
    const char *folder; /* resolved */
    const char *title;
    const char *adapter; /* its path, or NULL if the files have heapmgr.h's own interface */
    const char *starter; /* its path, or NULL */

    /* How to tell its files. */
    struct List defines;  /* all of these */
    struct List calls;    /* and at least one of these, if there are any */
    const char *declares; /* and a prototype that starts so, or NULL */
    const char *checker;  /* the student's own, or NULL */
    struct List files;    /* the usual names of the file that students write */
    struct List given;    /* the names of allocators that the course hands out */
    struct OtherName *otherNames;
    size_t otherNameCount;

    /* How to build them. */
    struct List flags;
    struct List mayCall;
    struct List varies;      /* functions whose prototypes are read off the file */
    struct List mayBeStatic; /* functions of the course's whose names a file may use for its own */
    struct OwnHeader *ownHeaders;
    size_t ownHeaderCount;
    int bits;           /* 32 or 64 */
    bool hasBothWidths; /* some who teach it build for the other */

    /* What they must do. */
    int alignment;
    enum Memory memory;
    uint64_t bufferBytes; /* 0 unless its memory is a buffer */
    enum Demand demands[CLAUSE_COUNT];
};

/* Reads the course in a folder. Exits on a mistake, naming its line. */
const struct Course *Course_read(const char *folder);

/* The course's name for a file such as "heapmgr4.c", or NULL if it has none of its own. */
const char *Course_otherName(const struct Course *course, const char *name);

/* The path of the header that `#include "name"` gets from the course or from heaplab, or NULL.
 * `beside` is where a student's file of that name would be; it is NULL for the course's own files.
 */
const char *Course_header(const struct Course *course, const char *name, const char *beside);

/* Whether its files may keep an address in 32 bits. */
static inline bool Course_mayBeNarrow(const struct Course *course)
{
    return course->bits == 32 || course->hasBothWidths;
}

/* Whether a header of that name is one of the course's, which students may edit. */
bool Course_letsEdit(const struct Course *course, const char *name);

#endif
