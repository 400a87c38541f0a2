#ifndef FTX_CAMPAIGN_REPORT_EXCERPT_H
#define FTX_CAMPAIGN_REPORT_EXCERPT_H
#include "campaign/report/report.h"
#include "faultsem/waveform.h"

/* From what witness_waveform gives: the last cycles of the fault, of the signals that go wrong, and of the inputs. */
report_excerpt excerpt_make(pool *p, const netlist *hardened, const waveform *w, uint32_t fault_index);

#endif
