#include "course/class/charts.h"

#include "base/escape.h"

#include <stdlib.h>
#include <string.h>

enum {
    WIDTH = 510,
    HEIGHT = 300,
    LEFT = 50,
    RIGHT = LEFT + 432,
    TOP = 20,
    BOTTOM = TOP + 240,
    BANDS = 10
};

static void openChart(const char *id, const char *title, const char *caption, struct Text *text)
{
    Text_add(text,
             "<section id=\"%s\"><h2>%s</h2><p>%s</p>\n<svg viewBox=\"0 0 %d %d\" role=\"img\" "
             "aria-label=\"%s\">\n",
             id, title, caption, WIDTH, HEIGHT, title);
}

static void closeChart(const char *across, struct Text *text)
{
    Text_add(text, "<text x=\"%d\" y=\"%d\">%s</text></svg></section>\n", (LEFT + RIGHT) / 2,
             HEIGHT - 4, across);
}

static void addLabel(double x, double y, const char *label, struct Text *text)
{
    Text_add(text, "<text x=\"%.0f\" y=\"%.0f\">%s</text>", x, y, label);
}

void Charts_addSpread(const struct Class *class, struct Text *text)
{
    size_t counts[BANDS] = {0};
    size_t most = 1;
    size_t graded = 0;
    long total = 0;
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        if (marks->max == 0 || !Marks_isGraded(marks) || !Marks_isAttempted(marks))
            continue;
        long band = Marks_total(marks) * BANDS / marks->max;
        size_t count = ++counts[MIN(band, BANDS - 1)];
        most = MAX(most, count);
        total += Marks_total(marks);
        graded++;
    }
    openChart("spread", "The spread of marks",
              String_format("Among those who attempted it, the mean is %s.",
                            Points_text(graded > 0 ? total / (long)graded : 0)),
              text);
    const double width = (double)(RIGHT - LEFT) / BANDS;
    for (int band = 0; band <= BANDS; band++) {
        double x = LEFT + band * width;
        double height =
            band < BANDS ? (double)(BOTTOM - TOP) * (double)counts[band] / (double)most : 0;
        addLabel(x, BOTTOM + 16, String_format("%d", band * 100 / BANDS), text);
        if (height == 0)
            continue;
        Text_add(text,
                 "<rect class=\"bar\" x=\"%.0f\" y=\"%.0f\" width=\"%.0f\" height=\"%.0f\"/>\n",
                 x + 1, BOTTOM - height, width - 2, height);
        addLabel(x + width / 2, BOTTOM - height - 4, String_format("%zu", counts[band]), text);
    }
    Text_add(text, "<line x1=\"%d\" x2=\"%d\" y1=\"%d\" y2=\"%d\"/>", LEFT, RIGHT, BOTTOM, BOTTOM);
    closeChart("percent of the points", text);
}

/* An axis has evenly spaced ticks at uneven values. Where `value` falls, from 0 to 1. */
static double along(const double ticks[], size_t count, double value)
{
    size_t i = 1;
    while (i + 1 < count && value > ticks[i])
        i++;
    double part = (value - ticks[i - 1]) / (ticks[i] - ticks[i - 1]);
    return ((double)i - 1 + MAX(0, MIN(part, 1))) / (double)(count - 1);
}

struct Axes {
    double across[7];
    double up[6];
    const char *acrossTitle, *upTitle;
};

static double xOf(const struct Axes *axes, double value)
{
    return LEFT + (RIGHT - LEFT) * along(axes->across, COUNT_OF(axes->across), value);
}

static double yOf(const struct Axes *axes, double value)
{
    return BOTTOM - (BOTTOM - TOP) * along(axes->up, COUNT_OF(axes->up), value);
}

static void addAxes(const struct Axes *axes, struct Text *text)
{
    for (size_t i = 0; i < COUNT_OF(axes->across); i++) {
        double x = xOf(axes, axes->across[i]);
        Text_add(text, "<line x1=\"%.0f\" x2=\"%.0f\" y1=\"%d\" y2=\"%d\"/>", x, x, TOP, BOTTOM);
        addLabel(x, BOTTOM + 20, String_format("%g", axes->across[i]), text);
    }
    for (size_t i = 0; i < COUNT_OF(axes->up); i++) {
        double y = yOf(axes, axes->up[i]);
        Text_add(text, "<line x1=\"%d\" x2=\"%d\" y1=\"%.0f\" y2=\"%.0f\"/>", LEFT, RIGHT, y, y);
        addLabel(LEFT - 18, y + 4, String_format("%g", axes->up[i]), text);
    }
    Text_add(text, "<text transform=\"translate(10 %d) rotate(-90)\">%s</text>\n",
             (TOP + BOTTOM) / 2, axes->upTitle);
}

