/* Looks into a program's file to see whether LD_PRELOAD can replace its malloc. */
#ifndef ELF_H
#define ELF_H

/* Why it cannot, or NULL if nothing seems to be in the way. For a script, its interpreter. */
const char *Elf_obstacleToPreloading(const char *path);

#endif
