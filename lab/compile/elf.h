/* What a program's file says about whether its malloc can be replaced. */
#ifndef ELF_H
#define ELF_H

/* Why it cannot, or NULL if nothing seems to be in the way. For a script, its interpreter. */
const char *Elf_obstacleToPreloading(const char *path);

#endif
