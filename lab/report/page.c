#include "report/page.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"
#include "report/explain.h"

#include <inttypes.h>

/* JavaScript's numbers are exact up to 2^53, and anything near that is garbage. */
static const int64_t WILD = (int64_t)1 << 50;

static void addOffset(int64_t offset, struct Text *text)
{
    if (offset == NO_OFFSET)
        Text_add(text, "null,");
    else
        Text_add(text, "%" PRId64 ",", offset > WILD || offset < -WILD ? WILD : offset);
}

/* Whether the call writes this unit again soon after, so that only that write matters. */
static bool isOverwritten(const struct Write *write, const struct Write *end)
{
    enum { LOOK_AHEAD = 32 };
    for (const struct Write *later = write + 1; later < end && later < write + LOOK_AHEAD; later++)
        if (later->offset == write->offset)
            return true;
    return false;
}

/* The two arrays that model.js describes. */
static void addCalls(const struct Replay *replay, struct Text *text)
{
    struct Text writes = {0};
    size_t count = Replay_reached(replay);
    size_t next = 0;
    Text_add(text, "\"calls\": [");
    for (size_t i = 0; i < count; i++) {
        const struct Call *call = &replay->trace->calls[i];
        const struct Answer *answer = &replay->answers[i];
        size_t end = answer->journalCount < replay->outcome.journalCount
                         ? answer->journalCount
                         : replay->outcome.journalCount;
        size_t written = 0;
        for (; next < end; next++) {
            const struct Write *write = &replay->journal[next];
            if (isOverwritten(write, &replay->journal[end]))
                continue;
            addOffset(write->offset, &writes);
            addOffset(write->word < (size_t)WILD ? (int64_t)write->word : WILD, &writes);
            addOffset(write->link, &writes);
            written++;
        }
        Text_add(text, "%u,%u,%zu,", (unsigned)call->kind, (unsigned)call->slot, call->bytes);
        addOffset(answer->block, text);
        Text_add(text, "%zu,%zu,\n", answer->heapBytes, written);
    }
    Text_add(text, "0],\n\"writes\": [%s0]", Text_string(&writes));
    Text_free(&writes);
}

static void addData(const struct Replay *model, struct Text *text)
{
    struct Replay replay = Replay_like(model, model->trace);
    replay.settings.wantsJournal = replay.settings.wantsSnapshot = true;
    replay.settings.stopAt = model->outcome.isWrongAnswer ? model->outcome.calls + 1 : 0;
    bool passed = Replay_run(&replay);
    Text_add(text,
             "{\"allocator\": %s, \"trace\": %s, \"layout\": %d, \"start\": %" PRId64
             ", \"binCount\": %d,\n",
             Escape_json(model->allocator->name), Escape_json(model->trace->name),
             model->allocator->layout, replay.snapshot->start, replay.snapshot->binCount);
    Text_add(text, "\"headline\": %s, \"failure\": %s,\n",
             passed ? "null" : Escape_json(Explain_headline(&replay.outcome)),
             Escape_json(passed ? "" : Explain_failure(&replay)));
    addCalls(&replay, text);
    Text_add(text, "}");
    Replay_free(&replay);
}

static void addAsset(const char *name, struct Text *text)
{
    File_read(Path_own(String_format("lab/report/page/%s", name)), text);
}

void Page_add(const struct Replay *model, struct Text *text)
{
    Text_add(text,
             "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
             "<meta name=\"viewport\" content=\"width=device-width\">\n<title>%s on "
             "%s</title>\n<style>\n",
             Escape_html(model->allocator->name), Escape_html(model->trace->name));
    addAsset("style.css", text);
    Text_add(text, "</style>\n");
    addAsset("body.html", text);
    Text_add(text, "<script type=\"application/json\" id=\"run\">");
    addData(model, text);
    Text_add(text, "</script>\n<script>\n");
    const char *const scripts[] = {"model.js", "dom.js", "charts.js", "closeup.js", "controls.js"};
    for (size_t i = 0; i < COUNT_OF(scripts); i++)
        addAsset(scripts[i], text);
    Text_add(text, "</script>\n</html>\n");
}
