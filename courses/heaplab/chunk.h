/* The older edition's name for chunk4.h. */
#include "chunk4.h"
