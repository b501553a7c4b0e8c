/* An entry is a file that is named after the hash of its key, and holds the value and then the key.
 * So a file that was cut short, or whose key only has the same hash, is never used. */
#include "base/cache.h"

#include "base/file.h"
#include "base/path.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *pathOf(const struct Text *key)
{
    return Path_built(String_format("cache/%016" PRIx64, Text_hash(key, 0)));
}

static bool endsWith(const struct Text *entry, const struct Text *key)
{
    return entry->length >= key->length &&
           memcmp(Text_string(entry) + entry->length - key->length, key->bytes, key->length) == 0;
}

bool Cache_get(const struct Text *key, struct Text *value)
{
    const char *path = pathOf(key);
    if (access(path, R_OK) != 0)
        return false;
    struct Text entry = {0};
    File_read(path, &entry);
    bool isFound = endsWith(&entry, key);
    if (isFound)
        Text_addBytes(value, entry.bytes, entry.length - key->length);
    Text_free(&entry);
    return isFound;
}

void Cache_put(const struct Text *key, const struct Text *value)
{
    const char *path = pathOf(key);
    struct Text entry = {0};
    Text_addBytes(&entry, Text_string(value), value->length);
    Text_addBytes(&entry, key->bytes, key->length);
    mkdir(Path_folder(path), 0755);
    File_tryToWrite(path, &entry);
    Text_free(&entry);
}
