/* Keeps the results of work that is the same for every student, from one command to the next. They
 * lie in the folder "cache" beside the program. If that cannot be written, nothing is kept. */
#ifndef CACHE_H
#define CACHE_H

#include "base/text.h"

/* Adds to `value` what was put under that key. False if nothing was. */
bool Cache_get(const struct Text *key, struct Text *value);

/* The key must hold everything that the value depends on. */
void Cache_put(const struct Text *key, const struct Text *value);

#endif
