#ifndef FTX_PROPERTIES_VERIFY_H
#define FTX_PROPERTIES_VERIFY_H
#include "certs/verify_bundle.h"
#include "properties/run.h"

/* Holds a valid bundle of assertions against the request's design, file of properties and selection. */
bundle_comparison assertions_compare(pool *p, const bundle *b, const assertions_request *request);

#endif
