/* The commands. Each takes its own name and its arguments, and returns an exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

int Command_matrix(char *argv[]);
int Command_run(char *argv[]);
int Command_check(char *argv[]);
int Command_view(char *argv[]);
int Command_profile(char *argv[]);
int Command_diff(char *argv[]);
int Command_grade(char *argv[]);
int Command_kit(char *argv[]);
int Command_quiz(char *argv[]);
int Command_completion(char *argv[]);
int Command_exec(char *argv[]);
int Command_record(char *argv[]);

#endif
