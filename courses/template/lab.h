/* Replace this with the headers that your students include. */
#ifndef LAB_H
#define LAB_H

#include <stddef.h>

void *lab_malloc(size_t bytes);
void *lab_realloc(void *block, size_t bytes);
void lab_free(void *block);

#endif
