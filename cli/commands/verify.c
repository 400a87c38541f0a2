#include <string.h>

#include "certs/bundle.h"
#include "cli/circuit_io.h"
#include "cli/claim_report.h"
#include "cli/contract_args.h"

static const option verify_options[] = {
    {"--expect", "masked", "fail unless the claim is \"masked\", and as strong as check's options and defaults", false},
    {0},
};

static const option *const claim_option_tables[] = {scheme_options, fault_options, contract_option_table};

static const char *difference(pool *p, const netlist *read, const netlist *claimed, const char *what,
                              const char *file) {
    if (netlist_equal(read, claimed)) return NULL;
    return pool_printf(p, "it is about another %s than '%s'%s", what, file,
                       netlist_equal_but_for_names(read, claimed)
                           ? ": the gates are the same, but names differ (those from Verilog hold its file and line)"
                           : ", as that is read with these options");
}

/* One file is the circuit that is its own source, or else the source, which `check` hardened. */
static const char *file_mismatch(const arguments *args, circuit_pair read, const contract *c) {
    pool *p = args->pool;
    const char *const *files = args->operands.at + 1;
    if (!c) return "its claim is a bare problem, which cannot be compared with circuit files";
    bool alone = !read.hardened && contract_is_own_source(c);
    const char *found = difference(p, read.source, alone ? c->hardened : c->source, "circuit", files[0]);
    return found || !read.hardened ? found : difference(p, read.hardened, c->hardened, "hardened circuit", files[1]);
}

/* No proof covers a certificate's `assume` lines, so what the files assume is printed even if it does not say so. */
static const char *compare_with_files(const arguments *args, bundle *b) {
    pool *p = args->pool;
    if (args->operands.count == 1) return NULL;
    circuit_pair read =
        args_read_pair(args, args->operands.at[1], args->operands.count > 2 ? args->operands.at[2] : NULL);
    read = (circuit_pair){args_after_reset(args, read.source, false), args_after_reset(args, read.hardened, false)};
    vec_each (part, &b->parts) {
        const char *mismatch = file_mismatch(args, read, part->claim.contract);
        if (mismatch) return mismatch;
        contract *told = pool_copy(p, part->claim.contract, 1, sizeof *told);
        contract_inherit_assumptions(p, told, read.source);
        if (read.hardened) contract_inherit_assumptions(p, told, read.hardened);
        part->claim.contract = told;
    }
    return NULL;
}

static string_vec given_claim_options(const arguments *args) {
    string_vec names = {0};
    for (size_t i = 0; i < COUNT_OF(claim_option_tables); i++)
        for (const option *o = claim_option_tables[i]; o->name; o++)
            if (args_has(args, o->name)) vec_push(args->pool, &names, o->name);
    return names;
}

typedef struct {
    const contract *claimed;
    contract_options options;
    bool own_source;
    const char *shortfall;
} expectation;

static void compare_contracts(pool *p, void *argument) {
    expectation *e = argument;
    const contract *c = e->claimed;
    contract wanted = contract_make(p, e->own_source ? NULL : c->source, c->hardened, &e->options);
    e->shortfall = netlist_equal(wanted.source, c->source)
                       ? contract_shortfall(p, c, &wanted)
                       : "its ports are grouped in another way than the options say";
}

static const char *unmet_expectation(const arguments *args, const claim *c) {
    if (!args_has(args, "--expect")) return NULL;
    if (!c->masked) return "its verdict is \"not masked\"";
    if (!c->contract) return given_claim_options(args).count ? "its claim is a bare problem, not a contract" : NULL;
    scheme named = args_scheme(args);
    if (!named && args->operands.count == 2 && !contract_is_own_source(c->contract))
        return pool_printf(args->pool,
                           "it does not say that '%s' masks faults, only that a circuit hardened from it does; if "
                           "that is meant, give the scheme or the hardened file too",
                           args->operands.at[1]);
    expectation e = {c->contract, args_contract_options(args, named ? named : c->contract->scheme), false, NULL};
    e.own_source = !named && args->operands.count < 3 && contract_is_own_source(c->contract);
    ftx_diag diag;
    ftx_status status = pool_try(args->pool, compare_contracts, &e, &diag);
    if (status == FTX_BAD_INPUT) return pool_printf(args->pool, "its circuits do not fit the options: %s", diag.text);
    if (status != FTX_OK) fail_again(args->pool, status, &diag);
    return e.shortfall;
}

