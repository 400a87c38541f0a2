/* The options of `ftx audit`. */
#include "api/options/command.h"
#include "report/results.h"

static const option own_options[] = {
    {"--proofs", "DIR", "the Coq sources (default: those installed with ftx, or those of its checkout)", 0},
    {"--examples", "DIR", "the certificates to validate (default: 'examples' beside the proofs)", 0},
    {"--build", "DIR", "take the compiled proofs from this CMake build folder instead of compiling them", 0},
    {"--record", NULL, "for developers: record the present statements and specification in audit.json", 0},
    {0},
};

static report run(pool *p, const arguments *args) {
    audit_options options = {args_value(args, "--proofs"), args_value(args, "--examples"), args_value(args, "--build"),
                             args_has(args, "--record")};
    audit_result result = audit_run(p, &options);
    return report_audit(p, &options, &result);
}

const command command_audit = {
    .name = "audit",
    .operands = "",
    .summary = "check the Coq proofs again, and list what is proved and what is trusted",
    .details =
        "Compiles the proofs, runs coqchk, prints each main theorem with its assumptions, and validates the example\n"
        "certificates. It takes a few minutes and needs the package coq. The status is 1 if a proof is admitted,\n"
        "an assumption is not allowed, a statement has changed or a certificate is invalid.\n",
    .options = {own_options, limit_options},
    .run = run,
};
