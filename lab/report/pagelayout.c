#include "report/pagelayout.h"

#include "base/text.h"

#include <inttypes.h>

static const char *truth(bool isTrue)
{
    return isTrue ? "true" : "false";
}

/* A field with more members, or null if the layout lacks it. */
static const char *fieldWith(const struct Field *field, const char *more)
{
    if (field->bytes == 0)
        return "null";
    return String_format("{\"offset\": %" PRId64 ", \"bytes\": %" PRIu32 ", \"isFromEnd\": %s%s}",
                         field->offset, field->bytes, truth(field->isFromEnd), more);
}

/* Masks go as strings, since JavaScript's numbers do not hold 64 bits. */
static const char *tagOf(const struct Tag *tag)
{
    return fieldWith(&tag->field, String_format(", \"mask\": \"%" PRIu64 "\", \"unit\": %" PRIu64,
                                                tag->sizeMask, tag->unitBytes));
}

static const char *flagOf(const struct Flag *flag)
{
    return fieldWith(&flag->field, String_format(", \"mask\": \"%" PRIu64 "\", \"setIfFree\": %s",
                                                 flag->mask, truth(flag->whenFree != 0)));
}

const char *PageLayout_describeForm(const struct LinkForm *form)
{
    return String_format("{\"bias\": %" PRId64 ", \"isOffset\": %s}", form->bias,
                         truth(form->isOffset));
}

const char *PageLayout_describe(const struct Layout *layout)
{
    struct Text text = {0};
    if (!Layout_isKnown(layout))
        return "null";
    Text_add(&text, "{\"stage\": %" PRIu32 ", \"header\": %s, \"footer\": %s,\n", layout->stage,
             tagOf(&layout->header), tagOf(&layout->footer));
    Text_add(&text, "\"status\": %s, \"footerStatus\": %s, \"statusBelow\": %s,\n",
             flagOf(&layout->status), flagOf(&layout->footerStatus), flagOf(&layout->statusBelow));
    Text_add(&text, "\"next\": %s, \"prev\": %s, \"link\": %s,\n", fieldWith(&layout->next, ""),
             fieldWith(&layout->prev, ""), PageLayout_describeForm(&layout->link));
    Text_add(&text, "\"uncountedBytes\": %" PRId64 ", \"payloadOffset\": %" PRId64 ",\n",
             layout->uncountedBytes, layout->payloadOffset);
    Text_add(&text, "\"minBytes\": %" PRIu64 ", \"miniBytes\": %" PRIu64 ",\n", layout->minBytes,
             layout->miniBytes);
    Text_add(&text,
             "\"start\": %" PRId64 ", \"firstBlock\": %" PRId64 ", \"tailBytes\": %" PRId64 ",\n",
             layout->start, layout->firstBlock, layout->tailBytes);
    Text_add(&text, "\"hasFootersInUse\": %s, \"hasEpilogue\": %s, \"isCircular\": %s}",
             truth(layout->hasFootersInUse), truth(layout->hasEpilogue), truth(layout->isCircular));
    return text.bytes;
}
