/* The options that say what a run of assertions is about, for `assert` and `verify`. */
#include "api/options/assert_args.h"

const option selection_options[] = {
    {"--only", "GLOB", "check only the assertions so named", REPEATS},
    {0},
};

assertions_request args_assertions_request(const arguments *args) {
    assertions_request request = {
        .design = args_circuit_file(args),
        .properties = args->operands.count > 1 ? args->operands.at[1] : NULL,
        .only = args_values(args, "--only"),
        .recorded = args_recorded(args, (const option *[]){selection_options, input_options, NULL}),
    };
    if (request.design.source && glob_matches("*.ftp", request.design.source) && !request.design.format)
        fail_at(args->pool, NOWHERE, "the design comes first: ftx assert DESIGN PROPERTIES");
    return request;
}
