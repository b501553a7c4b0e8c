#include "base/table.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

struct TableEntry {
    const char *key;
    size_t value;
};

static void grow(struct Table *table)
{
    struct Table larger = {.capacity = MAX(2 * table->capacity, 16)};
    larger.entries = Memory_new(larger.capacity, sizeof *larger.entries);
    for (size_t i = 0; i < table->capacity; i++)
        if (table->entries[i].key != NULL)
            *Table_at(&larger, table->entries[i].key) = table->entries[i].value;
    free(table->entries);
    *table = larger;
}

size_t *Table_at(struct Table *table, const char *key)
{
    if (2 * table->count >= table->capacity)
        grow(table);
    struct Text text = {.bytes = (char *)key, .length = strlen(key)};
    size_t at = Text_hash(&text, 0) % table->capacity;
    while (table->entries[at].key != NULL && !String_equals(table->entries[at].key, key))
        at = (at + 1) % table->capacity;
    if (table->entries[at].key == NULL) {
        table->entries[at].key = key;
        table->count++;
    }
    return &table->entries[at].value;
}

void Table_free(struct Table *table)
{
    free(table->entries);
    *table = (struct Table){0};
}
