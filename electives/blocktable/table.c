#include "table.h"

#include <string.h>

int Table_add(struct Table *table, struct Block block)
{
    if (table->count == TABLE_CAPACITY)
        return 0;
    table->blocks[table->count++] = block;
    return 1;
}

int Table_remove(struct Table *table, const void *base)
{
    const struct Block *found = Table_find(table, base);
    if (found == NULL)
        return 0;
    size_t i = (size_t)(found - table->blocks);
    table->count--;
    memmove(&table->blocks[i], found + 1, (table->count - i) * sizeof *found);
    return 1;
}

/* From the end, because the youngest blocks tend to be freed first. */
const struct Block *Table_find(const struct Table *table, const void *base)
{
    for (size_t i = table->count; i-- > 0;)
        if (table->blocks[i].base == base)
            return &table->blocks[i];
    return NULL;
}

const struct Block *Table_findFit(const struct Table *table, size_t size)
{
    for (size_t i = 0; i < table->count; i++)
        if (table->blocks[i].size >= size)
            return &table->blocks[i];
    return NULL;
}

/* Shell sort, since glibc's qsort calls malloc. */
static void sortByBase(struct Block blocks[], size_t count)
{
    size_t gap = 1;
    while (gap < count / 3)
        gap = 3 * gap + 1;
    for (; gap > 0; gap /= 3)
        for (size_t i = gap; i < count; i++) {
            struct Block moving = blocks[i];
            size_t j = i;
            for (; j >= gap && blocks[j - gap].base > moving.base; j -= gap)
                blocks[j] = blocks[j - gap];
            blocks[j] = moving;
        }
}

void Table_defragment(struct Table *table)
{
    if (table->count == 0)
        return;
    sortByBase(table->blocks, table->count);
    struct Block *last = table->blocks;
    for (size_t i = 1; i < table->count; i++)
        if (last->base + last->size == table->blocks[i].base)
            last->size += table->blocks[i].size;
        else
            *++last = table->blocks[i];
    table->count = (size_t)(last - table->blocks) + 1;
}
