#ifndef FTX_CHECKER_LINEAR_DIFFERENCES_H
#define FTX_CHECKER_LINEAR_DIFFERENCES_H
#include "logic/parity/guards.h"
#include "logic/parity/parity.h"

/* What the solver needs to know of a decoder that reads guarded bits, and what it need not see. */
typedef struct {
    u32_vec roots, cuts; /* as prover_focus_above takes them */
} decoder_view;

/* Gives the prover as premises that each such bit is right unless its guard holds, and that each syndrome is the parity
 * of the bits that are wrong. */
decoder_view differences_explain(pool *p, parity_prover *pp, const guards *g, parity_effort effort);

#endif
