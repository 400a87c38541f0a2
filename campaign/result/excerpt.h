#ifndef FTX_CAMPAIGN_RESULT_EXCERPT_H
#define FTX_CAMPAIGN_RESULT_EXCERPT_H
#include "campaign/result/result.h"
#include "faultsem/waveform.h"

/* From what witness_waveform gives: the last cycles of the fault, of the signals that go wrong, and of the inputs. */
run_excerpt excerpt_make(pool *p, const netlist *hardened, const waveform *w, uint32_t fault_index);

#endif
