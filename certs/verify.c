/* Holds the claims that the verifier has accepted against the user's files and options. Trusted. */
#include "certs/verify.h"

#include <string.h>

#include "certs/old_bundle.h"
#include "faultsem/clock_match.h"
#include "faultsem/excuses.h"
#include "faultsem/pads.h"
#include "faultsem/start_terms.h"
#include "netlist/macros.h"
#include "netlist/resets.h"

typedef struct {
    const verify_request *request;
    verify_result *result;
    bool is_version_1;
    circuit_pair read; /* as the certificate's version reads the files; both are NULL if there are none */
} verifier;

/* A contract adds to its source the ports that the hardened circuit has beside it; see faultsem/ports.c. */
static netlist without_added_ports(const netlist *claimed, const netlist *read) {
    netlist cut = *claimed;
    while (cut.nodes.count > read->nodes.count && vec_last(&cut.nodes).kind == NODE_INPUT) cut.nodes.count--;
    if (cut.outputs.count > read->outputs.count) cut.outputs.count = read->outputs.count;
    return cut;
}

/* And it takes from its source the outputs that are alarms. */
static netlist with_outputs_of(pool *p, const netlist *read, const netlist *claimed) {
    netlist cut = *read;
    memset(&cut.outputs, 0, sizeof cut.outputs);
    for (size_t i = 0; i < read->outputs.count && cut.outputs.count < claimed->outputs.count; i++)
        if (strcmp(output_name(read, i), output_name(claimed, cut.outputs.count)) == 0)
            vec_push(p, &cut.outputs, read->outputs.at[i]);
    return cut;
}

/* The claim may be the narrower one, which is about the circuit after its reset. */
static const char *difference(pool *p, const verifier *v, const netlist *read, const netlist *claimed, bool is_source,
                              const char *file) {
    bool same_gates = false;
    for (int narrowed = 0; narrowed <= (read->resets.count > 0); narrowed++) {
        if (narrowed)
            read = netlist_after_reset(p, read, (hold_options){.strike_inputs = v->request->terms.strike_inputs});
        netlist own = is_source ? without_added_ports(claimed, read) : *claimed;
        if (netlist_equal(read, &own)) return NULL;
        same_gates |= netlist_equal_but_for_names(read, &own);
    }
    return pool_printf(
        p, "it is about another %s than '%s'%s", is_source || !v->read.hardened ? "circuit" : "hardened circuit", file,
        same_gates ? ": the gates are the same, but names differ (those from Verilog hold its file and line)"
                   : ", as that is read with these options");
}

/* One file is the circuit that is its own source, or else the source, which `check` hardened. */
static const char *file_mismatch(pool *p, const verifier *v, const contract *c) {
    const circuit_files *files = &v->request->files;
    if (!c) return "its claim is a bare problem, which cannot be compared with circuit files";
    bool alone = !v->read.hardened && contract_is_own_source(c);
    netlist source = has_alarms(c) && !alone ? with_outputs_of(p, v->read.source, c->source) : *v->read.source;
    const char *found = difference(p, v, &source, alone ? c->hardened : c->source, !alone, files->source);
    return found || !v->read.hardened ? found
                                      : difference(p, v, v->read.hardened, c->hardened, false,
                                                   files->hardened ? files->hardened : files->source);
}

static circuit_pair as_in_contract(pool *p, circuit_pair read, const contract_options *terms, const contract *claimed) {
    read = circuits_joined(p, read, terms);
    aligned_pair both;
    if (!read.hardened && !terms->scheme) {
        if (pads_align(p, NULL, read.source, terms, &both)) read.source = both.hardened;
    } else if (pads_align(p, read.source, read.hardened ? read.hardened : claimed->hardened, terms, &both)) {
        read = (circuit_pair){both.source, read.hardened ? both.hardened : NULL};
    }
    bool is_aligned = read.hardened && clocks_align(p, read.source, read.hardened, terms->replicas, &both);
    return is_aligned ? (circuit_pair){both.source, both.hardened} : read;
}

/* RAM and DSP blocks may have been cut out, or not. Either claim is true of the hardware. */
static circuit_pair read_as_claimed(pool *p, verifier *v, circuit_files files, const contract *c) {
    contract_options terms = v->request->terms;
    terms.scheme = c->scheme;
    terms.clocks = has_clock_sites(c->hardened) ? STRIKE_CLOCK_PORTS : STRIKE_NO_CLOCK;
    files.options.cuts_models = c->scheme <= SCHEME_TMR;
    circuit_pair cut = circuits_read(p, &files);
    v->read = as_in_contract(p, cut, &terms, c);
    bool has_models = macros_have_models(cut.source) && (files.hardened || !c->scheme);
    if (!has_models || !file_mismatch(p, v, c)) return v->read;
    files.options.cuts_models = false;
    return as_in_contract(p, circuits_read(p, &files), &terms, c);
}

