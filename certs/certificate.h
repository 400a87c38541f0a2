#ifndef FTX_CERTS_CERTIFICATE_H
#define FTX_CERTS_CERTIFICATE_H
#include "base/text.h"
#include "faultsem/monitor.h"
#include "faultsem/trace.h"

/* The format is in docs/certificates.md. */
#define CERTIFICATE_HEADER "ftx-certificate"
#define CERTIFICATE_FOOTER "end-of-certificate"
enum { CERTIFICATE_VERSION = 2 };

/* Of a contract or of a bare problem: the other is NULL. */
typedef struct {
    bool masked;
    const contract *contract;
    const problem *problem;
    string_vec assumptions; /* of a problem; a contract has its own */
    uint32_t version;       /* of the file that it was read from */
} claim;

/* `evidence` is whole lines, from the `evidence` line on. */
text certificate_text(pool *p, const claim *c, const text *evidence);
/* Reads the claim and leaves the evidence, of which *kind is the first word, to the verifier. */
claim certificate_read_claim(pool *p, const char *file, const char *bytes, size_t size, const char **kind);

/* Parts of evidence. */
void write_string(text *out, const char *string);
void write_gaps(text *out, const char *keyword, const uint32_t *rising, size_t count);
void write_bits(text *out, const bool *bits, size_t count);
/* The nodes from `first` on, if there are any. */
void write_auxiliary(text *out, const netlist *n, node_id first);
void write_trace_evidence(text *out, const netlist *n, const trace *t);
/* The evidence that a failing run of the contract's problem is: in the terms of its circuits, unless it is of
 * version 1. */
void write_refutation(text *out, const contract *c, const monitored *m, const trace *t);

#endif
