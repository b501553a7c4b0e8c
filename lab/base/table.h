/* A hash table from strings to numbers. {0} is empty. */
#ifndef TABLE_H
#define TABLE_H

#include <stddef.h>

struct Table {
    struct TableEntry *entries;
    size_t count;
    size_t capacity;
};

/* The key's number, which is 0 at first. The pointer is good until the next call. The key is kept,
 * not copied. */
size_t *Table_at(struct Table *table, const char *key);

void Table_free(struct Table *table);

#endif