/* No proof covers a certificate's `assume` lines, so what the files assume is added even if it does not say so. */
static const char *compare_with_files(pool *p, verifier *v) {
    circuit_files files = v->request->files;
    files.options.as_version_1 = v->is_version_1;
    const contract *first = v->result->claims.parts.at->claim.contract;
    files.options.is_struck = !files.hardened && first && contract_is_own_source(first);
    v->read = first ? read_as_claimed(p, v, files, first) : circuits_read(p, &files);
    vec_each (part, &v->result->claims.parts) {
        const char *mismatch = file_mismatch(p, v, part->claim.contract);
        if (mismatch) return mismatch;
        contract *told = pool_copy(p, part->claim.contract, 1, sizeof *told);
        contract_inherit_assumptions(p, told, v->read.source);
        if (v->read.hardened) {
            contract_inherit_assumptions(p, told, v->read.hardened);
            netlist *counted = pool_copy(p, told->hardened, 1, sizeof *counted);
            counted->unstruck = v->read.hardened->unstruck;
            told->hardened = counted;
        }
        netlist *noted = pool_copy(p, told->hardened, 1, sizeof *noted);
        noted->macros = macro_notes_for(p, noted, v->read.hardened ? v->read.hardened : v->read.source);
        noted->clock_sites = (v->read.hardened ? v->read.hardened : v->read.source)->clock_sites;
        told->hardened = noted;
        part->claim.contract = told;
    }
    return NULL;
}

static const char *shortfall_of_part(pool *p, const contract *have, const contract *want) {
    static const char other_ports[] = "its resets or ports are not those that the options give";
    if (!netlist_equal(have->hardened, want->hardened)) return other_ports;
    if (netlist_equal(have->source, want->source)) return contract_shortfall(p, have, want);
    const char *excuse = excuses_shortfall(p, have, want);
    return excuse ? excuse : other_ports;
}

/* Each of the claims that make up the wanted verdict must follow from a part of the certificate. */
static const char *shortfall_of_parts(pool *p, const bundle *b, const contract *wanted) {
    contract_vec needed = contract_claims(p, wanted);
    vec_each (want, &needed) {
        const char *first = NULL;
        bool is_met = false;
        vec_each (part, &b->parts) {
            const contract *have = part->claim.contract;
            const char *lack = shortfall_of_part(p, have, want);
            is_met |= !lack;
            if (!first) first = lack;
        }
        if (!is_met) return first;
    }
    return NULL;
}

static const char *lack_of_sites(pool *p, const verify_request *request, const contract *wanted) {
    bool is_made_of_files = wanted->hardened->macros && request->files.source; /* macros need a cell for the power-up */
    vec_each (cell, &wanted->hardened->cells)
        if (!wanted->hardened->nodes.at[*cell].site && !is_made_of_files)
            return "its circuit has a cell that is no site";
    bool is_asked_for = request->allows_no_sites || request->terms.exclusions.count;
    return is_asked_for || contract_site_count(p, wanted) ? NULL
                                                          : "it strikes no site; if that is meant, give --no-sites";
}

/* The contract that `check` would make of the files, with the certificate's circuits where there are none. */
static void compare_contracts(pool *p, void *argument) {
    const verifier *v = argument;
    const verify_request *request = v->request;
    verify_result *r = v->result;
    const contract *c = vec_last(&r->claims.parts).claim.contract;
    contract_options terms = request->terms;
    bool names_no_hardened_form = !terms.scheme && !request->files.hardened,
         own_source = names_no_hardened_form && contract_is_own_source(c);
    if (names_no_hardened_form && request->files.source && !own_source) {
        r->objection =
            pool_printf(p,
                        "it does not say that '%s' masks faults, only that a circuit hardened from it does; if "
                        "that is meant, give the scheme or the hardened file too",
                        request->files.source);
        return;
    }
    if (!terms.scheme) terms.scheme = c->scheme;
    circuit_pair given = v->read;
    if (!given.source) given.source = netlist_copy(p, own_source ? c->hardened : c->source);
    if (!given.hardened && !own_source) given.hardened = netlist_copy(p, c->hardened);
    contract wanted = contract_of_circuits(p, given, terms);
    if (wanted.hardened->clock_sites.count && !has_clock_sites(c->hardened)) {
        r->objection = "it strikes no clock";
        return;
    }
    r->objection = shortfall_of_parts(p, &r->claims, &wanted);
    if (r->objection && wanted.start.resets.count && v->read.source) {
        contract narrow = contract_after_reset(p, &wanted, own_source, terms);
        const char *lack = shortfall_of_parts(p, &r->claims, &narrow);
        if (!lack || !c->start.resets.count) r->objection = lack;
        if (!lack) {
            wanted = narrow;
            r->leaves_out = "later resets, and other start values than 0";
            r->may_be_refuted = true;
        }
    }
    r->wanted = pool_copy(p, &wanted, 1, sizeof wanted);
    if (!r->objection) r->objection = lack_of_sites(p, request, &wanted);
    if (!r->objection && request->files.options.exact && wanted.made_up.count)
        r->objection = pool_printf(p, "it holds only if %s; --exact allows no such choice", wanted.made_up.at[0]);
}

