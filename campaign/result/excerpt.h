#ifndef FTX_CAMPAIGN_RESULT_EXCERPT_H
#define FTX_CAMPAIGN_RESULT_EXCERPT_H
#include "campaign/result/result.h"
#include "faultsem/waveform.h"

/* From what witness_waveform gives: the fault, the signals that go wrong, and the inputs. Of the events, the loss and
 * the lost outputs must be filled in. */
run_excerpt excerpt_make(pool *p, const netlist *hardened, const waveform *w, run_events events);

#endif
