#include "course/results/record.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/lines.h"

#include <inttypes.h>
#include <string.h>

static const char FIRST_LINE[] = "heaplab result 1";

/* A record is lines of a tag, numbers, a space and text. */
static void addTagged(struct Text *text, const char *tag, const char *lines)
{
    while (*lines != '\0') {
        int length = (int)strcspn(lines, "\n");
        Text_add(text, "%s %.*s\n", tag, length, lines);
        lines += length + (lines[length] == '\n');
    }
}

void Record_save(const struct Marks *marks, const char *path)
{
    struct Text text = {0};
    Text_add(&text, "%s\nname %s\nfingerprint %" PRIu64 " \n", FIRST_LINE, marks->name,
             marks->fingerprint);
    Text_add(&text, "work %" PRIu64 " \n", marks->work);
    for (size_t i = 0; i < marks->sources.count; i++)
        addTagged(&text, "source", marks->sources.items[i]);
    addTagged(&text, "note", marks->notes);
    addTagged(&text, "answer", marks->answers);
    addTagged(&text, "interface", marks->interface);
    for (int stage = FIRST_STAGE; stage < STAGES_END; stage++)
        Text_add(&text, "shapes %d %" PRIu64 " %" PRIu64 " \n", stage, marks->shapes[stage][0],
                 marks->shapes[stage][1]);
    for (const struct Item *item = marks->items; item < marks->items + marks->itemCount; item++) {
        Text_add(&text, "item %d %d %ld %ld %s\n", item->stage, item->part, item->score, item->max,
                 Part_name(item->part));
        addTagged(&text, "reason", item->reasons);
    }
    for (const struct Row *row = marks->rows; row < marks->rows + marks->rowCount; row++) {
        Text_add(&text, "row %d %zu %zu %zu %zu %zu %zu %s\n", row->stage, row->own.steps,
                 row->own.peakHeap, row->own.microseconds, row->reference.steps,
                 row->reference.peakHeap, row->reference.microseconds, row->workload);
        if (Row_isForPerformance(row))
            Text_add(&text, "usage %zu %zu %zu \n", row->usage.calls, row->usage.payload,
                     row->usage.overhead);
        if (row->failure != NULL)
            addTagged(&text, "wrong", row->failure);
    }
    for (size_t i = 0; i < marks->failures.count; i++)
        addTagged(&text, "failure", marks->failures.items[i]);
    for (size_t i = 0; i < marks->mistakes.count; i++)
        addTagged(&text, "mistake", marks->mistakes.items[i]);
    Text_add(&text, "end\n");
    File_write(path, &text);
    Text_free(&text);
}

/* If the line has this tag and `count` numbers, stores them and returns the text after them. */
static const char *match(const char *line, const char *tag, size_t numbers[], size_t count)
{
    if (!String_startsWith(line, tag) || line[strlen(tag)] != ' ')
        return NULL;
    line += strlen(tag) + 1;
    for (size_t i = 0; i < count; i++) {
        size_t length = strcspn(line, " ");
        if (line[length] != ' ' ||
            !String_toNumber(String_format("%.*s", (int)length, line), &numbers[i]))
            return NULL;
        line += length + 1;
    }
    return Escape_lines(line);
}

/* Each of these returns false if the line is not of its kind. */

static bool loadAboutWhole(struct Marks *marks, const char *line)
{
    size_t n[3];
    const char *text;
    if ((text = match(line, "name", n, 0)) != NULL) {
        marks->name = text;
    } else if (match(line, "fingerprint", n, 1) != NULL) {
        marks->fingerprint = n[0];
    } else if (match(line, "work", n, 1) != NULL) {
        marks->work = n[0];
    } else if ((text = match(line, "source", n, 0)) != NULL) {
        List_add(&marks->sources, text);
    } else if ((text = match(line, "note", n, 0)) != NULL) {
        marks->notes = String_format("%s%s\n", marks->notes, text);
    } else if ((text = match(line, "answer", n, 0)) != NULL) {
        marks->answers = String_format("%s%s\n", marks->answers, text);
    } else if ((text = match(line, "interface", n, 0)) != NULL) {
        marks->interface = text;
    } else if (match(line, "shapes", n, 3) != NULL && n[0] < STAGES_END) {
        marks->shapes[n[0]][0] = n[1];
        marks->shapes[n[0]][1] = n[2];
    } else if ((text = match(line, "failure", n, 0)) != NULL) {
        List_add(&marks->failures, text);
    } else if ((text = match(line, "mistake", n, 0)) != NULL) {
        List_add(&marks->mistakes, text);
    } else {
        return false;
    }
    return true;
}

static bool loadAboutItem(struct Marks *marks, const char *line)
{
    size_t n[4];
    const char *text;
    if (match(line, "item", n, 4) != NULL && n[0] < STAGES_END && n[1] < PART_COUNT &&
        marks->itemCount < COUNT_OF(marks->items)) {
        marks->items[marks->itemCount++] = (struct Item){.stage = (int)n[0],
                                                         .part = (enum Part)n[1],
                                                         .score = (long)n[2],
                                                         .max = (long)n[3],
                                                         .reasons = ""};
    } else if ((text = match(line, "reason", n, 0)) != NULL && marks->itemCount > 0) {
        struct Item *item = &marks->items[marks->itemCount - 1];
        item->reasons = String_format("%s%s\n", item->reasons, text);
    } else {
        return false;
    }
    return true;
}

/* A record shows a run that did not finish by a time of 0. */
static struct Measure measureFrom(const size_t numbers[3])
{
    return (struct Measure){.steps = numbers[0],
                            .peakHeap = numbers[1],
                            .hasFinished = numbers[2] != 0,
                            .microseconds = numbers[2]};
}

static bool loadAboutRow(struct Marks *marks, const char *line)
{
    size_t n[7];
    const char *text;
    if ((text = match(line, "row", n, 7)) != NULL && marks->rowCount < COUNT_OF(marks->rows)) {
        marks->rows[marks->rowCount++] = (struct Row){.stage = (int)n[0],
                                                      .workload = text,
                                                      .own = measureFrom(&n[1]),
                                                      .reference = measureFrom(&n[4])};
    } else if (match(line, "usage", n, 3) != NULL && marks->rowCount > 0) {
        marks->rows[marks->rowCount - 1].usage =
            (struct Usage){.calls = n[0], .payload = n[1], .overhead = n[2]};
    } else if ((text = match(line, "wrong", n, 0)) != NULL && marks->rowCount > 0) {
        marks->rows[marks->rowCount - 1].failure = text;
    } else {
        return false;
    }
    return true;
}

static bool loadLine(struct Marks *marks, const char *line)
{
    return loadAboutWhole(marks, line) || loadAboutItem(marks, line) || loadAboutRow(marks, line);
}

bool Record_load(struct Marks *marks, const char *path)
{
    marks->name = marks->notes = marks->answers = marks->interface = "";
    struct Lines *lines = Lines_open(fopen(path, "rbe"));
    bool isOurs = Lines_next(lines) && String_equals(Text_string(&lines->line), FIRST_LINE);
    while (isOurs && Lines_next(lines) && loadLine(marks, Text_string(&lines->line)))
        continue;
    bool isWhole = isOurs && String_equals(Text_string(&lines->line), "end");
    Lines_close(lines);
    return isWhole;
}
