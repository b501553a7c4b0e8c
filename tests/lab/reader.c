/* The trace reader: every dialect, every way of saving, every refusal; and a seeded fuzz. */
#include "trace/reader.h"

#include "tests/unit/test.h"

#include <stdlib.h>
#include <string.h>

/* The calls as Trace_asArgument writes them, or the error. */
static const char *readBytes(const void *bytes, size_t length)
{
    struct Trace trace = {.name = "t"};
    struct Text error = {0};
    size_t declared;
    bool sound = Reader_read(fmemopen((void *)bytes, length, "r"), &trace, &declared, &error);
    const char *result = sound ? Trace_asArgument(&trace) : error.bytes;
    Trace_free(&trace);
    return result;
}

#define READS(literal, expected) EXPECT_TEXT(readBytes(literal, sizeof(literal) - 1), expected)

static void dialects(void)
{
    READS("20000\n2\n4\n1\na 7 10\na 3 20\nr 7 30\nf 3\n", "a 0 10; a 1 20; r 0 30; f 1");
    READS("1\n2\n3\n0\na 0 10\na 1\nf -1\nf 1\n", "a 0 10; a 1 10; f -1; f 1");
    READS("1\n99999999999\n1\n18446744073709551615\na 18446744073709551615 8\n", "a 0 8");
    READS("# script\n\na 0 8 # why\nf 5\nf 0\na 0 0\n", "a 0 8; f -1; f 0; a 0 0");
    READS("9\n1\n2\n1\na 0 8\nw 0 8\n", "a 0 8; w 0 8");
    READS("r 4 8\nr 4 0\nf 4\nr 4 0\n", "a 0 8; f 0; f -1; f -1");
    READS("break 5\nlimit 0\nrefuse 0\n", "break 5; limit 0; refuse 0");
}

static void asPeopleSaveThem(void)
{
    READS("\xef\xbb\xbf"
          "A\t0\t8 \r\n\r\n  F 0",
          "a 0 8; f 0");
    READS("a 0 8\rf 0\r", "a 0 8; f 0");
    READS("#\0\0\xff\r x\na 0 8\n", "a 0 8");
    READS("\xff\xfe#\0\x0a\x01\n\0a\0 \0"
          "0\0 \0"
          "8\0\r\0\n\0",
          "a 0 8");
    READS("\xfe\xff\0a\0 \0"
          "0\0 \0"
          "8",
          "a 0 8");
    READS("a\0 \0"
          "0\0 \0"
          "8\0",
          "a 0 8");
}

static void refusals(void)
{
    READS("a 0 8\na 0 8\n", "t:2: id 0 is still live from line 1");
    READS("a 9 8\nf 9\n\nf 9\n", "t:4: id 9 was already freed on line 2");
    READS("a 0 -8\n", "t:1: the size \"-8\" is negative");
    READS("a 0 18446744073709551616\n", "t:1: the size \"18446744073709551616\" overflows 64 bits");
    READS("a 0 12abc\n", "t:1: the size \"12abc\" is not a whole number");
    READS("a 0 8\na 1\n", "t:2: the size is missing");
    READS("20000\n2\n2\n1\na 0 8\na 1\n", "t:6: the size is missing");
    READS("f -2\n", "t:1: the id \"-2\" is negative");
    READS("f 0 8\n", "t:1: unexpected \"8\" after the call");
    READS("w 0 8\n", "t:1: id 0 is not live");
    READS("1\n2\na 0 8\n", "t:3: a header has four numbers, and the one above has 2");
    READS("a 0 100000000000000000\n",
          "t:1: 100000000000000000 bytes would take the live blocks past the limit of 1 TiB");
    READS("a 0 8\n\0\0\n", "t:2: this is not text: it holds a zero byte");
    READS("# nothing\n", "t:1: the trace holds no calls");
    EXPECT(String_startsWith(readBytes("a 0 8\nx 1\n", 10), "t:2: \"x\" is not a call"));
}

static void endlessInputIsRefused(void)
{
    struct Trace trace = {.name = "t"};
    struct Text error = {0};
    size_t declared;
    EXPECT(!Reader_read(fopen("/dev/zero", "r"), &trace, &declared, &error));
    EXPECT_TEXT(error.bytes, "t:1: the line is longer than the limit of 16 MiB");
}

/* Whatever is accepted must be a trace that reads back as itself. */
static void fuzz(void)
{
    static const char seed[] =
        "1\n3\n9\n0\na 0 10\na 1\nr 0 30 # c\nf 1\nw 0 4\nf -1\nr 0 0\nlimit 9\na 0 7\n";
    static const char likely[] = "afrw0123456789-# \t\r\n\n\xff\xfe";
    int accepted = 0;
    for (int round = 0; round < 20000; round++) {
        char bytes[sizeof seed];
        memcpy(bytes, seed, sizeof seed);
        for (size_t n = 1 + Test_random(4); n > 0; n--)
            bytes[Test_random(sizeof seed)] =
                (char)(Test_random(8) ? likely[Test_random(sizeof likely)] : (int)Test_random(256));
        const char *result = readBytes(bytes, 1 + Test_random(sizeof seed - 1));
        if (String_startsWith(result, "t:"))
            continue;
        struct Trace again = Reader_inline(result);
        EXPECT_TEXT(Trace_asArgument(&again), result);
        Trace_free(&again);
        accepted++;
    }
    EXPECT(accepted > 500);
}

int main(void)
{
    RUN(dialects);
    RUN(asPeopleSaveThem);
    RUN(refusals);
    RUN(endlessInputIsRefused);
    RUN(fuzz);
    return 0;
}
