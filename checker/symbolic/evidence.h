#ifndef FTX_CHECKER_SYMBOLIC_EVIDENCE_H
#define FTX_CHECKER_SYMBOLIC_EVIDENCE_H
#include "checker/symbolic/twin.h"

static inline void text_append(text *out, const text *more) { text_bytes(out, text_string(more), more->count); }

/* Symbolic evidence from its `timing` line on is these two parts, with the groups and taints between them. */
void write_invariant(text *out, const invariant *inv, uint32_t lead, const fact_book *facts);
/* Each of `runs` is a twin's steps and the runs beside it. */
void write_runs(text *out, const invariant *inv, const text runs[TWIN_KINDS]);

#endif
