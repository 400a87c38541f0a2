#ifndef FTX_CAMPAIGN_MODEL_MECHANISM_H
#define FTX_CAMPAIGN_MODEL_MECHANISM_H
#include "campaign/model/testbench.h"

/* Finds the inputs and outputs of the part that the globs name, and the sites that any declared mechanism covers. */
void mechanism_declare(pool *p, testbench *s, const string_vec *globs);

#endif
