#include "report/source.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/lines.h"
#include "base/list.h"

#include <stdint.h>
#include <stdlib.h>

enum { CONTEXT = 3, MAX_LINES = 10000 };

struct Edit {
    char mark;      /* ' ', '-' or '+' */
    size_t oldLine; /* how many lines of each file come before it */
    size_t newLine;
    const char *text;
};

static struct List readLines(const char *path)
{
    struct List all = {0};
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    while (all.count <= MAX_LINES && Lines_next(lines))
        List_add(&all, Escape_lines(Text_string(&lines->line)));
    if (lines->error != NULL || all.count > MAX_LINES)
        Fail_exit("%s: %s", path,
                  lines->error != NULL ? lines->error
                                       : "longer than the 10,000 lines that can be compared");
    Lines_close(lines);
    return all;
}

/* By the longest common subsequence: shared[i][j] is its length for the lines from i and j on. */
static size_t findEdits(const struct List *old, const struct List *new, struct Edit edits[])
{
    uint16_t(*shared)[new->count + 1] = Memory_new(old->count + 1, sizeof *shared);
    for (size_t i = old->count; i-- > 0;)
        for (size_t j = new->count; j-- > 0;) {
            if (String_equals(old->items[i], new->items[j]))
                shared[i][j] = shared[i + 1][j + 1] + 1;
            else
                shared[i][j] = MAX(shared[i + 1][j], shared[i][j + 1]);
        }
    size_t count = 0;
    size_t i = 0;
    size_t j = 0;
    while (i < old->count || j < new->count) {
        struct Edit edit = {.oldLine = i, .newLine = j};
        bool bothHaveLines = i < old->count && j < new->count;
        if (bothHaveLines && String_equals(old->items[i], new->items[j])) {
            edit.mark = ' ';
            edit.text = old->items[i];
            i++;
            j++;
        } else if (j == new->count || (bothHaveLines && shared[i + 1][j] >= shared[i][j + 1])) {
            edit.mark = '-';
            edit.text = old->items[i];
            i++;
        } else {
            edit.mark = '+';
            edit.text = new->items[j];
            j++;
        }
        edits[count++] = edit;
    }
    /* An extra entry marks the end, so that the last hunk can count its lines as the others do. */
    edits[count] = (struct Edit){.oldLine = old->count, .newLine = new->count};
    free(shared);
    return count;
}

/* Lines count from 1, but an empty range is named by the line before it. */
static const char *rangeText(size_t linesBefore, size_t count)
{
    return String_format("%zu,%zu", count > 0 ? linesBefore + 1 : linesBefore, count);
}

/* The last change of the hunk that starts at `change`. Changes whose context touches share one. */
static size_t lastChangeOfHunk(const struct Edit edits[], size_t count, size_t change)
{
    size_t last = change;
    for (size_t next = change + 1; next < count && next <= last + 2 * (size_t)CONTEXT + 1; next++)
        if (edits[next].mark != ' ')
            last = next;
    return last;
}

static void addHunk(const struct Edit *first, const struct Edit *end, struct Text *text)
{
    size_t oldCount = end->oldLine - first->oldLine;
    size_t newCount = end->newLine - first->newLine;
    Text_add(text, "@@ -%s +%s @@\n", rangeText(first->oldLine, oldCount),
             rangeText(first->newLine, newCount));
    for (; first < end; first++)
        Text_add(text, "%c%s\n", first->mark, first->text);
}

void Source_compare(const char *oldPath, const char *oldName, const char *newPath,
                    const char *newName, struct Text *text)
{
    struct List old = readLines(oldPath);
    struct List new = readLines(newPath);
    struct Edit *edits = Memory_new(old.count + new.count + 1, sizeof *edits);
    size_t count = findEdits(&old, &new, edits);
    bool isFirst = true;
    for (size_t at = 0; at < count; at++) {
        if (edits[at].mark == ' ')
            continue;
        size_t first = at < CONTEXT ? 0 : at - CONTEXT;
        at = lastChangeOfHunk(edits, count, at);
        if (isFirst)
            Text_add(text, "--- %s\n+++ %s\n", Escape_line(oldName), Escape_line(newName));
        isFirst = false;
        addHunk(&edits[first], &edits[MIN(at + CONTEXT + 1, count)], text);
    }
    free(edits);
    List_free(&old);
    List_free(&new);
}
