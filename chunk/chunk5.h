/* Stage 5 uses the chunks of stage 4: chunk4.h states the interface. */
#ifndef CHUNK5_H
#define CHUNK5_H

#include "chunk4.h"

#endif
