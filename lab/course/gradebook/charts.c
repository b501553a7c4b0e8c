#include "course/gradebook/charts.h"

#include "base/escape.h"

enum {
    WIDTH = 540,
    HEIGHT = 260,
    LEFT = 50,
    RIGHT = WIDTH - 20,
    TOP = 20,
    BOTTOM = HEIGHT - 40,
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
        if (Marks_max(marks) == 0)
            continue;
        long band = Marks_score(marks) * BANDS / Marks_max(marks);
        size_t count = ++counts[band < BANDS ? band : BANDS - 1];
        most = count > most ? count : most;
        total += Marks_score(marks);
        graded++;
    }
    openChart("spread", "The spread of marks",
              String_format("The mean is %s.", Points_text(graded > 0 ? total / (long)graded : 0)),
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
    return ((double)i - 1 + (part < 0 ? 0 : part > 1 ? 1 : part)) / (double)(count - 1);
}

static const double costTicks[] = {0.25, 0.5, 1, 2, 4, 8, 16};
static const double memoryTicks[] = {0.75, 1, 1.25, 1.5, 1.75, 2};

static double xOf(double cost)
{
    return LEFT + (RIGHT - LEFT) * along(costTicks, COUNT_OF(costTicks), cost);
}

static double yOf(double memory)
{
    return BOTTOM - (BOTTOM - TOP) * along(memoryTicks, COUNT_OF(memoryTicks), memory);
}

void Charts_addCostAgainstMemory(const struct Class *class, struct Text *text)
{
    openChart("scatter", "Cost against memory",
              "Each digit is a correct allocator of that stage. Point at one for its name.", text);
    for (size_t i = 0; i < COUNT_OF(costTicks); i++) {
        double x = xOf(costTicks[i]);
        Text_add(text, "<line x1=\"%.0f\" x2=\"%.0f\" y1=\"%d\" y2=\"%d\"/>", x, x, TOP, BOTTOM);
        addLabel(x, BOTTOM + 16, String_format("%g", costTicks[i]), text);
    }
    for (size_t i = 0; i < COUNT_OF(memoryTicks); i++) {
        double y = yOf(memoryTicks[i]);
        Text_add(text, "<line x1=\"%d\" x2=\"%d\" y1=\"%.0f\" y2=\"%.0f\"/>", LEFT, RIGHT, y, y);
        addLabel(LEFT - 18, y + 4, String_format("%g", memoryTicks[i]), text);
    }
    Text_add(
        text,
        "<text transform=\"translate(10 %d) rotate(-90)\">memory, times the reference's</text>\n",
        (TOP + BOTTOM) / 2);
    for (const struct Marks *marks = class->marks; marks < class->marks + class->count; marks++)
        for (int stage = FIRST_STAGE; stage <= LAST_STAGE; stage++) {
            double cost;
            double memory;
            if (!Marks_ratios(marks, stage, &cost, &memory))
                continue;
            Text_add(text, "<g class=\"dot\"><title>%s: steps %.2f, memory %.2f</title>",
                     Escape_html(marks->name), cost, memory);
            addLabel(xOf(cost) + (stage - 4.5) * 9, yOf(memory) + 5, String_format("%d", stage),
                     text);
            Text_add(text, "</g>\n");
        }
    closeChart("steps, times the reference's", text);
}
