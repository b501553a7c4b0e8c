/* The older edition's name for checker5.h. */
#include "checker5.h"