/* Each dot stands where its allocator does. One that would be hidden behind an earlier dot joins
 * that dot, which then says how many they are. */
enum { HIDDEN_WITHIN = 3, MAX_NAMED = 12 };
struct Dot {
    double x, y;
    size_t count;
    struct Text names;
};
struct Plot {
    struct Dot *dots;
    size_t count;
};

static bool hides(const struct Dot *dot, double x, double y)
{
    return (dot->x - x) * (dot->x - x) + (dot->y - y) * (dot->y - y) <=
           HIDDEN_WITHIN * HIDDEN_WITHIN;
}

static void plotAt(struct Plot *plot, double x, double y, const char *name)
{
    size_t at = 0;
    while (at < plot->count && !hides(&plot->dots[at], x, y))
        at++;
    if (at == plot->count)
        APPEND(plot->dots, plot->count, (struct Dot){.x = x, .y = y});
    if (++plot->dots[at].count <= MAX_NAMED)
        Text_add(&plot->dots[at].names, "%s\n", name);
}

static int byCount(const void *a, const void *b)
{
    const struct Dot *first = a;
    const struct Dot *second = b;
    if (first->count != second->count)
        return first->count > second->count ? 1 : -1;
    return strcmp(first->names.bytes, second->names.bytes);
}

static int radiusFor(size_t count)
{
    if (count == 1)
        return 4;
    return count < 10 ? 7 : 11;
}

/* The dots with numbers go on top. */
static void addDots(struct Plot *plot, struct Text *text)
{
    if (plot->dots == NULL)
        return;
    qsort(plot->dots, plot->count, sizeof *plot->dots, byCount);
    for (struct Dot *dot = plot->dots; dot < plot->dots + plot->count; dot++) {
        Text_add(text,
                 "<g class=\"dot\"><title>%s</title><circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"/>",
                 Escape_html(dot->names.bytes), dot->x, dot->y, radiusFor(dot->count));
        if (dot->count > 1)
            addLabel(dot->x, dot->y + 4, String_format("%zu", dot->count), text);
        Text_add(text, "</g>\n");
        Text_free(&dot->names);
    }
    free(plot->dots);
}

static const char CAPTION[] = "The allocators that ran every workload. Point at a dot for names.";

void Charts_addCostAgainstMemory(const struct Class *class, int stage, struct Text *text)
{
    static const struct Axes axes = {{0.25, 0.5, 1, 2, 4, 8, 16},
                                     {0.75, 1, 1.25, 1.5, 1.75, 2},
                                     "steps, times the reference's",
                                     "memory, times the reference's"};
    struct Plot plot = {0};
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++) {
        double cost;
        double memory;
        if (Marks_ratios(marks, stage, &cost, &memory))
            plotAt(
                &plot, xOf(&axes, cost), yOf(&axes, memory),
                String_format("%s: steps %.2f, memory %.2f", marks->student->label, cost, memory));
    }
    openChart(String_format("scatter%d", stage),
              String_format("Stage %d: cost against memory", stage), CAPTION, text);
    addAxes(&axes, text);
    addDots(&plot, text);
    closeChart(axes.acrossTitle, text);
}

void Charts_addUtilizationAgainstSteps(const struct Class *class, struct Text *text)
{
    static const struct Axes axes = {{10, 25, 50, 100, 250, 1000, 5000},
                                     {0, 20, 40, 60, 80, 100},
                                     "steps for each call",
                                     "utilization, percent"};
    struct Plot plot = {0};
    struct Performance performance;
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++)
        if (Marks_performance(marks, &performance) && !Marks_hasFailedRow(marks))
            plotAt(&plot, xOf(&axes, performance.steps), yOf(&axes, performance.utilization),
                   String_format("%s: utilization %.1f%%, steps %.1f, score %.1f",
                                 marks->student->label, performance.utilization, performance.steps,
                                 performance.score));
    openChart("merit", "Open stage: utilization against steps", CAPTION, text);
    addAxes(&axes, text);
    addDots(&plot, text);
    for (const struct Marks *marks = class->landmarks;
         marks < class->landmarks + class->landmarkCount; marks++)
        if (Marks_performance(marks, &performance))
            Text_add(text, "<text class=\"landmark\" x=\"%.0f\" y=\"%.0f\">&#9670; %s</text>",
                     xOf(&axes, performance.steps) - 5, yOf(&axes, performance.utilization) + 4,
                     marks->name);
    closeChart(axes.acrossTitle, text);
}
