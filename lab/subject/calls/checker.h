/* Shows a checker the job's heaps. What is wrong with each never enters this process. */
#ifndef CHECKER_H
#define CHECKER_H

/* The `block` of each answer is what the checker returned. */
void Checker_run(void);

#endif