static size_t buffers_struck(const netlist *n) {
    size_t count = 0;
    vec_each (own, &n->nodes) count += own->site && own->kind == NODE_BUF;
    return count;
}

/* Version 1 held the resets inactive, took unknown values as 0, and saw no site in a buffer. */
static void compare_readings(pool *p, void *argument) {
    const verifier *v = argument;
    verify_result *r = v->result;
    circuit_pair now = circuits_read_for(p, &v->request->files, v->request->terms.scheme);
    const netlist *struck = now.hardened ? now.hardened : now.source,
                  *then = v->read.hardened ? v->read.hardened : v->read.source;
    bool is_hardened_file = now.hardened || !v->request->terms.scheme;
    size_t missed = is_hardened_file && buffers_struck(struck) > buffers_struck(then)
                        ? buffers_struck(struck) - buffers_struck(then)
                        : 0;
    if (missed) {
        r->objection = pool_printf(p,
                                   "it is of version 1, which saw no site in %zu cell%s of the files, such as buffers; "
                                   "run 'ftx check --cert' again",
                                   missed, plural(missed));
        return;
    }
    bool reads_alike =
        netlist_equal_but_for_names(now.source, v->read.source) && netlist_equal_but_for_names(struck, then);
    if (!reads_alike)
        r->leaves_out = now.source->resets.count ? "later resets, and other start values than 0 (version 1)"
                                                 : "what version 1 read otherwise in the files";
    r->may_be_refuted = !reads_alike && is_hardened_file;
    if (v->request->files.options.exact && (!reads_alike || now.source->made_up.count || struck->made_up.count))
        r->objection =
            "it is of version 1, which chose values that the files leave open; --exact allows no such choice";
}

static void try_comparison(pool *p, void (*compare)(pool *, void *), verifier *v, const char *refusal) {
    ftx_diag diag;
    ftx_status status = pool_try(p, compare, v, &diag);
    if (status == FTX_BAD_INPUT) v->result->objection = pool_printf(p, "%s: %s", refusal, diag.text);
    if (status != FTX_OK && status != FTX_BAD_INPUT) fail_again(p, status, &diag);
}

static const char *objection_to_problem(pool *p, const verify_request *request, const claim *c) {
    if (claim_lines(p, c, PART_OF_A_BUNDLE).count) return "it is a part of a bundle, without the manifest";
    return request->allows_no_sites || problem_sites(p, c->problem).count
               ? NULL
               : "it strikes no site; if that is meant, give --no-sites";
}

static void require_expectation(pool *p, verifier *v) {
    verify_result *r = v->result;
    size_t problems = 0;
    vec_each (part, &r->claims.parts) {
        if (!part->claim.masked) r->objection = "its verdict is \"not masked\"";
        problems += !part->claim.contract;
    }
    bool wants_contract = v->request->terms_are_given || problems < r->claims.parts.count;
    if (!r->objection && problems && wants_contract) r->objection = "its claim is a bare problem, not a contract";
    vec_each (part, &r->claims.parts)
        if (!r->objection && problems) r->objection = objection_to_problem(p, v->request, &part->claim);
    if (r->objection || problems) return;
    try_comparison(p, compare_contracts, v, "its circuits do not fit the options");
    if (!r->objection && v->is_version_1 && v->read.source)
        try_comparison(p, compare_readings, v, "it is of version 1, which missed this in the files");
}

verify_result certificate_verify(pool *p, const verify_request *request) {
    verify_result r = {.claims = request->claims ? *request->claims : bundle_validate(p, request->certificate)};
    r.objection = r.claims.objection;
    verifier v = {request, &r, .is_version_1 = !r.objection && r.claims.parts.at[0].claim.version == 1};
    if (!r.objection && request->files.source) r.objection = compare_with_files(p, &v);
    r.valid = !r.objection;
    if (r.valid && request->expect_masked) require_expectation(p, &v);
    if (v.is_version_1 && r.valid && !r.leaves_out && (!request->expect_masked || !v.read.source))
        r.leaves_out = "as any of version 1: later resets, other start values than 0, and faults in buffer cells";
    return r;
}
