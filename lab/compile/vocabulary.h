/* Lists the words that a C file uses, without compiling it, so that its course can be guessed. */
#ifndef VOCABULARY_H
#define VOCABULARY_H

#include "base/list.h"

struct Vocabulary {
    struct List words;
    struct List includes;   /* the names of the headers, without their folders */
    const char *prototypes; /* each word that comes before a "(", after the word before it */
};

/* Also reads the files beside it that it includes. */
struct Vocabulary Vocabulary_ofFile(const char *path);

#endif
