/* Keeps track of the standbys that subjects have left (subject/standby.h), and gives them jobs. */
#ifndef STANDBYS_H
#define STANDBYS_H

#include <sys/types.h>

struct Standby {
    const char *program;
    double cpuSeconds; /* every standby has the limit that the first subject had */
    int socket;        /* the judge's end */
    int subjectsEnd;   /* for a subject that is started afresh, as its STANDBY_DESCRIPTOR */
    pid_t process;     /* the one that is waiting, or 0 */
};

/* The entry for that program and that limit, which may have no process yet. NULL if this system
 * cannot have standbys. */
struct Standby *Standbys_find(const char *program, double cpuSeconds);

/* Sets the standby going. Returns its process, which is our child; or 0 if none is waiting. */
pid_t Standbys_giveJob(struct Standby *standby, int job, int output);

/* Call when a subject has ended, to learn which standby it left. */
void Standbys_noteNext(struct Standby *standby);

#endif
