#ifndef FTX_CAMPAIGN_EVIDENCE_H
#define FTX_CAMPAIGN_EVIDENCE_H
#include "campaign/campaign.h"

/* Certificates appear only once ftx-verifier has accepted them. */

/* Of a dangerous fault: its run as a VCD, and a certificate with its trace. Either path may be NULL. */
void evidence_export_run(pool *p, const campaign *c, const fault_row *row, const char *vcd, const char *certificate);
/* Both for every dangerous fault, as INDEX.vcd and INDEX.cert in a folder that the first function has made; and for
 * every dangerous pair, as LATENT+SECOND. */
void evidence_make_folder(pool *p, const char *folder);
void evidence_export_runs(pool *p, const campaign *c, const char *folder);

/* The question whether the campaign's one fault is dangerous, for any model checker: it is if `bad` can be 1. Fails if
 * there are more faults. */
netlist *evidence_miter(pool *p, const campaign *c);

/* As a manifest has them. */
string_vec campaign_recorded_options(pool *p, const campaign_header *h);

typedef struct {
    size_t faults, parts;
} certified;

/* Proves again, with evidence, that no fault is dangerous that the report calls safe, corrected, detected or latent.
 * The file is a manifest, and one certificate after another. */
certified evidence_certify(pool *p, const campaign *c, const char *path);

#endif
