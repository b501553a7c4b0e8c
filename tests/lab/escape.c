#include "base/escape.h"

#include "tests/unit/test.h"

static void terminal(void)
{
    EXPECT_TEXT(Escape_line("Zoë\n\033[2J\xc2\x9b\xff"), "Zoë\\x0a\\x1b[2J\\xc2\\x9b\\xff");
    EXPECT_TEXT(Escape_lines("a\n\tb\r\xe2\x82"), "a\n\tb\\x0d\\xe2\\x82");
}

static void markup(void)
{
    EXPECT_TEXT(Escape_json("</script>\"\\\n\xff"),
                "\"\\u003c/script>\\u0022\\u005c\\u000a\\\\xff\"");
    EXPECT_TEXT(Escape_html("<b a='\"'>&é"), "&#60;b a=&#39;&#34;&#39;&#62;&#38;é");
}

static void csv(void)
{
    EXPECT_TEXT(Escape_csv("José"), "José");
    EXPECT_TEXT(Escape_csv("a,\"b\"\n"), "\"a,\"\"b\"\"\\x0a\"");
    EXPECT_TEXT(Escape_csv(" =1+1"), "\"' =1+1\"");
}

static void shell(void)
{
    EXPECT_TEXT(Escape_shell("a/b.c"), "a/b.c");
    EXPECT_TEXT(Escape_shell("it's $x"), "'it'\\''s $x'");
    EXPECT_TEXT(Escape_shell("a\n'"), "$'a\\012\\''");
}

int main(void)
{
    RUN(terminal);
    RUN(markup);
    RUN(csv);
    RUN(shell);
    return 0;
}
