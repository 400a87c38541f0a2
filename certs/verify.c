/* Holds the claims that the verifier has accepted against the user's files and options. Trusted. */
#include "certs/verify.h"

static const char *difference(pool *p, const netlist *read, const netlist *claimed, const char *what,
                              const char *file) {
    if (netlist_equal(read, claimed)) return NULL;
    return pool_printf(p, "it is about another %s than '%s'%s", what, file,
                       netlist_equal_but_for_names(read, claimed)
                           ? ": the gates are the same, but names differ (those from Verilog hold its file and line)"
                           : ", as that is read with these options");
}

/* One file is the circuit that is its own source, or else the source, which `check` hardened. */
static const char *file_mismatch(pool *p, const circuit_files *files, circuit_pair read, const contract *c) {
    if (!c) return "its claim is a bare problem, which cannot be compared with circuit files";
    bool alone = !read.hardened && contract_is_own_source(c);
    const char *found = difference(p, read.source, alone ? c->hardened : c->source, "circuit", files->source);
    if (found || !read.hardened) return found;
    return difference(p, read.hardened, c->hardened, "hardened circuit", files->hardened);
}

/* No proof covers a certificate's `assume` lines, so what the files assume is added even if it does not say so. */
static const char *compare_with_files(pool *p, const circuit_files *files, bundle *b) {
    circuit_pair read = circuits_read_after_reset(p, files);
    vec_each (part, &b->parts) {
        const char *mismatch = file_mismatch(p, files, read, part->claim.contract);
        if (mismatch) return mismatch;
        contract *told = pool_copy(p, part->claim.contract, 1, sizeof *told);
        contract_inherit_assumptions(p, told, read.source);
        if (read.hardened) contract_inherit_assumptions(p, told, read.hardened);
        part->claim.contract = told;
    }
    return NULL;
}

typedef struct {
    const contract *claimed;
    contract_options terms;
    bool own_source;
    const char *shortfall;
} expectation;

static void compare_contracts(pool *p, void *argument) {
    expectation *e = argument;
    const contract *c = e->claimed;
    if (!e->terms.scheme) e->terms.scheme = c->scheme;
    if (!e->terms.faults.k) e->terms.faults.k = schemes[e->terms.scheme].default_k;
    contract wanted = contract_make(p, e->own_source ? NULL : c->source, c->hardened, &e->terms);
    e->shortfall = netlist_equal(wanted.source, c->source)
                       ? contract_shortfall(p, c, &wanted)
                       : "its ports are grouped in another way than the options say";
}

static const char *unmet_expectation(pool *p, const verify_request *request, const claim *c) {
    if (!c->masked) return "its verdict is \"not masked\"";
    if (!c->contract) return request->terms_are_given ? "its claim is a bare problem, not a contract" : NULL;
    bool no_hardened_form_is_named = !request->terms.scheme && !request->files.hardened;
    expectation e = {c->contract, request->terms, no_hardened_form_is_named && contract_is_own_source(c->contract),
                     NULL};
    if (no_hardened_form_is_named && request->files.source && !e.own_source)
        return pool_printf(p,
                           "it does not say that '%s' masks faults, only that a circuit hardened from it does; if "
                           "that is meant, give the scheme or the hardened file too",
                           request->files.source);
    ftx_diag diag;
    ftx_status status = pool_try(p, compare_contracts, &e, &diag);
    if (status == FTX_BAD_INPUT) return pool_printf(p, "its circuits do not fit the options: %s", diag.text);
    if (status != FTX_OK) fail_again(p, status, &diag);
    return e.shortfall;
}

verify_result certificate_verify(pool *p, const verify_request *request) {
    verify_result r = {.claims = bundle_validate(p, request->certificate)};
    r.objection = r.claims.objection;
    if (!r.objection && request->files.source) r.objection = compare_with_files(p, &request->files, &r.claims);
    r.valid = !r.objection;
    vec_each (part, &r.claims.parts)
        if (!r.objection && request->expect_masked) r.objection = unmet_expectation(p, request, &part->claim);
    return r;
}
