/* The commands. Each takes its own name and its arguments, and returns an exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

int Command_matrix(char *argv[]);

#endif
