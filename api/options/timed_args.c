/* The options that say what is claimed of a timed model. */
#include "api/options/timed_args.h"

const option timed_condition_options[] = {
    {"--never", "CONDITION", "a property of a timed model: no step meets the condition", REPEATS},
    {"--fair", "CONDITION", "only runs that meet it again and again can refute an eventuality", REPEATS},
    {0},
};

timed_sources args_timed_sources(const arguments *args, size_t first) {
    timed_sources sources = {
        .model = args->operands.at[first],
        .format = (timed_format)args_choice(args, "--from", timed_format_names, TIMED_FORMATS, TIMED_BY_EXTENSION),
        .options = {.top = args_value(args, "--top"),
                    .verilog_files = args_values(args, "--with"),
                    .defines = args_values(args, "-D"),
                    .parameters = settings_parse(args->pool, "--param", args_values(args, "--param"))},
        .never = args_values(args, "--never"),
        .fair = args_values(args, "--fair"),
    };
    for (size_t i = first + 1; i < args->operands.count; i++)
        vec_push(args->pool, &sources.tesla_files, args->operands.at[i]);
    return sources;
}
