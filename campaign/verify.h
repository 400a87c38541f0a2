#ifndef FTX_CAMPAIGN_VERIFY_H
#define FTX_CAMPAIGN_VERIFY_H
#include "campaign/run.h"
#include "certs/verify_bundle.h"

/* Holds a valid bundle of a campaign against the request's files and options. It asks no engine, but to refute
 * one of version 1 that is expected to be masked. */
bundle_comparison campaign_compare(pool *p, const bundle *b, const campaign_request *request, bool expects_masked);

#endif
