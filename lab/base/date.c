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
    long minutes = end - zone > 3 ? hours / 100 * 60 + hours % 100
                                  : hours * 60 + (*end == ':' ? strtol(end + 1, NULL, 10) : 0);
    return (*zone == '-' ? -60 : 60) * minutes;
}

time_t Date_read(const char *text)
{
    static const long lowest[] = {1971, 1, 1, 0, 0, 0}, highest[] = {9999, 12, 31, 23, 59, 60};
    long fields[FIELDS] = {0, 0, 0, 23, 59, 59};
    int count = 0;
    for (char *end; count < FIELDS && isdigit((unsigned char)*text); count++) {
        fields[count] = strtol(text, &end, 10);
        if (fields[count] < lowest[count] || fields[count] > highest[count])
            return 0;
        bool isZone = count >= MINUTE && String_matches(end, "[-+]??:?? [-+]????");
        text = end + (!isZone && count < SECOND && *end != '\0' && isdigit((unsigned char)end[1]));
    }
    text += strspn(text, *text == '.' ? ".0123456789 " : " ");
    bool hasZone = String_matches(
        text, "Z UTC [-+][0-9][0-9] [-+][0-9][0-9][0-9][0-9] [-+][0-9][0-9]:[0-9][0-9]");
    if (count <= DAY || count == HOUR + 1 || (*text != '\0' && !hasZone))
        return 0;
    struct tm parts = {.tm_year = (int)fields[YEAR] - 1900,
                       .tm_mon = (int)fields[MONTH] - 1,
                       .tm_mday = (int)fields[DAY],
                       .tm_hour = (int)fields[HOUR],
                       .tm_min = (int)fields[MINUTE],
                       .tm_sec = (int)fields[SECOND],
                       .tm_isdst = -1};
    time_t moment = hasZone ? timegm(&parts) - offsetOf(text) : mktime(&parts);
    return parts.tm_mon + 1 == fields[MONTH] ? moment : 0;
}
