#include "base/date.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, FIELDS };

/* Seconds east of Greenwich, from "Z", "+01", "+0100" or "+01:00". */
static long offsetOf(const char *zone)
{
    char *end;
    long hours = strtol(zone + 1, &end, 10);
    long minutes = 0;
    if ((size_t)(end - zone) > strlen("+01")) {
        minutes = hours % 100;
        hours /= 100;
    } else if (*end == ':') {
        minutes = strtol(end + 1, NULL, 10);
    }
    long seconds = 60 * (60 * hours + minutes);
    return *zone == '-' ? -seconds : seconds;
}

/* Whether the text after a field is one separator and then the next field. */
static bool hasNextField(int field, const char *rest)
{
    bool isZone = field >= MINUTE && String_matches(rest, "[-+]??:?? [-+]????");
    return !isZone && field < SECOND && *rest != '\0' && isdigit((unsigned char)rest[1]);
}

time_t Date_read(const char *text)
{
    static const long lowest[] = {1971, 1, 1, 0, 0, 0}, highest[] = {9999, 12, 31, 23, 59, 60};
    long fields[FIELDS] = {0, 0, 0, 23, 59, 59};
    int count = 0;
    while (count < FIELDS && isdigit((unsigned char)*text)) {
        char *end;
        fields[count] = strtol(text, &end, 10);
        if (fields[count] < lowest[count] || fields[count] > highest[count])
            return 0;
        text = hasNextField(count, end) ? end + 1 : end;
        count++;
    }
    bool hasFractionOfSecond = *text == '.';
    text += strspn(text, hasFractionOfSecond ? ".0123456789 " : " ");
    bool hasZone = String_matches(
        text, "Z UTC [-+][0-9][0-9] [-+][0-9][0-9][0-9][0-9] [-+][0-9][0-9]:[0-9][0-9]");
    bool lacksDay = count <= DAY;
    bool hasHourAlone = count == HOUR + 1;
    if (lacksDay || hasHourAlone || (*text != '\0' && !hasZone))
        return 0;
    struct tm parts = {.tm_year = (int)fields[YEAR] - 1900,
                       .tm_mon = (int)fields[MONTH] - 1,
                       .tm_mday = (int)fields[DAY],
                       .tm_hour = (int)fields[HOUR],
                       .tm_min = (int)fields[MINUTE],
                       .tm_sec = (int)fields[SECOND],
                       .tm_isdst = -1};
    time_t moment = hasZone ? timegm(&parts) - offsetOf(text) : mktime(&parts);
    /* Both functions move a day that does not exist, such as 30 February, into the next month. */
    return parts.tm_mon + 1 == fields[MONTH] ? moment : 0;
}
