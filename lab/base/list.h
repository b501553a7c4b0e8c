/* A growing list of strings. {0} is empty. */
#ifndef LIST_H
#define LIST_H

#include <stdbool.h>
#include <stddef.h>

struct List {
    const char **items; /* ends with NULL once there is one, so it can be an argv */
    size_t count;
};

void List_add(struct List *list, const char *item);
void List_addAll(struct List *list, const struct List *more);

/* Adds the pieces of `string` between any of the `separators`, except empty ones. */
void List_addSplit(struct List *list, const char *string, const char *separators);

/* The words of a string, between its spaces. */
struct List List_ofWords(const char *string);

bool List_has(const struct List *list, const char *item);
void List_sort(struct List *list);
const char *List_join(const struct List *list, const char *separator);

/* Frees the list, and leaves its strings. */
void List_free(struct List *list);

#endif
