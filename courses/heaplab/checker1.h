/* The older edition's name for checker4.h. */
#include "checker4.h"
