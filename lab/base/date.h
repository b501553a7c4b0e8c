/* Reads dates and times, as people and course systems write them. */
#ifndef DATE_H
#define DATE_H

#include <time.h>

/* Reads "2026-03-09 23:59", with any separators, and perhaps seconds and a zone such as -05:00 or
 * Z. Without a zone it is local time, and a date alone is the end of that day. Returns 0 if the
 * text is not a date. */
time_t Date_read(const char *text);

#endif
