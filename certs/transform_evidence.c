/* Certifies a hardened circuit by its scheme's theorem: the evidence is only that it is the transformation's result. */
#include "certs/transform_evidence.h"

#include <string.h>

#include "certs/verifier.h"

/* As in proofs/Transform/Theorems.v. */
static const struct {
    uint32_t k;
    bool strike_inputs;
} theorems[] = {[SCHEME_TMR] = {2, true}, [SCHEME_TTR] = {4, true}, [SCHEME_DTR] = {9, false}};

typedef struct {
    const char *path;
    const transformation *transformation;
    contract proved;
} attempt;

static void publish(pool *p, attempt *a, const netlist *hardened) {
    scheme s = a->transformation->scheme;
    contract_options options = contract_defaults(s);
    options.faults.k = theorems[s].k;
    options.strike_inputs = theorems[s].strike_inputs;
    a->proved = contract_make(p, a->transformation->source, hardened, &options);
    text evidence = {.pool = p};
    text_put(&evidence, "evidence transform\n");
    certificate_publish(p, a->path, &(claim){.masked = true, .contract = &a->proved}, &evidence);
}

static void publish_as_written(pool *p, void *argument) {
    attempt *a = argument;
    const transformation *t = a->transformation;
    publish(p, a, circuit_parse(p, t->format, "the hardened circuit", text_string(t->printed), t->printed->count));
}

/* Even these may regroup gates that are no sites, or drop a repeated operand. */
static bool can_keep_gates(const format *f) {
    static const char *const names[] = {"lddl", "bench", "blif", "json"};
    for (size_t i = 0; f && i < COUNT_OF(names); i++)
        if (strcmp(f->name, names[i]) == 0) return true;
    return false;
}

contract transform_certify(pool *p, const char *path, const transformation *t) {
    attempt a = {.path = path, .transformation = t};
    if (can_keep_gates(t->format)) {
        ftx_diag diag;
        pool *trial = pool_new(p);
        ftx_status status = pool_try(trial, publish_as_written, &a, &diag);
        if (status == FTX_OK) return a.proved;
        pool_free(trial);
        if (status != FTX_INTERNAL) fail_again(p, status, &diag);
    }
    netlist *unwritten = netlist_copy(p, t->hardened);
    if (t->format)
        vec_push(p, &unwritten->assumptions,
                 pool_printf(p, "the hardened circuit is as it was before ftx wrote it as .%s", t->format->name));
    publish(p, &a, unwritten);
    if (t->format)
        warn_at(p, NOWHERE,
                "the certificate covers the hardened netlist, whose gates the .%s file does not keep one for one; "
                "'ftx check --cert' certifies the file itself",
                t->format->name);
    return a.proved;
}
