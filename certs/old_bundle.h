#ifndef FTX_CERTS_OLD_BUNDLE_H
#define FTX_CERTS_OLD_BUNDLE_H
#include "certs/bundle.h"

/* If the parts are those of a campaign or of assertions of version 1, gives the bundle the manifest that their `assume`
 * lines tell. A campaign's has no subjects: that version did not record its population. */
void old_bundle_recognise(pool *p, bundle *b);
/* NULL unless such a bundle shows that it lacks a part. */
const char *old_bundle_gap(pool *p, const bundle *b);
/* The rest of each of the claim's `assume` lines that begins so. */
string_vec claim_lines(pool *p, const claim *c, const char *opening);

#endif
