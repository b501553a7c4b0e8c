/* The interfaces that a file can have. Nothing else in heaplab knows one course from another. */
#ifndef INTERFACE_H
#define INTERFACE_H

#include "base/list.h"

#include <stdint.h>

struct Interface {
    const char *defines;   /* the symbols that tell it */
    const char *declares;  /* where those do not suffice: one of the file's prototypes starts so */
    const char *headers;   /* its course's, which heaplab supplies */
    const char *flags;     /* for a file that includes one of those */
    const char *adapter;   /* in lab/subject/adapters, to put it behind heapmgr.h */
    const char *prefix;    /* of its malloc, free and realloc */
    const char *checker;   /* the file's own, which it need not have */
    uint64_t segmentBytes; /* it is given this heap at the start, and is charged for what it uses */
    int alignment;
    bool isChecker;
    bool hasEdges;  /* its contract has heapmgr.h's edges, such as malloc(0) */
    bool isClassic; /* its files may keep an address in 32 bits, or take a pointer to be 4 bytes */
};

/* Editions differ in the types of these functions, or in having them at all, so the headers
 * declare them as the file does. */
#define INTERFACE_OWN_PROTOTYPES "mm_init mm_calloc mm_checkheap"
#define INTERFACE_LATER_NAMES "mem_memcpy mem_memset mem_read mem_write hprobe"

/* The interface with a header among `headers`, or NULL. `prototypes` may be NULL for any. */
const struct Interface *Interface_ofHeaders(const struct List *headers, const char *prototypes);

/* The interface of a file that defines these symbols, or NULL. */
const struct Interface *Interface_ofSymbols(const struct List *defined, const char *prototypes);

/* The path of heaplab's own header for `#include "name"`, or NULL. `beside` is where the user's
 * file of that name would be. */
const char *Interface_header(const char *name, const char *beside);

/* The name that another edition of the course has for a file such as "heapmgr4.c", or NULL. */
const char *Interface_olderName(const char *name);

/* Whether a function of that name is some interface's malloc. */
bool Interface_isMalloc(const char *name);

/* What a file must define, for each interface. */
const char *Interface_choices(void);

#endif
