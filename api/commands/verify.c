/* The options of `ftx verify`. */
#include <string.h>

#include "api/options/assert_args.h"
#include "api/options/campaign_args.h"
#include "api/options/contract_args.h"
#include "api/options/timed_verify.h"
#include "campaign/verify.h"
#include "checker/verification.h"
#include "properties/verify.h"
#include "report/results.h"
#include "report/timed_claims.h"

extern const command command_assert, command_campaign, command_check;

static const option verify_options[] = {
    {"--expect", "masked", "fail unless all is \"masked\" or proved, on terms as strong as the options and defaults",
     0},
    {"--no-sites", NULL, "with --expect: accept a claim that strikes no site", 0},
    {0},
};

/* These come first, and hide those of the same name. */
static const option ambiguous_options[] = {
    {"--model", "MODEL", "as in the command that wrote the certificate", REPEATS},
    {"-k", "K", "likewise", 0},
    {"--max-faults", "N", "likewise", 0},
    {"--at-once", "N", "likewise", 0},
    {"--assume", "CONDITION", "likewise", REPEATS},
    {"--strike-clocks", NULL, "likewise", 0},
    {"--strike-resets", NULL, "likewise", 0},
    {"--only", "GLOB", "likewise: sites or assertions", REPEATS},
    {"--engine", "ENGINE", "likewise", 0},
    {0},
};

static verify_result verify_contract(pool *p, const arguments *args, verify_request *request) {
    bool has_files = args->operands.count > 0;
    request->terms = args_contract_options(args);
    const option *const term_tables[] = {scheme_options, fault_options, contract_option_table};
    for (size_t i = 0; i < COUNT_OF(term_tables); i++) {
        string_vec terms = args_given(args, term_tables[i]);
        request->terms_are_given |= terms.count > 0;
        vec_each (name, &terms) {
            bool guides_reading = has_files && (glob_matches("--strike-*", *name) || strcmp(*name, "--replicas") == 0);
            if (!request->expect_masked && !guides_reading)
                warn_at(p, NOWHERE, "%s is not compared with the claim without --expect masked", *name);
        }
    }
    string_vec unused = has_files ? (string_vec){0} : args_given(args, input_options);
    vec_each (name, &unused) warn_at(p, NOWHERE, "%s is not compared with the claim without the circuit files", *name);
    if (has_files) request->files = args_circuit_files(args, 0);
    return verification_run(p, request);
}

static verify_result verify_campaign(pool *p, const arguments *args, verify_request *request) {
    campaign_request asked = args_campaign_request(args);
    request->files = asked.circuits;
    request->terms_are_given = args_given(args, scheme_options).count || args_given(args, contract_option_table).count;
    bundle_comparison found = asked.circuits.source
                                  ? campaign_compare(p, request->claims, &asked, request->expect_masked)
                                  : (bundle_comparison){0};
    return bundle_verify(p, request, asked.circuits.source ? &found : NULL,
                         campaign_recorded_options(p, &asked.options.header));
}

static bool is_of_own_statements(const bundle_manifest *m) {
    return m->parts.count && strcmp(m->parts.at[0].method, OWN_STATEMENT_PART) == 0;
}

static verify_result verify_assertions(pool *p, const arguments *args, verify_request *request) {
    assertions_request asked = args_assertions_request(args);
    request->files = asked.design;
    bundle_comparison found = {.mismatch =
                                   "it is about assertions, and needs the design and then the file of properties"};
    if (asked.properties || (asked.design.source && is_of_own_statements(&request->claims->manifest)))
        found = assertions_compare(p, request->claims, &asked);
    return bundle_verify(p, request, asked.design.source ? &found : NULL, asked.recorded);
}

/* The options mean what they do in the command that wrote the certificate. */
static report run_verify(pool *p, const arguments *args) {
    static const struct {
        const command *writer;
        verify_result (*verify)(pool *, const arguments *, verify_request *);
    } kinds[BUNDLE_KINDS] = {[BUNDLE_OF_CLAIMS] = {&command_check, verify_contract},
                             [BUNDLE_OF_CAMPAIGN] = {&command_campaign, verify_campaign},
                             [BUNDLE_OF_ASSERTIONS] = {&command_assert, verify_assertions}};
    args_choice(args, "--expect", (const char *[]){"masked"}, 1, 0);
    bundle claims = bundle_validate(p, args->operands.at[0]);
    verify_request request = {args->operands.at[0], &claims, .expect_masked = args_has(args, "--expect"),
                              .allows_no_sites = args_has(args, "--no-sites")};
    bundle_kind kind = claims.manifest.kind;
    verify_result result = {claims, .objection = claims.objection};
    if (claims.objection) return report_verify(p, &request, &result);
    const char *foreign;
    arguments own = args_for_command(args, kinds[kind].writer, 1, verify_options, &foreign);
    result = kinds[kind].verify(p, &own, &request);
    if (foreign && !result.objection)
        result.objection = pool_printf(p, "%s is no option of 'ftx %s', whose kind of certificate this is", foreign,
                                       kinds[kind].writer->name);
    return report_verify(p, &request, &result);
}

static report run_by_kind(pool *p, const arguments *args) {
    opened_certificate certificate = certificate_open(p, args->operands.at[0]);
    if (certificate.is_timed) {
        timed_verify_request request = args_timed_verify(args, certificate);
        timed_verify_result result = timed_verify(p, &request);
        return report_timed_verify(p, &request, &result);
    }
    args_refuse_timed(args);
    args->operands.at[0] = certificate.path;
    return run_verify(p, args);
}

const command command_verify = {
    "verify",
    "CERT [SOURCE [HARDENED | PROPERTIES]]",
    "validate a certificate with the Coq-extracted verifier, and print its claim",
    "Circuit files are read with the options given, and compared with the claim in full. A valid refutation ends with\n"
    "status 0 too; a script that wants a proof says --expect masked, and gives the files and options of its "
    "`check`,\n`campaign` or `assert`. Then no fault may be dangerous or unknown, and every assertion must be "
    "proved.\n\n"
    "  ftx verify design.cert design.v hardened.json --reset rst_n=0 --expect masked --tmr\n"
    "  ftx verify core.cert core.v --reset rst_n=0 --alarm error --within 2 --expect masked\n\n"
    "A certificate of `ftx timed` takes that command's model, TESLA files and options instead, and --expect holds:\n\n"
    "  ftx verify watchdog.cert watchdog.v deadline.tesla --param LIMIT=6 --expect holds\n",
    1,
    SIZE_MAX,
    {verify_options, ambiguous_options, scheme_options, contract_option_table, campaign_option_table, shard_options,
     input_options, timed_condition_options, limit_options},
    run_by_kind,
};
