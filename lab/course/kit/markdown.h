/* Turns the handout's Markdown into HTML. It knows what the handout uses: headings, paragraphs,
 * lists, tables, fenced code, figures, and code, bold, italics and links within a line. */
#ifndef MARKDOWN_H
#define MARKDOWN_H

#include "base/list.h"
#include "base/text.h"

/* One printable page that needs no other file, made of the `texts`. A link to one of their
 * `names` leads to that part of it. Figures are SVG files under handout/. */
void Markdown_toHtml(const struct List *names, const struct List *texts, struct Text *html);

/* So that a user's words are not taken for Markdown. */
const char *Markdown_escape(const char *words);

#endif
