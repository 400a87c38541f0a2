/* Certifies a hardened circuit. By its scheme's theorem, the evidence is only that it is the transformation's result.
 */
#include "checker/transform_certificate.h"

#include <string.h>

#include "base/file.h"
#include "certs/verifier.h"
#include "checker/masking.h"
#include "faultsem/start_terms.h"
#include "netlist/clocks.h"
#include "netlist/macros.h"
#include "netlist/resets.h"
#include "transforms/transforms.h"

/* As in proofs/Transform/Theorems.v. */
static const struct {
    uint32_t k;
    bool strike_inputs;
} theorems[] = {[SCHEME_TMR] = {2, true}, [SCHEME_TTR] = {4, true}, [SCHEME_DTR] = {9, false}};

static contract_options theorem_terms(scheme s) {
    contract_options terms = contract_defaults(s);
    terms.faults.k = theorems[s].k;
    terms.strike_inputs = theorems[s].strike_inputs;
    return terms;
}

/* Even these may regroup gates that are no sites, or drop a repeated operand. */
static bool can_keep_gates(const format *f) {
    static const char *const names[] = {"lddl", "bench", "blif", "json"};
    for (size_t i = 0; f && i < COUNT_OF(names); i++)
        if (strcmp(f->name, names[i]) == 0) return true;
    return false;
}

typedef struct {
    const char *path;
    const transformation *transformation;
    contract proved;
    bool done;
} certifier;

static void offer_theorem(pool *p, certifier *c, const netlist *source, const netlist *hardened) {
    contract_options terms = theorem_terms(c->transformation->scheme);
    text evidence = {.pool = p};
    text_put(&evidence, "evidence transform\n");
    c->proved = contract_make(p, source, hardened, &terms);
    c->done = certificate_offer(p, c->path, &(claim){.masked = true, .contract = &c->proved}, &evidence).valid;
}

/* Sites of Verilog are named after their file, so the copy that is read has the name that the file will have. */
static void check_the_file(pool *p, void *argument) {
    certifier *c = argument;
    const transformation *t = c->transformation;
    masking_request request = {t->files, .terms = contract_defaults(t->scheme), .verdict_only = true,
                               .never_waits = true};
    const char *slash = strrchr(t->files.hardened, '/');
    request.files.hardened = pool_printf(p, "%s/%s", file_scratch_folder(p), slash ? slash + 1 : t->files.hardened);
    request.files.hardened_top = t->hardened->name;
    file_write(p, request.files.hardened, text_string(t->printed), t->printed->count);
    /* A reset has one port for all copies, so a fault on it is not masked. */
    request.terms.strike_inputs =
        theorems[t->scheme].strike_inputs && !t->source->resets.count && !t->source->held.count;
    request.certificate = pool_printf(p, "%s/certificate", file_scratch_folder(p));
    masking_result result = masking_check(p, &request);
    pool_poll(p);
    if (result.answer == VERDICT_NOT_MASKED) fail_at(p, NOWHERE, "it is not masked as it is written");
    if (result.answer == VERDICT_UNDECIDED) fail_at(p, NOWHERE, "%s", result.reason);
    text certificate = file_read(p, request.certificate);
    file_write(p, c->path, certificate.at, certificate.count);
    c->proved = result.main.contract;
    c->done = true;
}

contract transform_certify(pool *p, const char *path, const transformation *t) {
    if (macro_count(t->source))
        fail_at(p, NOWHERE,
                "no theorem covers a circuit with macros: certify it with 'ftx check --max-faults 1 --cert'");
    certifier c = {.path = path, .transformation = t};
    const netlist *source = t->source;
    bool has_theorem = !source->domains.count && !netlist_reads_clock(source);
    if (has_theorem && can_keep_gates(t->format) && !source->resets.count)
        offer_theorem(p, &c, source,
                      circuit_parse(p, t->format, "the hardened circuit", text_string(t->printed), t->printed->count));
    ftx_diag why = {.text = "ftx cannot read it back"};
    if (!c.done && t->files.hardened && t->format->read) {
        ftx_status status = pool_try(p, check_the_file, &c, &why);
        if (status != FTX_OK && status != FTX_BAD_INPUT) fail_again(p, status, &why);
    }
    if (c.done) return c.proved;

    if (!has_theorem)
        fail_at(p, NOWHERE, "no theorem covers these clocks, and the file could not be certified: %s", why.text);
    bool narrows = source->resets.count > 0;
    if (narrows) source = netlist_after_reset(p, source, (hold_options){0});
    netlist *unwritten = narrows ? harden_netlist(p, source, t->scheme) : netlist_copy(p, t->hardened);
    if (t->format)
        vec_push(p, &unwritten->assumptions,
                 pool_printf(p, "the hardened circuit is as it was before ftx wrote it as .%s", t->format->name));
    offer_theorem(p, &c, source, unwritten);
    if (!c.done)
        fail(p, FTX_INTERNAL,
             "the verifier refused the certificate: the circuit is not the transformation of its source");
    if (t->format)
        warn_at(p, NOWHERE,
                "the certificate covers the hardened netlist%s, and not the .%s file, whose gates differ: %s",
                narrows ? " without its resets" : "", t->format->name, why.text);
    return c.proved;
}
