/* Certifies a hardened circuit by its scheme's theorem: the evidence is only that it is the transformation's result. */
#include "certs/transform_evidence.h"

#include <string.h>

#include "certs/verifier.h"

/* As in proofs/Transform/Theorems.v. */
static const struct {
    uint32_t k;
    bool strike_inputs;
} theorems[] = {[SCHEME_TMR] = {2, true}, [SCHEME_TTR] = {4, true}, [SCHEME_DTR] = {9, false}};

static contract theorem_contract(pool *p, const transformation *t, const netlist *hardened) {
    contract_options options = contract_defaults(t->scheme);
    options.faults.k = theorems[t->scheme].k;
    options.strike_inputs = theorems[t->scheme].strike_inputs;
    return contract_make(p, t->source, hardened, &options);
}

/* Even these may regroup gates that are no sites, or drop a repeated operand. */
static bool can_keep_gates(const format *f) {
    static const char *const names[] = {"lddl", "bench", "blif", "json"};
    for (size_t i = 0; f && i < COUNT_OF(names); i++)
        if (strcmp(f->name, names[i]) == 0) return true;
    return false;
}

contract transform_certify(pool *p, const char *path, const transformation *t) {
    text evidence = {.pool = p};
    text_put(&evidence, "evidence transform\n");
    contract proved;
    const claim masks = {.masked = true, .contract = &proved};
    if (can_keep_gates(t->format)) {
        pool *trial = pool_new(p);
        proved = theorem_contract(
            trial, t,
            circuit_parse(trial, t->format, "the hardened circuit", text_string(t->printed), t->printed->count));
        if (certificate_offer(trial, path, &masks, &evidence).valid) return proved;
        pool_free(trial);
    }
    netlist *unwritten = netlist_copy(p, t->hardened);
    if (t->format)
        vec_push(p, &unwritten->assumptions,
                 pool_printf(p, "the hardened circuit is as it was before ftx wrote it as .%s", t->format->name));
    proved = theorem_contract(p, t, unwritten);
    certificate_publish(p, path, &masks, &evidence);
    if (t->format)
        warn_at(p, NOWHERE,
                "the certificate covers the hardened netlist, whose gates the .%s file does not keep one for one; "
                "'ftx check --cert' certifies the file itself",
                t->format->name);
    return proved;
}
