#include "course/kit/markdown.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/path.h"

#include <string.h>

struct Writer {
    const struct List *names;
    struct Text *html;
    const char *next; /* the line to read */
};

const char *Markdown_escape(const char *words)
{
    struct Text text = {0};
    for (; *words != '\0'; words++)
        Text_add(&text, "%s%c", strchr("\\`*_[]<>|&", *words) != NULL ? "\\" : "", *words);
    return Text_string(&text);
}

static const char *between(const char *from, const char *to)
{
    return String_format("%.*s", (int)(to - from), from);
}

static void addInline(const struct Writer *writer, const char *words);

/* A page that is posted alone cannot link to the kit's other files, so it only names them. */
static void addLink(const struct Writer *writer, const char *words, const char *target)
{
    const char *file = between(target, target + strcspn(target, "#"));
    bool isPart = List_has(writer->names, file);
    bool isLink = isPart || String_endsWith(file, ".html");
    if (isLink)
        Text_add(writer->html, "<a href=\"%s%s\">", isPart ? "#" : "", Escape_html(file));
    addInline(writer, words);
    if (isLink)
        Text_add(writer->html, "</a>");
    else if (*file != '\0' && strstr(words, Path_name(file)) == NULL)
        Text_add(writer->html, " (<code>%s</code>)", Escape_html(file + strspn(file, "./")));
}

/* Adds the span that starts at `at`, and returns its end; or NULL if none starts there. */
static const char *addSpan(const struct Writer *writer, const char *at)
{
    static const struct {
        const char *mark;
        const char *tag;
        bool isLiteral;
    } styles[] = {
        {.mark = "`", .tag = "code", .isLiteral = true},
        {.mark = "**", .tag = "b"},
        {.mark = "*", .tag = "i"},
    };
    const char *middle = *at == '[' ? strstr(at, "](") : NULL;
    if (middle != NULL && strchr(middle, ')') != NULL) {
        addLink(writer, between(at + 1, middle), between(middle + 2, strchr(middle, ')')));
        return strchr(middle, ')') + 1;
    }
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        size_t width = strlen(styles[i].mark);
        const char *end =
            String_startsWith(at, styles[i].mark) ? strstr(at + width, styles[i].mark) : NULL;
        if (end == NULL)
            continue;
        Text_add(writer->html, "<%s>", styles[i].tag);
        const char *inside = between(at + width, end);
        addInline(writer, styles[i].isLiteral ? Markdown_escape(inside) : inside);
        Text_add(writer->html, "</%s>", styles[i].tag);
        return end + width;
    }
    return NULL;
}

static void addInline(const struct Writer *writer, const char *words)
{
    while (*words != '\0') {
        const char *end = addSpan(writer, words);
        if (end == NULL) {
            /* A backslash is dropped, and the character after it is plain text. */
            if (*words == '\\' && words[1] != '\0')
                words++;
            end = words + 1 + strcspn(words + 1, "`*[\\");
            Text_add(writer->html, "%s", Escape_html(between(words, end)));
        }
        words = end;
    }
}

static const char *readLine(struct Writer *writer)
{
    const char *line = between(writer->next, writer->next + strcspn(writer->next, "\n"));
    writer->next += strlen(line);
    if (*writer->next == '\n')
        writer->next++;
    return line;
}

static bool isItem(const char *line)
{
    return String_startsWith(line, "- ") ||
           (strspn(line, "0123456789") > 0 &&
            String_startsWith(line + strspn(line, "0123456789"), ". "));
}

/* A paragraph or an item runs on until a blank line, or the next item. */
static void addParagraph(struct Writer *writer, const char *tag, const char *words)
{
    while (*writer->next != '\0' && *writer->next != '\n' && !isItem(writer->next))
        words = String_format("%s %s", words, readLine(writer));
    Text_add(writer->html, "<%s>", tag);
    addInline(writer, words);
    Text_add(writer->html, "</%s>\n", tag);
}

static void addList(struct Writer *writer)
{
    const char *tag = *writer->next == '-' ? "ul" : "ol";
    Text_add(writer->html, "<%s>\n", tag);
    while (isItem(writer->next))
        addParagraph(writer, "li", strchr(readLine(writer), ' ') + 1);
    Text_add(writer->html, "</%s>\n", tag);
}

static void addTable(struct Writer *writer)
{
    Text_add(writer->html, "<table>\n");
    for (int row = 0; *writer->next == '|'; row++) {
        struct List cells = {0};
        List_addSplit(&cells, readLine(writer), "|");
        if (row == 1)
            continue; /* this is the row of dashes under the headings */
        for (size_t i = 0; i < cells.count; i++) {
            Text_add(writer->html, "%s%s", i == 0 ? "\n<tr>" : "", row == 0 ? "<th>" : "<td>");
            addInline(writer, cells.items[i]);
        }
    }
    Text_add(writer->html, "</table>\n");
}

static void addBlock(struct Writer *writer)
{
    const char *line = readLine(writer);
    size_t level = strspn(line, "#");
    if (String_startsWith(line, "```")) {
        Text_add(writer->html, "<pre>");
        while (*writer->next != '\0') {
            const char *code = readLine(writer);
            if (String_equals(code, "```"))
                break;
            Text_add(writer->html, "%s\n", Escape_html(code));
        }
        Text_add(writer->html, "</pre>\n");
    } else if (String_matches(line, "!\\[*](*.svg)")) {
        Text_add(writer->html, "<figure>");
        File_read(
            Path_own(Path_join("handout", between(strrchr(line, '(') + 1, strrchr(line, ')')))),
            writer->html);
        Text_add(writer->html, "<figcaption>%s</figcaption></figure>\n",
                 Escape_html(between(line + 2, strrchr(line, ']'))));
    } else if (level > 0) {
        addParagraph(writer, String_format("h%zu", level), line + level + strlen(" "));
    } else if (*line != '\0') {
        addParagraph(writer, "p", line);
    }
}

static void addDocument(struct Writer *writer)
{
    while (*writer->next != '\0') {
        if (isItem(writer->next))
            addList(writer);
        else if (*writer->next == '|')
            addTable(writer);
        else
            addBlock(writer);
    }
}

void Markdown_toHtml(const struct List *names, const struct List *texts, struct Text *html)
{
    const char *title = texts->items[0] + strspn(texts->items[0], "# ");
    Text_add(html,
             "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n<meta "
             "name=\"viewport\" content=\"width=device-width\">\n<title>%s</title>\n<style>\n",
             Escape_html(between(title, title + strcspn(title, "\n"))));
    File_read(Path_own("lab/course/kit/style.css"), html);
    Text_add(html, "</style>\n");
    for (size_t i = 0; i < texts->count; i++) {
        Text_add(html, "<article id=\"%s\">\n", Escape_html(names->items[i]));
        struct Writer writer = {.names = names, .html = html, .next = texts->items[i]};
        addDocument(&writer);
        Text_add(html, "</article>\n");
    }
    Text_add(html, "</html>\n");
}
