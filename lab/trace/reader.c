#include "trace/reader.h"

#include "base/fail.h"
#include "base/lines.h"
#include "trace/idmap.h"
#include "trace/verbs.h"

#include <string.h>

enum { HEADER_NUMBERS = 4, MAX_WORDS = HEADER_NUMBERS + 1 };

/* The places of the header's numbers that matter here. */
enum { HEADER_WEIGHT = 0, HEADER_CALL_COUNT = 2, HEADER_FLAG = 3 };

enum { MAX_BREAK_BYTES = 1 << 20 };

struct Reader {
    struct Trace *trace;
    struct Text *error;
    size_t line;
    const char *words[MAX_WORDS];
    size_t wordCount;
    size_t header[HEADER_NUMBERS];
    size_t headerCount;
    struct IdMap ids;
    size_t liveBytes;
    size_t lastSize;
    bool hasLastSize;
};

/* Records a mistake. It returns false, so that a caller can return its result. */
PRINTF_LIKE(2) static bool refuse(struct Reader *reader, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    Text_add(reader->error, "%s:", reader->trace->name);
    if (reader->line > 0)
        Text_add(reader->error, "%zu:", reader->line);
    Text_add(reader->error, " ");
    Text_addList(reader->error, format, arguments);
    va_end(arguments);
    return false;
}

/* Cuts the line into words, in place, up to any comment. */
static bool splitWords(struct Reader *reader, struct Text *line)
{
    reader->wordCount = 0;
    bool inWord = false;
    for (size_t i = 0; i < line->length; i++) {
        char c = line->bytes[i];
        if (c == '\0')
            return refuse(reader, "this is not text: it holds a zero byte");
        bool isSpace = c == ' ' || (c >= '\t' && c <= '\r') || c == '#';
        if (isSpace)
            line->bytes[i] = '\0';
        else if (!inWord && reader->wordCount < MAX_WORDS)
            reader->words[reader->wordCount++] = &line->bytes[i];
        if (c == '#')
            break;
        inWord = !isSpace;
    }
    return true;
}

static bool readNumber(struct Reader *reader, size_t index, const char *what, size_t *number)
{
    if (index >= reader->wordCount)
        return refuse(reader, "the %s is missing", what);
    const char *word = reader->words[index];
    if (String_toNumber(word, number))
        return true;
    bool isNegative = *word == '-';
    const char *digits = isNegative ? word + 1 : word;
    bool isNumber = *digits != '\0' && digits[strspn(digits, "0123456789")] == '\0';
    if (!isNumber)
        return refuse(reader, "the %s \"%.40s\" is not a whole number", what, word);
    if (isNegative)
        return refuse(reader, "the %s \"%.40s\" is negative", what, word);
    return refuse(reader, "the %s \"%.40s\" overflows 64 bits", what, word);
}

static bool readHeader(struct Reader *reader)
{
    for (size_t i = 0; i < reader->wordCount; i++) {
        if (reader->headerCount == HEADER_NUMBERS)
            return refuse(reader, "a header has four numbers, and this is a fifth");
        if (!readNumber(reader, i, "header's number", &reader->header[reader->headerCount++]))
            return false;
    }
    return true;
}

/* In one dialect, "a ID" repeats the last size. Its header starts with a weight and ends with a
 * flag. */
static bool mayOmitSize(const struct Reader *reader)
{
    enum { MAX_WEIGHT = 3 };
    return reader->headerCount > 0 && reader->header[HEADER_WEIGHT] <= MAX_WEIGHT &&
           reader->header[HEADER_FLAG] <= 1;
}

static bool readSize(struct Reader *reader, struct Call *call)
{
    if (reader->wordCount == 2 && call->kind == CALL_MALLOC && reader->hasLastSize &&
        mayOmitSize(reader)) {
        call->bytes = reader->lastSize;
        return true;
    }
    if (!readNumber(reader, Call_usesSlot(call) ? 2 : 1, "size", &call->bytes))
        return false;
    reader->lastSize = call->bytes;
    reader->hasLastSize = true;
    return true;
}

static bool setLiveBytes(struct Reader *reader, struct Id *id, size_t bytes)
{
    reader->liveBytes -= id->bytes;
    if (bytes > TRACE_MAX_LIVE_BYTES - reader->liveBytes)
        return refuse(reader, "%zu bytes would take the live blocks past the limit of 1 TiB",
                      bytes);
    reader->liveBytes += bytes;
    id->bytes = bytes;
    return true;
}

/* Trace files free unused ids on purpose, but in calls that the user typed it is likely a typo. */
static void warnIfNeverAllocated(const struct Reader *reader, const struct Id *id)
{
    bool wasTyped = reader->trace->ids != NULL;
    bool wasEverAllocated = id->line != 0;
    if (wasTyped && !wasEverAllocated)
        Fail_warn("call %zu frees id %zu, which was never allocated, so it is free(NULL)",
                  reader->trace->count + 1, id->id);
}

/* Gives the call its slot, and updates the id. As in C, a realloc of an id that is not live becomes
 * a malloc, a realloc to 0 bytes becomes a free, and a free of an id that is not live is
 * free(NULL). */
