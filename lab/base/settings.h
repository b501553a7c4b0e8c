/* Reads a file of settings, as people type them: a line is NAME = VALUE or a [heading], and #
 * starts a comment. Any mistake ends the command with the file's name and the line. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include "base/lines.h"
#include "base/list.h"

struct SettingsFile {
    const char *path;
    struct Lines *lines;
    size_t line;         /* that a mistake is reported at */
    const char *heading; /* the whole line, if it starts with [; otherwise NULL */
    size_t key;          /* the index of its name among `names` */
    const char *value;
    struct List names;
    const char *prose; /* patterns for the names whose values may hold a #; or NULL */
};

/* `names` are those that a setting may have. */
struct SettingsFile Settings_open(const char *path, const char *const names[], size_t count);

/* Moves to the next setting or heading. False at the end, which closes the file. */
bool Settings_next(struct SettingsFile *file);

_Noreturn void Settings_fail(const struct SettingsFile *file, const char *format, ...)
    PRINTF_LIKE(2);

#endif
