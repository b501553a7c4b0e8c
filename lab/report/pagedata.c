#include "report/pagedata.h"

#include "base/escape.h"
#include "base/path.h"
#include "judge/blame/names.h"
#include "judge/history/past.h"
#include "report/blame.h"
#include "report/explain.h"
#include "report/pagelayout.h"
#include "trace/idmap.h"

#include <inttypes.h>

/* JavaScript's numbers are exact up to 2^53, and anything near that is garbage. */
static const int64_t WILD = (int64_t)1 << 50, FIRST_VARIABLE = -((int64_t)1 << 40);
enum ValueKind { NUMBER, POINTER, GARBAGE };

/* To keep a long run's page small, two values share a number. page/model.js takes them apart. */
enum { VALUE_KINDS = 4, CALL_KINDS = 16 };

struct Page {
    const struct History *history;
    struct Blame blame;
    /* The words outside the blocks that have been seen, by address. An IdMap is made for a trace's
     * ids, so here ID_LIVE means "seen", and `bytes` holds a variable's number, from 1. */
    struct IdMap words;
    size_t variableCount;
    struct Text stores, lines, names, roots;
};

static void addIfRoot(struct Page *page, uint64_t address, int64_t where)
{
    const struct Layout *layout = &page->blame.layout;
    for (const struct Root *root = layout->roots; root < layout->roots + layout->rootCount;
         root++) {
        uint64_t distance = address - root->address;
        uint64_t index = root->count > 1 ? distance / root->stride : 0;
        if (index < root->count && distance == index * root->stride)
            Text_add(&page->roots,
                     "{\"where\": %" PRId64 ", \"index\": %" PRIu64
                     ", \"isRover\": %s, \"form\": %s},",
                     where, index, root->isRover ? "true" : "false",
                     PageLayout_describeForm(&root->form));
    }
}

/* A word of the heap is known by its offset, and a variable by a number below all those. */
static int64_t whereIs(struct Page *page, uint64_t address)
{
    bool isInHeap = Past_isNearHeap(page->history, address);
    int64_t where = Past_offsetOf(page->history, address);
    if (isInHeap && where >= page->blame.layout.firstBlock)
        return where;
    struct Id *id = IdMap_find(&page->words, address);
    if (id->state == ID_NULL && !isInHeap) {
        const char *name = Names_ofVariable(page->history, &page->blame.layout, address);
        Text_add(&page->names, "%s,", Escape_json(name != NULL ? name : "a wild address"));
        id->index = ++page->variableCount;
    }
    if (!isInHeap)
        where = FIRST_VARIABLE - (int64_t)id->index + 1;
    if (id->state == ID_NULL)
        addIfRoot(page, address, where);
    id->state = ID_LIVE;
    return where;
}

/* The variables of heaplab's own modules are not the student's concern. */
static bool isUsers(struct Page *page, uint64_t address)
{
    if (Past_isNearHeap(page->history, address))
        return true;
    return IdMap_find(&page->words, address)->state == ID_LIVE ||
           Past_variableAt(page->history, address) != NULL;
}

static bool isSoonOverwritten(const struct History *history, size_t index)
{
    enum { LOOK_AHEAD = 32 };
    const struct Access *store = &history->accesses[index];
    for (size_t i = 1; i < LOOK_AHEAD && index + i < history->accessCount; i++)
        if (store[i].call == store->call && store[i].address == store->address)
            return true;
    return false;
}

/* A long trace is stepped by calls, so a word that is soon written again can be left out. */
static bool isShown(struct Page *page, size_t index)
{
    const struct History *history = page->history;
    const struct Access *store = &history->accesses[index];
    if (store->kind != ACCESS_STORE)
        return false;
    if (!history->isDetailed &&
        (store->bytes > sizeof store->value || isSoonOverwritten(history, index)))
        return false;
    return isUsers(page, store->address);
}

static void addLine(const struct History *history, size_t execution, struct Text *text)
{
    const struct Statement *statement =
        execution != NONE ? history->executions[execution].statement : &(struct Statement){0};
    Text_add(text, "%zu,%zu,", statement->file, statement->line);
}

static void addStore(struct Page *page, size_t index)
{
    const struct Access *store = &page->history->accesses[index];
    enum ValueKind kind = GARBAGE;
    int64_t value = 0;
    if (store->bytes <= sizeof store->value && Past_isNearHeap(page->history, store->value)) {
        kind = POINTER;
        value = Past_offsetOf(page->history, store->value);
    } else if (store->bytes <= sizeof store->value && store->value < (uint64_t)WILD) {
        kind = NUMBER;
        value = (int64_t)store->value;
    }
    Text_add(&page->stores, "%" PRId64 ",%zu,%" PRId64 ",", whereIs(page, store->address),
             VALUE_KINDS * store->bytes + kind, value);
    if (page->history->isDetailed) {
        addLine(page->history, store->execution, &page->lines);
        Text_add(&page->lines, "%zu,", store->heapBytes);
    }
}

/* Returns how many of the call's stores are shown. */
static size_t addStores(struct Page *page, const struct Moment *moment)
{
    size_t shown = 0;
    for (size_t i = moment->firstAccess; i < moment->endAccess; i++)
        if (isShown(page, i)) {
            addStore(page, i);
            shown++;
        }
    return shown;
}

