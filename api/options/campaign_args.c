/* The options that say what a campaign is, for `campaign` and `verify`. */
#include "api/options/campaign_args.h"

#include <stdlib.h>

#include "api/options/contract_args.h"
#include "base/decimal.h"

enum { DEFAULT_REPAIR = 64, MOST_SHARDS = 1000000 };

const option campaign_option_table[] = {
    {"--model", "LIST",
     "stuck0, stuck1, set, flip, seu, mcu, transient, intermittent, bridge (default: the first three)", REPEATS},
    {"--duration", "N", "a transient, or a burst of an intermittent fault, lasts up to N cycles (default: 1)", 0},
    {"--gap", "N", "the bursts of an intermittent fault are at least N cycles apart (default: 1)", 0},
    {"--bridges", "FILE", "the pairs of nets to bridge, and perhaps how: dominant, wired-and, wired-or", READS_FILE},
    {"--neighbours", "FILE", "in each row, cells that one particle can upset together (model mcu)", READS_FILE},
    {"--words", "GLOB", "the cells of each register or memory word that matches are such neighbours", REPEATS},
    {"--at-once", "N", "one particle upsets at most N neighbours (default: all of a group)", 0},
    {"--branches", NULL, "strike also the fan-out branches: each input pin of a gate or cell, and each output port", 0},
    {"--only", "GLOB", "strike only the sites whose names match", REPEATS},
    {"--cells-only", NULL, "strike only cells", 0},
    {"--faults", "FILE", "strike only the sites in this list, each perhaps with a model", READS_FILE},
    {"--observe", "GLOB", "the safety outputs (default: all but the alarms and notices)", REPEATS},
    {"--alarm", "SIGNAL[=0]", "an output, inner signal or condition that reports a fault and excuses its losses",
     REPEATS},
    {"--notice", "SIGNAL[=0]", "one that reports a fault but excuses no loss, as \"corrected\" does (=0: active low)",
     REPEATS},
    {"--assume", "CONDITION", "a run counts for as long as this has held in the fault-free circuit", REPEATS},
    {"--safe-state", "CONDITION", "a state in which a loss does no harm, such as 'mode=3 & !enable'", REPEATS},
    {"--within", "N", "an alarm or safe state may come N cycles after the first loss (default: 0)", 0},
    {"-k", "K", "a transient must be repaired, and a fault that shows be reported, in K cycles (default: 64)", 0},
    {"--mechanism", "GLOB", "the sites or instances of a safety mechanism", REPEATS},
    {"--vectors", "FILE", "your own test inputs, as a table or a VCD", READS_FILE},
    {"--rates", "FILE", "failure rates by site pattern, as CSV (default: all equal)", READS_FILE},
    {"--lifetime", "HOURS", "the hours of operation, for PMHF; also as 15y", 0},
    {"--test-interval", "HOURS", "how long a detected fault may stay, for PMHF; also as 10min", 0},
    {"--effort", "N", "rounds of proof fault by fault, each longer than the last (default: 1, or 2 if small)", 0},
    {"--engine", "ENGINE", "for those rounds: auto (default), enumerate, symbolic or search", 0},
    {0},
};

const option shard_options[] = {
    {"--shard", "I/N", "do only part I of N, counted from 1; 'ftx merge' joins the parts", 0},
    {0},
};

static void read_shard(const arguments *args, campaign_header *h) {
    const char *value = args_has(args, "--shard") ? args_value(args, "--shard") : "1/1";
    char *slash, *end = NULL;
    unsigned long shard = strtoul(value, &slash, 10), shards = *slash == '/' ? strtoul(slash + 1, &end, 10) : 0;
    if (!end || *end || !shard || shard > shards || shards > MOST_SHARDS)
        fail_at(args->pool, NOWHERE, "--shard takes I/N, with I from 1 to N, such as 2/8, not '%s'", value);
    h->shard = (uint32_t)shard;
    h->shards = (uint32_t)shards;
}

static bool has_neighbours(const arguments *args) {
    return args_has(args, "--neighbours") || args_has(args, "--words");
}

static neighbour_options read_neighbours(const arguments *args) {
    if (args_has(args, "--at-once") && !has_neighbours(args))
        fail_at(args->pool, NOWHERE,
                "in a campaign, --at-once needs the cells that are neighbours: give --neighbours FILE or --words GLOB");
    return (neighbour_options){.words = args_values(args, "--words"),
                               .at_once = (uint32_t)args_number(args, "--at-once", 2, MOST_GATES, 0)};
}

static kind_set read_kinds(const arguments *args) {
    string_vec lists = args_values(args, "--model");
    kind_set kinds = 0;
    vec_each (list, &lists) kinds |= kinds_parse(args->pool, *list);
    if (!lists.count && args_has(args, "--bridges")) kinds |= BRIDGE_KINDS;
    if (!lists.count && has_neighbours(args)) kinds |= 1 << FAULT_SEU;
    if (!kinds) kinds = kinds_parse(args->pool, "stuck,set");
    if (kind_in(FAULT_MCU, kinds) && !has_neighbours(args) && !args_has(args, "--faults"))
        fail_at(args->pool, NOWHERE,
                "--model mcu needs the cells that are neighbours: give --neighbours FILE or --words GLOB");
    return kinds;
}

static const char *read_hours(const arguments *args, const char *name) {
    return args_has(args, name) ? decimal_hours(args->pool, name, args_value(args, name)) : NULL;
}

static campaign_options read_plain_options(const arguments *args) {
    fault_timing timing = {.duration = (uint32_t)args_number(args, "--duration", 1, MOST_CYCLES, 1),
                           .gap = (uint32_t)args_number(args, "--gap", 1, MOST_CYCLES, 1),
                           .within = (uint32_t)args_number(args, "--within", 0, MOST_CYCLES, 0),
                           .repair = (uint32_t)args_number(args, "-k", 1, MOST_CYCLES, DEFAULT_REPAIR)};
    campaign_options o = {
        .testbench = {timing, args_values(args, "--observe"), args_values(args, "--alarm"),
                      args_values(args, "--notice"), args_values(args, "--safe-state"),
                      .mechanisms = args_values(args, "--mechanism")},
        .population = {read_kinds(args), args_values(args, "--only"), .cells_only = args_has(args, "--cells-only")},
        .vectors = args_value(args, "--vectors"),
        .engine = (engine)args_choice(args, "--engine", engine_names, ENGINE_COUNT, ENGINE_AUTO),
        .header = {.effort = (uint32_t)args_number(args, "--effort", 0, MOST_ROUNDS, USUAL_EFFORT),
                   .lifetime = read_hours(args, "--lifetime"),
                   .test_interval = read_hours(args, "--test-interval")}};
    o.population.neighbours = read_neighbours(args);
    read_shard(args, &o.header);
    return o;
}

campaign_request args_campaign_request(const arguments *args) {
    campaign_request request = {.options = read_plain_options(args),
                                .terms = args_contract_options(args),
                                .circuits = args_circuit_files(args, 0),
                                .faults = args_value(args, "--faults"),
                                .bridges = args_value(args, "--bridges"),
                                .neighbours = args_value(args, "--neighbours"),
                                .rates = args_value(args, "--rates")};
    request.terms.assumed = args_values(args, "--assume");
    request.terms.branches = args_has(args, "--branches");
    request.options.header.options = args_recorded(
        args, (const option *[]){scheme_options, campaign_option_table, contract_option_table, input_options, NULL});
    vec_each (given, &args->given)
        if (option_is_in(given->option, input_options) && given->option->traits & READS_FILE)
            vec_push(args->pool, &request.other_inputs, given->value);
    return request;
}
