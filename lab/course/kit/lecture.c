#include "course/kit/lecture.h"

#include "base/file.h"
#include "base/path.h"
#include "course/kit/markdown.h"
#include "judge/run/verify.h"
#include "report/page.h"

/* From a line such as: heaplab view heapmgr4 'a 0 8' -o splitting.html */
static void addPage(const struct Rubric *rubric, const char *command, struct Bundle *bundle)
{
    struct List parts = {0};
    List_addSplit(&parts, command, "'");
    struct Allocator *allocator = Allocator_open(List_ofWords(parts.items[0]).items[2]);
    const char *name = List_ofWords(parts.items[2]).items[1];
    struct Trace trace = Trace_open(parts.items[1]);
    trace.name = "the lecture's calls";
    for (int stage = FIRST_STAGE; stage <= allocator->stage; stage++)
        allocator->hidesSource |= rubric->stages[stage].counts;
    struct Replay replay = Verify_trace(allocator, &trace, 0);
    replay.flavour = FLAVOUR_DEBUG;
    Page_write(&replay, Path_join(allocator->folder, name));
    Bundle_copy(bundle, name, Path_join(allocator->folder, name));
    Replay_free(&replay);
}

void Lecture_add(const struct Rubric *rubric, struct Bundle *bundle)
{
    struct Text index = {0};
    struct List lines = {0};
    struct List texts = {0};
    struct List names = List_ofWords("lecture.md");
    File_read(Path_own("handout/lecture.md"), &index);
    List_addSplit(&lines, index.bytes, "\n");
    for (size_t i = 0; i < lines.count; i++)
        if (String_matches(lines.items[i], "heaplab?view?[a-z]*'[a-z]*'?-o?*.html"))
            addPage(rubric, lines.items[i], bundle);
    List_add(&texts, index.bytes);
    Markdown_toHtml(&names, &texts, &Bundle_member(bundle, "index.html")->text);
}
