#ifndef FTX_CHECKER_SEARCH_REGIONS_H
#define FTX_CHECKER_SEARCH_REGIONS_H
#include "checker/search/survey.h"

/* For each of the sites, the number of its region. The numbers are below the count of sites. */
uint32_t *regions_of_sites(pool *p, const survey *v, const u32_vec *sites);

#endif
