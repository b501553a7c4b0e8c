#include "report/page.h"

#include "base/escape.h"
#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "report/pagedata.h"

#include <stdio.h>
#include <string.h>

/* Every page starts with this, which is how an earlier page is told from a user's own file. */
static const char OPENING[] =
    "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta name=\"generator\" "
    "content=\"heaplab view\">\n";

/* The data of a page without source has this line. A JSON string cannot hold a newline, so
 * nothing that a user wrote can be mistaken for it. */
static const char NO_SOURCE[] = "\n\"files\": [],\n";

/* The files of lab/report/page/ that make up one kind of page. */
struct Assets {
    const char *styles;
    const char *footer;
    const char *scripts; /* in the order that they run */
};

#define SHARED_SCRIPTS                                                                             \
    "model.js layout.js pieces.js dom.js charts.js words.js heap.js lists.js panels.js "           \
    "controls.js"

static const struct Assets forDebugging = {
    .styles = "style.css", .footer = "footer.html", .scripts = SHARED_SCRIPTS " view.js"};

static const struct Assets forLecture = {.styles = "style.css lecture.css",
                                         .footer = "lecture-footer.html",
                                         .scripts = SHARED_SCRIPTS " lecture.js"};

static void addFiles(const char *names, struct Text *text)
{
    struct List list = List_ofWords(names);
    for (size_t i = 0; i < list.count; i++)
        File_read(Path_own(Path_join("lab/report/page", list.items[i])), text);
}

static void addPage(const struct History *history, const char *title, const struct Assets *assets,
                    struct Text *text)
{
    Text_add(text, "%s<meta name=\"viewport\" content=\"width=device-width\">\n", OPENING);
    Text_add(text, "<title>%s</title>\n<style>\n", Escape_html(title));
    addFiles(assets->styles, text);
    Text_add(text, "</style>\n");
    addFiles("body.html", text);
    addFiles(assets->footer, text);
    Text_add(text, "<script type=\"application/json\" id=\"run\">");
    PageData_add(history, text);
    Text_add(text, "</script>\n<script>\n");
    addFiles(assets->scripts, text);
    Text_add(text, "</script>\n</html>\n");
}

static void writePage(const struct History *history, const char *path)
{
    const struct Replay *replay = &history->replay;
    const char *title = String_format("%s on %s", replay->allocator->name, replay->trace->name);
    struct Text text = {0};
    addPage(history, title, &forDebugging, &text);
    File_write(path, &text);
    Text_free(&text);
}

static bool isPage(const char *path)
{
    if (path == NULL || !Path_isFile(path))
        return false;
    FILE *file = fopen(path, "rbe");
    if (file == NULL)
        return false;
    char start[sizeof OPENING] = "";
    bool isLongEnough = fread(start, sizeof start - 1, 1, file) == 1;
    fclose(file);
    return isLongEnough && String_equals(start, OPENING);
}

static bool isPageWithoutSource(const char *path)
{
    if (!isPage(path))
        return false;
    struct Text text = {0};
    File_read(path, &text);
    bool hasNoSource = strstr(Text_string(&text), NO_SOURCE) != NULL;
    Text_free(&text);
    return hasNoSource;
}

void Page_claim(const char *path, enum Overwrite overwrite)
{
    if (path != NULL && String_matches(Path_name(path), "?*.*") &&
        !String_matches(String_lower(path), "*.html *.htm"))
        Fail_exit("%s: the page is HTML, so its name must end in .html", path);
    bool mayReplace = overwrite == OVERWRITE_ALLOWED || isPage(path);
    File_claim(path, mayReplace ? OVERWRITE_ALLOWED : OVERWRITE_REFUSED);
}

void Page_write(const struct Replay *model, const char *path)
{
    struct History *history = History_record(model);
    writePage(history, path);
    History_free(history);
}

void Page_writeClaimed(const struct Replay *model, const char *path, enum Overwrite overwrite)
{
    struct History *history = History_record(model);
    bool holdsSource = history->isDetailed && model->allocator->texts.count > 0;
    if (holdsSource && overwrite == OVERWRITE_REFUSED && isPageWithoutSource(path))
        Fail_exit("%s holds no source, and the new page would hold the source of %s; choose "
                  "another name, or add --force to replace it",
                  path, model->allocator->name);
    writePage(history, path);
    History_free(history);
}

void Page_addForLecture(const struct Replay *model, const char *title, struct Text *text)
{
    struct History *history = History_record(model);
    addPage(history, title, &forLecture, text);
    History_free(history);
}
