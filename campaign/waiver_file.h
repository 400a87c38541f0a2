#ifndef FTX_CAMPAIGN_WAIVER_FILE_H
#define FTX_CAMPAIGN_WAIVER_FILE_H
#include "campaign/result/result.h"

/* Gives the result the waivers of a file, not yet applied. Its rows must list all the faults, but need no classes. */
void waivers_read(pool *p, campaign_result *r, const char *path, text bytes);

#endif
