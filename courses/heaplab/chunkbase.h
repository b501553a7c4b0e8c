/* The older edition's name for chunk3.h. */
#include "chunk3.h"
