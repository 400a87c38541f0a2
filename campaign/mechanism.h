#ifndef FTX_CAMPAIGN_MECHANISM_H
#define FTX_CAMPAIGN_MECHANISM_H
#include "campaign/subject.h"

/* Finds the inputs and outputs of the part that the globs name, and the sites that any declared mechanism covers. */
void mechanism_declare(pool *p, subject *s, const string_vec *globs);

#endif
