#include "course/results/record.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/lines.h"

#include <inttypes.h>
#include <string.h>

static const char FIRST_LINE[] = "heaplab result 1";

/* Each line of a record has a tag, then any numbers, and then text, which may be empty. A space
 * follows the tag and each number. Text of several lines repeats the tag on each. */
static void addTagged(struct Text *text, const char *tag, const char *lines)
{
    while (*lines != '\0') {
        int length = (int)strcspn(lines, "\n");
        Text_add(text, "%s %.*s\n", tag, length, lines);
        lines += length;
        if (*lines == '\n')
            lines++;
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
        Text_add(&text, "shapes %d %" PRIu64 " %" PRIu64 " \n", stage,
                 marks->shapes[stage][FILE_ALLOCATOR], marks->shapes[stage][FILE_CHECKER]);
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

/* What is left of a line while it is being read. */
struct Fields {
    const char *rest;
    bool isDamaged; /* a number was missing */
};

static size_t takeNumber(struct Fields *fields)
{
    size_t length = strcspn(fields->rest, " ");
    size_t number = 0;
    if (fields->rest[length] != ' ' ||
        !String_toNumber(String_format("%.*s", (int)length, fields->rest), &number)) {
        fields->isDamaged = true;
        return 0;
    }
    fields->rest += length + 1;
    return number;
}

static const char *restAsText(const struct Fields *fields)
{
    return Escape_lines(fields->rest);
}

static void appendLine(const char **lines, const struct Fields *fields)
{
    *lines = String_format("%s%s\n", *lines, restAsText(fields));
}

/* Each of the load functions returns false if the line does not belong where it is. */

static bool loadShapes(struct Marks *marks, struct Fields *fields)
{
    size_t stage = takeNumber(fields);
    if (stage >= STAGES_END)
        return false;
    marks->shapes[stage][FILE_ALLOCATOR] = takeNumber(fields);
    marks->shapes[stage][FILE_CHECKER] = takeNumber(fields);
    return true;
}

static bool loadItem(struct Marks *marks, struct Fields *fields)
{
    size_t stage = takeNumber(fields);
    size_t part = takeNumber(fields);
    size_t score = takeNumber(fields);
    size_t max = takeNumber(fields);
    if (stage >= STAGES_END || part >= PART_COUNT || marks->itemCount == COUNT_OF(marks->items))
        return false;
    marks->items[marks->itemCount++] = (struct Item){.stage = (int)stage,
                                                     .part = (enum Part)part,
                                                     .score = (long)score,
                                                     .max = (long)max,
                                                     .reasons = ""};
    return true;
}

static bool loadReason(struct Marks *marks, const struct Fields *fields)
{
    if (marks->itemCount == 0)
        return false;
    appendLine(&marks->items[marks->itemCount - 1].reasons, fields);
    return true;
}

/* A record shows a run that did not finish by a time of 0. */
static struct Measure takeMeasure(struct Fields *fields)
{
    struct Measure measure = {0};
    measure.steps = takeNumber(fields);
    measure.peakHeap = takeNumber(fields);
    measure.microseconds = takeNumber(fields);
    measure.hasFinished = measure.microseconds != 0;
    return measure;
}

static bool loadRow(struct Marks *marks, struct Fields *fields)
{
    if (marks->rowCount == COUNT_OF(marks->rows))
        return false;
    struct Row row = {0};
    size_t stage = takeNumber(fields);
    if (stage >= STAGES_END)
        return false;
    row.stage = (int)stage;
    row.own = takeMeasure(fields);
    row.reference = takeMeasure(fields);
    row.workload = restAsText(fields);
    marks->rows[marks->rowCount++] = row;
    return true;
}

static bool loadUsage(struct Marks *marks, struct Fields *fields)
{
    if (marks->rowCount == 0)
        return false;
    struct Usage *usage = &marks->rows[marks->rowCount - 1].usage;
    usage->calls = takeNumber(fields);
    usage->payload = takeNumber(fields);
    usage->overhead = takeNumber(fields);
    return true;
}

static bool loadRowFailure(struct Marks *marks, const struct Fields *fields)
{
    if (marks->rowCount == 0)
        return false;
    marks->rows[marks->rowCount - 1].failure = restAsText(fields);
    return true;
}

static bool loadFields(struct Marks *marks, const char *tag, struct Fields *fields)
{
    if (String_equals(tag, "name"))
        marks->name = restAsText(fields);
    else if (String_equals(tag, "fingerprint"))
        marks->fingerprint = takeNumber(fields);
    else if (String_equals(tag, "work"))
        marks->work = takeNumber(fields);
    else if (String_equals(tag, "source"))
        List_add(&marks->sources, restAsText(fields));
    else if (String_equals(tag, "note"))
        appendLine(&marks->notes, fields);
    else if (String_equals(tag, "answer"))
        appendLine(&marks->answers, fields);
    else if (String_equals(tag, "interface"))
        marks->interface = restAsText(fields);
    else if (String_equals(tag, "shapes"))
        return loadShapes(marks, fields);
    else if (String_equals(tag, "item"))
        return loadItem(marks, fields);
    else if (String_equals(tag, "reason"))
        return loadReason(marks, fields);
    else if (String_equals(tag, "row"))
        return loadRow(marks, fields);
    else if (String_equals(tag, "usage"))
        return loadUsage(marks, fields);
    else if (String_equals(tag, "wrong"))
        return loadRowFailure(marks, fields);
    else if (String_equals(tag, "failure"))
        List_add(&marks->failures, restAsText(fields));
    else if (String_equals(tag, "mistake"))
        List_add(&marks->mistakes, restAsText(fields));
    else
        return false;
    return true;
}

/* False at the last line, which is "end", and at a line that is damaged. */
static bool loadLine(struct Marks *marks, const char *line)
{
    const char *space = strchr(line, ' ');
    if (space == NULL)
        return false;
    const char *tag = String_format("%.*s", (int)(space - line), line);
    struct Fields fields = {.rest = space + 1};
    return loadFields(marks, tag, &fields) && !fields.isDamaged;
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
