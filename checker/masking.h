#ifndef FTX_CHECKER_MASKING_H
#define FTX_CHECKER_MASKING_H
#include "certs/circuits.h"
#include "checker/counterexample.h"
#include "checker/decide.h"
#include "checker/unprotected.h"

typedef struct {
    circuit_files files;
    circuit_pair circuits; /* in place of files, if they are read already */
    contract_options terms;
    check_options options;
    uint32_t most_k;               /* if not 0, the least k is sought up to this one */
    bool never_waits;              /* the search is brief, even for the claim that is tried last */
    bool all_sites;                /* list the unprotected ones */
    bool verdict_only;             /* no bound on the repair, and no counterexample */
    const char *certificate, *vcd; /* files to write; may be NULL */
    const char *rest_certificate;  /* likewise: that the circuit is masked but for the unprotected sites */
} masking_request;

typedef struct {
    verdict answer;     /* undecided too if the least k is open */
    const char *reason; /* why it is undecided */
    bool cut_short;     /* the limits ended the work outside the engines, and no member below counts */
    decision main;      /* the claim that decides the verdict */
    bool later_resets;  /* a second claim, without faults, has shown that the circuits agree through later resets */
    size_t sites;
    counterexample run;
    unprotected_sites unprotected; /* has no causes unless they were sought */
    bool rest_is_certified;
} masking_result;

/* Running out of time or memory, or an interrupt, gives "undecided" and does not fail. */
masking_result masking_check(pool *p, const masking_request *request);

#endif
