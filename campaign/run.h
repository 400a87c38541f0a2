#ifndef FTX_CAMPAIGN_RUN_H
#define FTX_CAMPAIGN_RUN_H
#include "campaign/evidence.h"
#include "campaign/pairs/pairs.h"
#include "certs/circuits.h"

/* All paths but the source's may be NULL. */
typedef struct {
    circuit_files circuits;
    string_vec other_inputs; /* the further files that the circuits are read from, such as libraries */
    contract_options terms;
    campaign_options options; /* but for what the four files below hold, and the vectors' bytes */
    const char *faults, *bridges, *neighbours, *rates;
    const char *show; /* SITE or SITE:MODEL, of the dangerous fault whose run is shown */
    const char *certificate, *vcd, *trace, *traces;
    pair_options pairs;
} campaign_request;

typedef struct {
    contract *contract;
    campaign_options options;
} campaign_inputs;

/* Reads the files, and records their hashes. */
campaign_inputs campaign_read(pool *p, const campaign_request *request);
/* Does that, and prepares the campaign. */
campaign *campaign_open(pool *p, const campaign_request *request);
/* Classifies the faults, chooses the run to show, ends the journal, and examines the pairs. The result is then
 * complete. */
void campaign_complete(pool *p, campaign *c, const campaign_request *request);

typedef struct {
    const fault_row *run; /* the fault whose run was written, or NULL */
    bool run_is_validated;
    certified proved; /* has no parts if no certificate was written */
} campaign_evidence;

/* A step of its own, so that the result can be stored before this long work, which may fail. */
campaign_evidence campaign_write_evidence(pool *p, const campaign *c, const campaign_request *request);

#endif
