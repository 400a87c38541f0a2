#ifndef FTX_LOGIC_ALGEBRA_READS_H
#define FTX_LOGIC_ALGEBRA_READS_H
#include "logic/algebra/adders.h"

/* Fills in the `reads` of adders that have all been found. */
void reads_find(adders *a);

#endif
