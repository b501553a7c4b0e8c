/* One implementation serves both stages. This file lets every stage N build
 * from heapmgrN.c, checkerN.c and chunkN.c. */
#include "chunk4.c" /* NOLINT(bugprone-suspicious-include) */
