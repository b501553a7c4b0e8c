/* The data is as page/model.js describes it. */
#include "report/page.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "report/explain.h"
#include "trace/idmap.h"

#include <inttypes.h>
#include <stdio.h>

/* JavaScript's numbers are exact up to 2^53, and anything near that is garbage. */
static const int64_t WILD = (int64_t)1 << 50, FIRST_VARIABLE = -((int64_t)1 << 40);
enum ValueKind { NUMBER, POINTER, GARBAGE };

struct Page {
    const struct History *history;
    struct IdMap variables; /* by address; an entry's `bytes` is its number, from 1 */
    size_t variableCount;
    struct Text stores, lines, names, heads;
};

/* The heads are what the allocator passes to its checker. If it has never called that, a head is a
 * variable that first points to a header; a bound first points to memory not yet written. */
static void addIfHead(struct Page *page, size_t index, int64_t where)
{
    const struct History *history = page->history;
    const struct Snapshot *heap = history->replay.snapshot;
    const struct Access *store = &history->accesses[index];
    uint64_t bin = (store->address - heap->listsVariable) / sizeof(void *);
    bool isHead = heap->listsKnown ? bin < (uint64_t)MAX(heap->binCount, 1)
                                   : history->replay.allocator->layout != 0 &&
                                         History_isNearHeap(page->history, store->value) &&
                                         History_lastStore(history, store->value, 1, index) != NONE;
    if (isHead)
        Text_add(&page->heads, "[%" PRId64 ",%d],", where, heap->binCount > 0 ? (int)bin : -1);
}

/* A word of the heap is known by its offset, and a variable by a number below all those. */
static int64_t whereIs(struct Page *page, size_t index)
{
    const struct Access *access = &page->history->accesses[index];
    if (History_isNearHeap(page->history, access->address))
        return History_offsetOf(page->history, access->address);
    struct Id *id = IdMap_find(&page->variables, access->address);
    if (id->bytes == 0) {
        const char *name = History_variableAt(page->history, access->address);
        Text_add(&page->names, "%s,", Escape_json(name != NULL ? name : "unnamed"));
        id->bytes = ++page->variableCount;
    }
    int64_t where = FIRST_VARIABLE - (int64_t)id->bytes + 1;
    if (id->state == ID_NULL && access->isStore && access->value != 0) {
        id->state = ID_LIVE;
        addIfHead(page, index, where);
    }
    return where;
}

/* A long trace is stepped by calls, so a word that is soon written again can be left out. */
static bool isShown(const struct History *history, size_t index)
{
    enum { LOOK_AHEAD = 32 };
    const struct Access *store = &history->accesses[index];
    for (size_t i = 1; !history->isDetailed && i < LOOK_AHEAD && index + i < history->accessCount;
         i++)
        if (store[i].call == store->call && store[i].address == store->address)
            return false;
    return store->isStore && (history->isDetailed || store->bytes <= sizeof store->value);
}

static void addLine(const struct History *history, size_t visit, struct Text *text)
{
    const struct Place *place = visit != NONE ? &history->visits[visit].place : &(struct Place){0};
    Text_add(text, "%zu,%zu,", place->fileNumber, place->line);
}

static void addStore(struct Page *page, size_t index)
{
    const struct Access *store = &page->history->accesses[index];
    enum ValueKind kind = store->bytes > sizeof store->value                ? GARBAGE
                          : History_isNearHeap(page->history, store->value) ? POINTER
                          : store->value < (uint64_t)WILD                   ? NUMBER
                                                                            : GARBAGE;
    Text_add(&page->stores, "%" PRId64 ",%zu,%" PRId64 ",", whereIs(page, index),
             4 * store->bytes + kind,
             kind == POINTER  ? History_offsetOf(page->history, store->value)
             : kind == NUMBER ? (int64_t)store->value
                              : 0);
    if (page->history->isDetailed) {
        addLine(page->history, store->visit, &page->lines);
        Text_add(&page->lines, "%zu,", store->heapBytes);
    }
}

static void addCalls(struct Page *page, struct Text *text)
{
    const struct History *history = page->history;
    const struct Trace *trace = history->replay.trace;
    Text_add(text, "\"calls\": [");
    for (size_t i = 0, next = 0; i < Replay_reached(&history->replay); i++) {
        const struct Answer *answer = &history->replay.answers[i];
        size_t shown = 0;
        for (; next < history->accessCount && history->accesses[next].call == i; next++)
            if (isShown(history, next)) {
                addStore(page, next);
                shown++;
            }
        Text_add(text, "%u,%u,%" PRIu64 ",", (unsigned)trace->calls[i].kind,
                 (unsigned)trace->calls[i].slot, trace->calls[i].bytes);
        if (answer->block == NO_OFFSET)
            Text_add(text, "null,");
        else
            Text_add(text, "%" PRId64 ",", MAX(-WILD, MIN(answer->block, WILD)));
        Text_add(text, "%" PRIu64 ",%zu,\n", answer->heapBytes, shown);
    }
    Text_add(text, "0],\n\"ids\": [");
    for (size_t i = 0; trace->ids != NULL && i < trace->count; i++)
        Text_add(text, "%s\"%zu\"", i == 0 ? "" : ",", trace->ids[i]);
    Text_add(text, "],\n");
}