static bool applyToId(struct Reader *reader, struct Call *call, struct Id *id)
{
    bool isLive = id->state == ID_LIVE;
    if (call->kind == CALL_MALLOC && isLive)
        return refuse(reader, "id %zu is still live from line %u", id->id, id->line);
    if (call->kind == CALL_FREE && id->state == ID_FREED)
        return refuse(reader, "id %zu was already freed on line %u", id->id, id->line);
    if (call->kind == CALL_WRITE && !isLive)
        return refuse(reader, "id %zu is not live", id->id);

    bool frees = call->kind == CALL_FREE || (call->kind == CALL_REALLOC && call->bytes == 0);
    if (frees && !isLive) {
        warnIfNeverAllocated(reader, id);
        *call = (struct Call){.kind = CALL_FREE_NULL, .line = call->line};
        return true;
    }
    if (!isLive) {
        call->kind = CALL_MALLOC;
        IdMap_fill(&reader->ids, id);
    }
    call->slot = id->slot;
    if (call->kind == CALL_WRITE)
        return true;
    id->line = call->line;
    if (frees)
        IdMap_empty(&reader->ids, id);
    if (frees && call->kind == CALL_REALLOC) {
        call->kind = CALL_FREE;
        id->state = ID_NULL; /* which is what realloc would give, and may be freed */
    }
    return setLiveBytes(reader, id, call->bytes);
}

static bool readVerb(struct Reader *reader, struct Call *call)
{
    const struct Verb *verb = Verbs_find(reader->words[0]);
    if (verb == NULL)
        return refuse(
            reader, "\"%.40s\" is not a call; expected \"a ID BYTES\", \"r ID BYTES\" or \"f ID\"",
            reader->words[0]);
    call->kind = verb->kind;
    call->route = verb->route;
    return true;
}

/* How many words the call's line should have, with its verb. */
static size_t wordsIn(const struct Call *call)
{
    size_t words = 1;
    if (Call_usesSlot(call))
        words++;
    if (Call_hasSize(call))
        words++;
    return words;
}

/* Reads the words after the verb. `id` is left alone if the call has none. */
static bool readOperands(struct Reader *reader, struct Call *call, size_t *id)
{
    size_t words = wordsIn(call);
    if (reader->wordCount > words)
        return refuse(reader, "unexpected \"%.40s\" after the call", reader->words[words]);
    if (call->kind == CALL_FREE && reader->wordCount == 2 &&
        String_equals(reader->words[1], "-1")) {
        *call = (struct Call){.kind = CALL_FREE_NULL, .line = call->line};
        return true;
    }
    if (Call_usesSlot(call) && !readNumber(reader, 1, "id", id))
        return false;
    if (Call_hasSize(call) && !readSize(reader, call))
        return false;
    if (call->kind == CALL_BREAK && (call->bytes == 0 || call->bytes > MAX_BREAK_BYTES))
        return refuse(reader, "other code may take from 1 byte to 1 MiB at a time");
    return true;
}

static bool readCall(struct Reader *reader)
{
    struct Call call = {.line = (uint32_t)reader->line};
    if (!readVerb(reader, &call))
        return false;
    if (reader->headerCount % HEADER_NUMBERS != 0)
        return refuse(reader, "a header has four numbers, and the one above has %zu",
                      reader->headerCount);
    if (reader->trace->count == TRACE_MAX_CALLS)
        return refuse(reader, "the trace is longer than the limit of %d calls", TRACE_MAX_CALLS);

    size_t id = 0;
    if (!readOperands(reader, &call, &id))
        return false;
    if (Call_usesSlot(&call) && !applyToId(reader, &call, IdMap_find(&reader->ids, id)))
        return false;
    if (call.kind == CALL_INIT) {
        IdMap_free(&reader->ids);
        reader->liveBytes = 0;
    }
    if (reader->trace->ids != NULL)
        reader->trace->ids[reader->trace->count] = id;
    Trace_add(reader->trace, call);
    return true;
}

static bool readLine(struct Reader *reader, struct Text *line)
{
    if (!splitWords(reader, line))
        return false;
    if (reader->wordCount == 0)
        return true;
    char first = reader->words[0][0];
    bool isHeader = reader->trace->count == 0 && first >= '0' && first <= '9';
    return isHeader ? readHeader(reader) : readCall(reader);
}

bool Reader_read(FILE *file, struct Trace *trace, size_t *declared, struct Text *error)
{
    struct Reader reader = {.trace = trace, .error = error};
    struct Lines *lines = Lines_open(file);
    bool isValid = true;
    while (isValid && Lines_next(lines)) {
        reader.line = lines->number;
        isValid = readLine(&reader, &lines->line);
    }
    reader.line = lines->number;
    if (isValid && lines->error != NULL)
        isValid = refuse(&reader, "%s", lines->error);
    if (isValid && trace->count == 0)
        isValid = refuse(&reader, "the trace holds no calls");
    *declared = reader.header[HEADER_CALL_COUNT];
    IdMap_free(&reader.ids);
    Lines_close(lines);
    return isValid;
}

struct Trace Reader_inline(const char *calls)
{
    struct Text text = {0};
    Text_add(&text, "%s\n", calls);
    Text_replace(&text, ";", "\n");
    struct Trace trace = {.name = calls, .ids = Memory_new(text.length, sizeof(size_t))};
    struct Text error = {0};
    size_t declared;
    if (!Reader_read(fmemopen(text.bytes, text.length, "r"), &trace, &declared, &error))
        Fail_exit("%s", error.bytes);
    Text_free(&text);
    for (size_t i = 0; i < trace.count; i++)
        trace.calls[i].line = 0;
    return trace;
}