static void report_claim(report *r, const validated_claim *part) {
    const claim *c = &part->claim;
    report_label(r, "claim");
    text_printf(&r->text, "%s%s\n", c->masked ? "masked" : "not masked",
                c->contract ? "" : " (a bare problem: whether its output `bad` stays 0)");
    report_label(r, "evidence");
    text_printable(&r->text, part->evidence);
    text_char(&r->text, '\n');
    json_object_update_new(r->json,
                           json_pack("{ss ss so}", "verdict", c->masked ? "masked" : "not masked", "claim",
                                     c->contract ? "masking" : "problem", "evidence", json_text(part->evidence)));
    if (c->contract) {
        report_contract(r, c->contract);
        return;
    }
    size_t sites = problem_sites(r->pool, c->problem).count;
    if (sites) report_fault_rules(r, &c->problem->faults, sites);
    report_assumptions(r, &c->assumptions);
}

static void report_claims(report *r, const bundle *b) {
    json_t *all = json_array();
    json_object_set_new(r->json, "claims", all);
    vec_each (part, &b->parts) {
        report own = report_new(r->pool);
        report_claim(&own, part);
        text_put(&r->text, own.text.at);
        json_array_append(all, own.json);
        if (b->parts.count == 1) json_object_update(r->json, own.json);
    }
}

static void report_files(report *r, size_t count, const contract *c) {
    report_label(r, "files");
    if (!count)
        text_put(&r->text, "none given: the claim is about the circuits inside the certificate\n");
    else if (count == 1 && !contract_is_own_source(c))
        text_put(&r->text, "the source is the claim's, gate for gate; no hardened file was given\n");
    else
        text_put(&r->text, "they are the claim's circuits, gate for gate\n");
    json_object_set_new(r->json, "files_compared", json_integer((json_int_t)count));
}

static void check_options_early(const arguments *args) {
    static const char *const choices[] = {"masked"};
    args_choice(args, "--expect", choices, COUNT_OF(choices), 0);
    args_contract_options(args, args_scheme(args));
    string_vec given = given_claim_options(args);
    vec_each (name, &given) {
        bool guides_reading = strcmp(*name, "--strike-inputs") == 0 || strcmp(*name, "--replicas") == 0;
        if (!args_has(args, "--expect") && !(guides_reading && args->operands.count > 1))
            warn_at(args->pool, NOWHERE, "%s is not compared with the claim without --expect masked", *name);
    }
    for (const option *o = input_options; o->name && args->operands.count == 1; o++)
        if (args_has(args, o->name))
            warn_at(args->pool, NOWHERE, "%s is not compared with the claim without the circuit files", o->name);
}

static int run_verify(pool *p, const arguments *args) {
    check_options_early(args);
    bundle b = bundle_validate(p, args->operands.at[0]);
    const char *objection = b.objection, *heading = "invalid";
    if (!objection) objection = compare_with_files(args, &b);
    bool valid = !objection;
    vec_each (part, &b.parts)
        if (!objection && (objection = unmet_expectation(args, &part->claim))) heading = "not as expected";

    report r = report_new(p);
    text_put(&r.text, objection ? pool_printf(p, "%s: ", heading) : "valid");
    if (objection) text_printable(&r.text, objection);
    text_char(&r.text, '\n');
    json_object_update_new(r.json, json_pack("{sb sb so}", "valid", valid, "accepted", !objection, "reason",
                                             objection ? json_text(objection) : json_null()));
    if (!b.objection) report_claims(&r, &b);
    if (valid) report_files(&r, args->operands.count - 1, b.parts.at[0].claim.contract);
    report_print(&r, args_has(args, "--json"));
    return objection ? EXIT_NO : EXIT_YES;
}

const command command_verify = {
    "verify",
    "CERT [SOURCE [HARDENED]]",
    "validate a certificate with the Coq-extracted verifier, and print its claim",
    "Circuit files are read with the options given, and compared with the claim in full. A valid refutation ends with\n"
    "status 0 too; a script that wants a proof says --expect masked, and gives the files and options of its "
    "`check`.\n\n"
    "  ftx verify design.cert design.v hardened.json --reset rst_n=0 --expect masked --tmr\n",
    1,
    3,
    {verify_options, scheme_options, fault_options, contract_option_table, input_options, limit_options},
    run_verify,
};
