#ifndef FTX_TIMED_ZONES_EVIDENCE_H
#define FTX_TIMED_ZONES_EVIDENCE_H
#include "timed/zones/search.h"

/* A complete graph as the lines of a certificate, from `holds` on. */
const char *zones_evidence(pool *p, const search_result *result);

#endif
