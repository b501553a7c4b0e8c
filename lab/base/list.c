#include "base/list.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

void List_add(struct List *list, const char *item)
{
    /* Asking for items of twice the size leaves room for the NULL at the end. */
    list->items = Memory_grow(list->items, list->count, 2 * sizeof item);
    list->items[list->count++] = item;
    list->items[list->count] = NULL;
}

void List_addAll(struct List *list, const struct List *more)
{
    for (size_t i = 0; i < more->count; i++)
        List_add(list, more->items[i]);
}

void List_addSplit(struct List *list, const char *string, const char *separators)
{
    string += strspn(string, separators);
    while (*string != '\0') {
        size_t length = strcspn(string, separators);
        List_add(list, String_format("%.*s", (int)length, string));
        string += length;
        string += strspn(string, separators);
    }
}

struct List List_ofWords(const char *string)
{
    struct List words = {0};
    List_addSplit(&words, string, " \t");
    return words;
}

bool List_has(const struct List *list, const char *item)
{
    for (size_t i = 0; i < list->count; i++)
        if (String_equals(list->items[i], item))
            return true;
    return false;
}

static int compareItems(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void List_sort(struct List *list)
{
    if (list->count > 0)
        qsort(list->items, list->count, sizeof *list->items, compareItems);
}

const char *List_join(const struct List *list, const char *separator)
{
    struct Text text = {0};
    for (size_t i = 0; i < list->count; i++)
        Text_add(&text, "%s%s", i == 0 ? "" : separator, list->items[i]);
    return Text_string(&text);
}

void List_free(struct List *list)
{
    free(list->items);
    *list = (struct List){0};
}
