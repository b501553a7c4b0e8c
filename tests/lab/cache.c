#include "base/cache.h"

#include "base/file.h"
#include "base/path.h"
#include "tests/unit/test.h"

#include <string.h>
#include <unistd.h>

static struct Text textOf(const char *string)
{
    return (struct Text){.bytes = (char *)string, .length = strlen(string)};
}

/* Whether the cache has exactly that value, which is NULL for none. */
static bool holds(const char *key, const char *value)
{
    struct Text found = {0};
    const struct Text keyText = textOf(key);
    if (!Cache_get(&keyText, &found))
        return value == NULL && found.length == 0;
    return value != NULL && String_equals(Text_string(&found), value);
}

/* Empties the cache, puts one entry in it, and returns that entry's path. */
static const char *putAlone(const char *key, const char *value)
{
    const struct Text keyText = textOf(key);
    const struct Text valueText = textOf(value);
    File_remove(Path_built("cache"));
    Cache_put(&keyText, &valueText);
    struct List names = Path_list(Path_built("cache"));
    EXPECT(names.count == 1);
    return Path_join(Path_built("cache"), names.items[0]);
}

static void givesBackWhatWasPut(void)
{
    putAlone("a key", "its value");
    EXPECT(holds("a key", "its value"));
    EXPECT(holds("another key", NULL));
}

static void ignoresAnEntryThatWasCutShort(void)
{
    EXPECT(truncate(putAlone("a key", "its value"), strlen("its valuea ke")) == 0);
    EXPECT(holds("a key", NULL));
}

static void doesWithoutItsFolder(void)
{
    const struct Text text = textOf("text");
    File_remove(Path_built("cache"));
    File_write(Path_built("cache"), &text);
    Cache_put(&text, &text);
    EXPECT(holds("text", NULL));
    File_remove(Path_built("cache"));
}

int main(void)
{
    RUN(givesBackWhatWasPut);
    RUN(ignoresAnEntryThatWasCutShort);
    RUN(doesWithoutItsFolder);
    return 0;
}
