#ifndef FTX_CAMPAIGN_RESULT_JSON_H
#define FTX_CAMPAIGN_RESULT_JSON_H
#include "campaign/result/result.h"

/* The whole report, with its counts and metrics: for people to read, or on one line with no newline. */
text campaign_to_json(pool *p, const campaign_result *r, bool indented);
/* The reverse. Counts and metrics are not read, since the rows give them. */
campaign_result campaign_from_json(pool *p, const char *file, const char *bytes, size_t size);

extern const char *const rates_names[RATES_KINDS];

#endif
