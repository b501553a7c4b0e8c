#include "course/archive/archive.h"

#include "base/date.h"
#include "base/file.h"
#include "base/path.h"
#include "base/scratch.h"
#include "base/unicode.h"
#include "tests/unit/test.h"

static uint64_t hashOf(const char *path)
{
    struct Text text = {0};
    File_read(path, &text);
    uint64_t hash = Text_hash(&text, 0);
    Text_free(&text);
    return hash;
}

/* Unpacks into `folder`/out, beside which nothing else may appear. */
static const char *unpack(const char *folder, const struct Text *archive)
{
    struct Allowance allowance = {.maxBytes = 1 << 16, .maxFiles = 20};
    File_remove(Path_join(folder, "out"));
    File_write(Path_join(folder, "in"), archive);
    const char *flaw =
        Archive_unpack(Path_join(folder, "in"), Path_join(folder, "out"), &allowance);
    EXPECT(allowance.bytes <= allowance.maxBytes);
    EXPECT(Path_list(folder).count == 1U + Path_isFolder(Path_join(folder, "out")));
    return flaw;
}

/* Where the format has a checksum, a file that comes out must be the one that went in. */
static void fuzz(const char *sample, const char *checked)
{
    enum { ROUNDS = 500 };
    const char *folder = Scratch_folder();
    const char *member = Path_join(folder, checked != NULL ? checked : "out/src/b.txt");
    struct Text whole = {0};
    File_read(Path_join("tests/data/archives", sample), &whole);
    EXPECT(unpack(folder, &whole) == NULL);
    uint64_t hash = hashOf(member);
    size_t caught = 0;
    for (int round = 0; round < ROUNDS; round++) {
        struct Text damaged = {0};
        Text_addBytes(&damaged, whole.bytes,
                      Test_random(8) == 0 ? 1 + Test_random(whole.length) : whole.length);
        for (size_t changes = 1 + Test_random(3); changes > 0; changes--)
            damaged.bytes[Test_random(damaged.length)] =
                (char)(Test_random(2) == 0 ? 0xff : Test_random(256));
        caught += unpack(folder, &damaged) != NULL || !Path_isFile(member);
        EXPECT(checked == NULL || !Path_isFile(member) || hashOf(member) == hash);
        Text_free(&damaged);
    }
    EXPECT(caught > ROUNDS / 10);
    File_remove(folder);
}

static void zip(void)
{
    fuzz("plain.zip", "out/src/lab/a.c");
    fuzz("wide.zip", "out/src/lab/a.c");
}

static void gzip(void)
{
    fuzz("gnu.tgz", "out/in");
}

static void tar(void)
{
    fuzz("pax.tar", NULL);
}

static void names(void)
{
    EXPECT_TEXT(Unicode_from("Zo\x89", CODE_PAGE_DOS), "Zoë");
    EXPECT_TEXT(Unicode_from("Zo\xeb \x8a", CODE_PAGE_WINDOWS), "Zoë Š");
    EXPECT_TEXT(Unicode_fold(" O'Brien-Łącka, Zoe\u0308 李"), "obrien lacka zoe 李");
}

static void dates(void)
{
    EXPECT(Date_read("2026-03-09 00:00:00 Z") == 1773014400);
    EXPECT(Date_read("2026-03-08T19:00:00.5-05:00") == 1773014400);
    EXPECT(Date_read("2026-03-09 05:30+05:30") == 1773014400 + 59);
    EXPECT(Date_read("2026-03-09") == Date_read("2026-03-09-23-59-59"));
    EXPECT(Date_read("2026-02-30") == 0 && Date_read("9/3/2026") == 0 &&
           Date_read("2026-03-09 11:59 pm") == 0);
}

int main(void)
{
    RUN(zip);
    RUN(gzip);
    RUN(tar);
    RUN(names);
    RUN(dates);
    return 0;
}
