/* Escapes a user's text, so that a terminal, a web page, a spreadsheet or a shell shows it and does
 * not act on it. In all but the shell's form, bytes that are not UTF-8 come out as \xNN. */
#ifndef ESCAPE_H
#define ESCAPE_H

/* For a terminal: control characters come out as \xNN. Escape_lines lets
 * newlines and tabs through. */
const char *Escape_line(const char *string);
const char *Escape_lines(const char *string);

/* A JSON string, quotes included, that is also safe inside <script>. */
const char *Escape_json(const char *string);

/* For an element's content or a quoted attribute. */
const char *Escape_html(const char *string);

/* One part of a URL's path. */
const char *Escape_url(const char *string);

/* One field, which a spreadsheet will not take for a formula. */
const char *Escape_csv(const char *string);

/* One word of a command that is shown for the user to paste. */
const char *Escape_shell(const char *string);

#endif