static void addCalls(struct Page *page, struct Text *text)
{
    const struct History *history = page->history;
    const struct Trace *trace = history->replay.trace;
    Text_add(text, "\"setUp\": {\"heap\": %zu, \"stores\": %zu},\n\"calls\": [",
             history->moments[0].heapBytes, addStores(page, &history->moments[0]));
    for (size_t i = 0; i < history->lastCall; i++) {
        const struct Answer *answer = &history->replay.answers[i];
        size_t shown = addStores(page, &history->moments[i + 1]);
        Text_add(text, "%u,%u,%" PRIu64 ",",
                 (unsigned)trace->calls[i].kind + (unsigned)CALL_KINDS * trace->calls[i].route,
                 (unsigned)trace->calls[i].slot, trace->calls[i].bytes);
        if (answer->block == NO_OFFSET)
            Text_add(text, "null,");
        else
            Text_add(text, "%" PRId64 ",", MAX(-WILD, MIN(answer->block, WILD)));
        Text_add(text, "%" PRIu64 ",%zu,\n", answer->heapBytes, shown);
    }
    Text_add(text, "0],\n\"ids\": [");
    if (trace->ids != NULL)
        for (size_t i = 0; i < trace->count; i++)
            Text_add(text, "%s\"%zu\"", i == 0 ? "" : ",", trace->ids[i]);
    Text_add(text, "],\n");
}

static const char *whereOrNull(struct Page *page, uint64_t address)
{
    return address != 0 ? String_format("%" PRId64, whereIs(page, address)) : "null";
}

static void addSuspect(struct Page *page, const struct Suspect *suspect, struct Text *text)
{
    const struct History *history = page->history;
    size_t applied = 0;
    for (size_t i = 0; i < history->accessCount; i++) {
        const struct Access *access = &history->accesses[i];
        bool isEarlier = suspect->access != NONE
                             ? i <= suspect->access
                             : access->event < history->executions[suspect->execution].event;
        if (isEarlier && isShown(page, i))
            applied++;
    }
    Text_add(text,
             "{\"call\": %zu, \"applied\": %zu, \"file\": %zu, \"line\": %zu, \"why\": %s, "
             "\"word\": %s}",
             suspect->call, applied, suspect->statement->file, suspect->statement->line,
             Escape_json(String_format("in %s, %s", suspect->function, suspect->why)),
             whereOrNull(page,
                         suspect->access != NONE ? history->accesses[suspect->access].address : 0));
}

static const char *failureOf(const struct Page *page)
{
    const struct Replay *replay = &page->history->replay;
    const char *fault = Blame_describeFault(&page->blame, replay);
    if (replay->outcome.verdict == VERDICT_PASSED)
        return "";
    if (page->blame.count == 0)
        return Explain_failure(replay);
    return String_format("%s%s%s%s", Explain_call(replay), fault, *fault != '\0' ? "\n" : "",
                         List_join(&page->blame.notes, "\n"));
}

static void addFailure(struct Page *page, struct Text *text)
{
    const struct Outcome *outcome = &page->history->replay.outcome;
    const struct Blame *blame = &page->blame;
    Text_add(text, "\"headline\": %s, \"failure\": %s, \"isSure\": %s,\n",
             outcome->verdict == VERDICT_PASSED ? "null" : Escape_json(Explain_headline(outcome)),
             Escape_json(failureOf(page)), blame->isSure ? "true" : "false");
    Text_add(text, "\"fault\": {\"call\": %zu, \"word\": %s},\n\"suspects\": [", blame->fault.call,
             whereOrNull(page, blame->fault.violation.word));
    for (size_t i = 0; i < blame->count; i++) {
        Text_add(text, "%s", i == 0 ? "" : ",");
        addSuspect(page, &blame->suspects[i], text);
    }
    Text_add(text, "],\n");
}

/* Closes a list whose items each end in a comma. */
static void addArray(const char *name, struct Text *items, struct Text *text)
{
    Text_add(text, "\"%s\": [", name);
    if (items->length > 0)
        Text_addBytes(text, items->bytes, items->length - 1);
    Text_add(text, "],\n");
    Text_free(items);
}

void PageData_add(const struct History *history, struct Text *text)
{
    const struct Allocator *allocator = history->replay.allocator;
    struct Page page = {.history = history, .blame = Blame_find(history)};
    struct Text files = {0};
    Text_add(text, "{");
    addCalls(&page, text);
    addFailure(&page, text);
    if (history->isDetailed)
        for (size_t i = 0; i < allocator->texts.count; i++)
            Text_add(&files, "{\"name\": %s, \"text\": %s},",
                     Escape_json(Path_name(allocator->shownNames.items[i])),
                     Escape_json(allocator->texts.items[i]));
    addArray("files", &files, text);
    addArray("stores", &page.stores, text);
    addArray("lines", &page.lines, text);
    addArray("variables", &page.names, text);
    addArray("roots", &page.roots, text);
    Text_add(text, "\"allocator\": %s, \"trace\": %s, \"layout\": %s}",
             Escape_json(allocator->name), Escape_json(history->replay.trace->name),
             PageLayout_describe(&page.blame.layout));
    IdMap_free(&page.words);
}
