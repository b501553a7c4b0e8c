/* Suspects the statements behind a wrong size. The store of such a size is usually correct, and the
 * bug is some lines earlier, where the size was worked out or compared. */
#ifndef BYSIZE_H
#define BYSIZE_H

#include "judge/blame/evidence.h"

/* For a block that is too short, or of an odd size: the sums that turn a request into a size. */
void BySize_examineRounding(struct Evidence *evidence, size_t call, double weight);

/* For a free block that was too short when the execution `taking` took it: what chose that block.
 */
void BySize_examineFit(struct Evidence *evidence, size_t taking, double weight);

/* For a realloc that copied too much or too little. */
void BySize_examineCopy(struct Evidence *evidence, double weight);

/* For a size class that is wrong, when an execution used the array at `address`. */
void BySize_examineIndex(struct Evidence *evidence, size_t execution, uint64_t address,
                         double weight);

#endif
