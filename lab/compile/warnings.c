#include "compile/warnings.h"

#include "base/list.h"

#include <string.h>

enum { MAX_SHOWN = 4 };

/* A warning about a variable that is never set may be the cause of a failure, so it always shows.
 */
static bool isWorthShowing(const char *warning, const struct List *shown)
{
    return !List_has(shown, warning) &&
           (shown->count < MAX_SHOWN || strstr(warning, "uninitialized") != NULL);
}

void Warnings_sumUp(struct Text *diagnostics)
{
    struct List lines = {0};
    struct List shown = {0};
    size_t hidden = 0;
    const char *heading = NULL; /* as "In function 'f':" */
    bool isShowing = true;      /* the lines that follow a message are shown if the message was */
    List_addSplit(&lines, Text_string(diagnostics), "\n");
    Text_free(diagnostics);
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        const char *warning = strstr(line, ": warning: ");
        if (String_matches(line, "*:?In?function?*: *:?At?top?level: In?file?included?* "
                                 "In?function* *warning*generated.")) {
            heading = String_endsWith(line, ".") ? NULL : line;
            isShowing = false;
            continue;
        }
        if (warning != NULL) {
            isShowing = isWorthShowing(warning, &shown);
            if (isShowing)
                List_add(&shown, warning);
            else
                hidden++;
        } else if (strstr(line, "error: ") != NULL) {
            isShowing = true;
        }
        if (!isShowing)
            continue;
        if (heading != NULL)
            Text_add(diagnostics, "%s\n", heading);
        Text_add(diagnostics, "%s\n", line);
        heading = NULL;
    }
    if (hidden > 0)
        Text_add(diagnostics, "and %s\n", String_count(hidden, "more warning"));
    List_free(&lines);
    List_free(&shown);
}
