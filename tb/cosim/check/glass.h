/* The glass, worked out from the host's picture and compared dot by dot with the model's. */
#ifndef COSIM_CHECK_GLASS_H
#define COSIM_CHECK_GLASS_H

#include "cosim/check/canvas.h"

void glass_check(rig *bench, const canvas *picture, bool blank);

/* The same for dots that a test has worked out for itself, row by row. */
void glass_check_dots(rig *bench, const uint8_t *dots);

#endif
