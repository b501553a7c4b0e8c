/* The older edition's name for checker3.h. */
#include "checker3.h"
