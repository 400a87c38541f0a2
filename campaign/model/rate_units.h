#ifndef FTX_CAMPAIGN_MODEL_RATE_UNITS_H
#define FTX_CAMPAIGN_MODEL_RATE_UNITS_H
#include "base/decimal.h"

/* What a phrase such as "failure rate (1e-6/h)" says of the numbers under it or before it. */
typedef struct {
    mpq_ptr in_fit;     /* the size of its unit; NULL if it names none */
    const char *others; /* its words that are neither a unit nor a name for a failure rate; "" if there are none */
    bool is_unknown;    /* it has what looks like a unit or a factor, and is none that ftx knows */
} rate_unit;

rate_unit rate_unit_of(pool *p, const char *phrase);
/* Whether the phrase is a unit and no more. */
bool is_rate_unit(pool *p, const char *phrase);

#endif
