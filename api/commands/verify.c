/* The options of `ftx verify`. */
#include <string.h>

#include "api/options/contract_args.h"
#include "api/options/timed_verify.h"
#include "report/results.h"
#include "report/timed_claims.h"

static const option verify_options[] = {
    {"--expect", "masked", "fail unless the claim is \"masked\", and as strong as check's options and defaults", 0},
    {0},
};

static report run_verify(pool *p, const arguments *args) {
    bool has_files = args->operands.count > 1;
    args_choice(args, "--expect", (const char *[]){"masked"}, 1, 0);
    verify_request request = {args->operands.at[0], .expect_masked = args_has(args, "--expect"),
                              .terms = args_contract_options(args)};
    const option *const term_tables[] = {scheme_options, fault_options, contract_option_table};
    for (size_t i = 0; i < COUNT_OF(term_tables); i++) {
        string_vec terms = args_given(args, term_tables[i]);
        request.terms_are_given |= terms.count > 0;
        vec_each (name, &terms) {
            bool guides_reading =
                has_files && (strcmp(*name, "--strike-inputs") == 0 || strcmp(*name, "--replicas") == 0);
            if (!request.expect_masked && !guides_reading)
                warn_at(p, NOWHERE, "%s is not compared with the claim without --expect masked", *name);
        }
    }
    string_vec unused = has_files ? (string_vec){0} : args_given(args, input_options);
    vec_each (name, &unused) warn_at(p, NOWHERE, "%s is not compared with the claim without the circuit files", *name);
    if (has_files) request.files = args_circuit_files(args, 1);
    verify_result result = certificate_verify(p, &request);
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
    "CERT [SOURCE [HARDENED]]",
    "validate a certificate with the Coq-extracted verifier, and print its claim",
    "Circuit files are read with the options given, and compared with the claim in full. A valid refutation ends with\n"
    "status 0 too; a script that wants a proof says --expect masked, and gives the files and options of its "
    "`check`.\n\n"
    "  ftx verify design.cert design.v hardened.json --reset rst_n=0 --expect masked --tmr\n\n"
    "A certificate of `ftx timed` takes that command's model, TESLA files and options instead, and --expect holds:\n\n"
    "  ftx verify watchdog.cert watchdog.v deadline.tesla --param LIMIT=6 --expect holds\n",
    1,
    SIZE_MAX,
    {verify_options, scheme_options, fault_options, contract_option_table, input_options, timed_condition_options,
     limit_options},
    run_by_kind,
};