static void addSuspect(struct Page *page, const struct Suspect *suspect, struct Text *text)
{
    const struct History *history = page->history;
    size_t applied = 0;
    for (size_t i = 0; i < history->accessCount; i++)
        applied += history->accesses[i].isStore &&
                   (suspect->access != NONE ? i <= suspect->access
                                            : history->accesses[i].visit < suspect->visit);
    Text_add(text,
             "{\"call\": %zu, \"applied\": %zu, \"file\": %zu, \"line\": %zu, \"why\": %s, "
             "\"word\": %s}",
             suspect->call + 1, applied, suspect->place.fileNumber, suspect->place.line,
             Escape_json(String_format("in %s, %s", suspect->place.function, suspect->why)),
             suspect->access != NONE ? String_format("%" PRId64, whereIs(page, suspect->access))
                                     : "null");
}

static void addFailure(struct Page *page, struct Text *text)
{
    const struct Replay *replay = &page->history->replay;
    bool passed = replay->outcome.verdict == VERDICT_PASSED;
    struct Blame blame = Blame_find(page->history);
    Text_add(text, "\"headline\": %s, \"failure\": %s, \"isSure\": %s,\n\"suspects\": [",
             passed ? "null" : Escape_json(Explain_headline(&replay->outcome)),
             Escape_json(passed            ? ""
                         : blame.count > 0 ? String_format("%s%s", Explain_call(replay),
                                                           List_join(&blame.notes, "\n"))
                                           : Explain_failure(replay)),
             blame.isSure ? "true" : "false");
    for (size_t i = 0; i < blame.count; i++) {
        Text_add(text, "%s", i == 0 ? "" : ",");
        addSuspect(page, &blame.suspects[i], text);
    }
    Text_add(text, "],\n");
}

/* Closes a list whose items each end in a comma. */
static void addArray(const char *name, struct Text *items, struct Text *text)
{
    Text_add(text, "\"%s\": [", name);
    Text_addBytes(text, items->bytes, items->length - (items->length > 0));
    Text_add(text, "],\n");
    Text_free(items);
}

static void addData(const struct History *history, struct Text *text)
{
    const struct Allocator *allocator = history->replay.allocator;
    struct Page page = {.history = history};
    struct Text files = {0};
    Text_add(text, "{");
    addCalls(&page, text);
    addFailure(&page, text);
    for (size_t i = 0; history->isDetailed && i < allocator->texts.count; i++)
        Text_add(&files, "{\"name\": %s, \"text\": %s},",
                 Escape_json(Path_name(allocator->shownNames.items[i])),
                 Escape_json(allocator->texts.items[i]));
    addArray("files", &files, text);
    addArray("stores", &page.stores, text);
    addArray("lines", &page.lines, text);
    addArray("variables", &page.names, text);
    addArray("heads", &page.heads, text);
    Text_add(text, "\"allocator\": %s, \"trace\": %s, \"layout\": %d, \"start\": %" PRId64 "}",
             Escape_json(allocator->name), Escape_json(history->replay.trace->name),
             allocator->layout, history->replay.snapshot->start);
    IdMap_free(&page.variables);
}

static void addAssets(const char *names, struct Text *text)
{
    struct List list = List_ofWords(names);
    for (size_t i = 0; i < list.count; i++)
        File_read(Path_own(Path_join("lab/report/page", list.items[i])), text);
}

static const char OPENING[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"generator\" "
    "content=\"heaplab view\">\n";

void Page_claim(const char *path, bool force)
{
    if (path != NULL && String_matches(Path_name(path), "?*.*") &&
        !String_matches(String_lower(path), "*.html *.htm"))
        Fail_exit("%s: the page is HTML, so its name must end in .html", path);
    char start[sizeof OPENING] = "";
    FILE *file = path != NULL && Path_isFile(path) ? fopen(path, "rbe") : NULL;
    if (file != NULL) {
        force |= fread(start, sizeof start - 1, 1, file) == 1 && String_equals(start, OPENING);
        fclose(file);
    }
    File_claim(path, force);
}

void Page_write(const struct Replay *model, const char *path)
{
    struct History *history = History_record(model);
    struct Text text = {0};
    Text_add(&text,
             "%s<meta name=\"viewport\" content=\"width=device-width\">\n<title>%s on "
             "%s</title>\n<style>\n",
             OPENING, Escape_html(model->allocator->name), Escape_html(model->trace->name));
    addAssets("style.css", &text);
    Text_add(&text, "</style>\n");
    addAssets("body.html", &text);
    Text_add(&text, "<script type=\"application/json\" id=\"run\">");
    addData(history, &text);
    Text_add(&text, "</script>\n<script>\n");
    addAssets("model.js pieces.js dom.js charts.js heap.js panels.js controls.js", &text);
    Text_add(&text, "</script>\n</html>\n");
    File_write(path, &text);
    Text_free(&text);
    History_free(history);
}
