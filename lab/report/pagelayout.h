/* Writes a heap's layout as JSON for an HTML page. page/layout.js describes the members. */
#ifndef PAGELAYOUT_H
#define PAGELAYOUT_H

#include "subject/model/layout.h"

/* As JSON: null for a layout that is not known. */
const char *PageLayout_describe(const struct Layout *layout);
const char *PageLayout_describeForm(const struct LinkForm *form);

#endif
