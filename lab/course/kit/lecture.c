#include "course/kit/lecture.h"

#include "base/fail.h"
#include "base/file.h"
#include "base/path.h"
#include "course/kit/markdown.h"
#include "judge/run/verify.h"
#include "report/page.h"

#include <string.h>

/* One section of handout/lecture.md. */
struct Topic {
    const char *title;
    const char *file;
    const char *allocator;
    const char *calls;
};

/* From a line such as: ## [Splitting](splitting.html) */
static void readHeading(const char *line, struct Topic *topic)
{
    const char *title = line + strlen("## [");
    const char *titleEnd = strstr(title, "](");
    const char *file = titleEnd + strlen("](");
    topic->title = String_trimmed(title, (size_t)(titleEnd - title));
    topic->file = String_trimmed(file, strcspn(file, ")"));
}

/* From a line such as: heaplab view heapmgr4 'a 0 8' -o my-splitting.html */
static void readCommand(const char *line, struct Topic *topic)
{
    const char *allocator = line + strlen("heaplab view ");
    const char *calls = strchr(allocator, '\'') + 1;
    topic->allocator = String_trimmed(allocator, strcspn(allocator, " "));
    topic->calls = String_trimmed(calls, strcspn(calls, "'"));
}

static void addPage(const struct Rubric *rubric, const struct Topic *topic, struct Bundle *bundle)
{
    struct Allocator *allocator = Allocator_open(topic->allocator);
    struct Trace trace = Trace_open(topic->calls);
    trace.name = "the lecture's calls";
    /* A stage's source would also give away the stages before it. */
    for (int stage = FIRST_STAGE; stage <= allocator->stage; stage++)
        if (rubric->stages[stage].counts)
            allocator->hidesSource = true;
    struct Replay replay = Verify_trace(allocator, &trace, 0);
    replay.flavour = FLAVOUR_DEBUG;
    Page_addForLecture(&replay, topic->title, &Bundle_member(bundle, topic->file)->text);
    Replay_free(&replay);
}

/* The index looks like the handout, but is large enough to project. */
static void addIndex(const char *markdown, struct Bundle *bundle)
{
    struct List names = List_ofWords("lecture.md");
    struct List texts = {0};
    struct Text style = {0};
    struct Text *html = &Bundle_member(bundle, "index.html")->text;
    List_add(&texts, markdown);
    Markdown_toHtml(&names, &texts, html);
    File_read(Path_own("lab/course/kit/lecture.css"), &style);
    Text_add(&style, "</style>");
    Text_replace(html, "</style>", style.bytes);
    Text_free(&style);
}

void Lecture_add(const struct Rubric *rubric, struct Bundle *bundle)
{
    const char *path = Path_own("handout/lecture.md");
    struct Text markdown = {0};
    struct List lines = {0};
    struct Topic topic = {0};
    File_read(path, &markdown);
    List_addSplit(&lines, markdown.bytes, "\n");
    for (size_t i = 0; i < lines.count; i++) {
        const char *line = lines.items[i];
        if (String_matches(line, "##?\\[*](*.html)")) {
            readHeading(line, &topic);
        } else if (String_matches(line, "heaplab?view?[a-z]*'[a-z]*'*")) {
            if (topic.file == NULL)
                Fail_exit("%s: each command needs a heading of its own, such as "
                          "## [Title](page.html), and this one has none: %s",
                          path, line);
            readCommand(line, &topic);
            addPage(rubric, &topic, bundle);
            topic = (struct Topic){0};
        }
    }
    addIndex(markdown.bytes, bundle);
}
