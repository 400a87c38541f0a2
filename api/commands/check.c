/* The options of `ftx check`. */
#include "api/options/contract_args.h"
#include "report/results.h"

enum { DEFAULT_MOST_K = 64 };

static const option check_option_table[] = {
    {"--least-k", NULL, "find the smallest k that is masked", 0},
    {"--max-k", "K", "the largest k that --least-k tries (default: 64)", 0},
    {"--all", NULL, "if it is not masked, list every unprotected site", 0},
    {"--engine", "auto|enumerate|symbolic|search", "how to decide (default: auto)", 0},
    {"--cert", "FILE", "write a certificate, once the verifier has accepted it", WRITES_FILE},
    {"--cert-rest", "FILE", "with --all: write a certificate that all sites but the listed ones are masked",
     WRITES_FILE},
    {"--vcd", "FILE", "if it is not masked, draw the failing run beside the fault-free one", WRITES_FILE},
    {0},
};

static report run_check(pool *p, const arguments *args) {
    masking_request request = {
        .certificate = args_output_file(args, "--cert", "verdict"),
        .vcd = args_output_file(args, "--vcd", "verdict"),
        .rest_certificate = args_output_file(args, "--cert-rest", "verdict"),
        .options.engine = (engine)args_choice(args, "--engine", engine_names, ENGINE_COUNT, ENGINE_AUTO),
        .all_sites = args_has(args, "--all"),
        .terms = args_contract_options(args),
        .files = args_circuit_files(args, 0),
    };
    if (args_has(args, "--least-k"))
        request.most_k = (uint32_t)args_number(args, "--max-k", 1, MOST_CYCLES, DEFAULT_MOST_K);
    if (!request.most_k && args_has(args, "--max-k")) fail_at(p, NOWHERE, "--max-k needs --least-k");
    if (request.rest_certificate && !request.all_sites) fail_at(p, NOWHERE, "--cert-rest needs --all");
    if (request.most_k && args_has(args, "-k")) warn_at(p, NOWHERE, "--least-k ignores -k; --max-k bounds its search");
    masking_result result = masking_check(p, &request);
    return report_check(p, &request, &result);
}

const command command_check = {
    "check",
    "SOURCE [HARDENED]",
    "prove that a circuit masks its faults, or show a run where it does not",
    "With a scheme and one file, the file is hardened first. With no scheme and one file, the circuit is held against\n"
    "its own fault-free run.\n\n"
    "  ftx check --tmr design.v hardened.json --reset rst_n=0 --cert design.cert\n",
    1,
    2,
    {scheme_options, fault_options, contract_option_table, check_option_table, input_options, limit_options},
    run_check,
};
