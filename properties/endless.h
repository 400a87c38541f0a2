#ifndef FTX_PROPERTIES_ENDLESS_H
#define FTX_PROPERTIES_ENDLESS_H
#include "properties/obligation.h"

/* Fails unless a circuit of a fixed size can watch the assertion for ever. */
void endless_require_watchable(pool *p, const assertion *a);
/* An obligation with latches. Its `fails` is first 1 in cycle N - 1 of just those runs that break the assertion
 * `over N cycles`, and of no fewer. */
obligation endless_compile(pool *p, const assertion *a);
/* The same assertion over that many cycles. */
assertion *endless_prefix(pool *p, const assertion *a, size_t cycles);

#endif
