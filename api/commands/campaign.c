/* The options of `ftx campaign`. */
#include <stdlib.h>
#include <string.h>

#include "api/options/campaign_output.h"
#include "api/options/circuit_result.h"
#include "api/options/contract_args.h"
#include "base/decimal.h"
#include "report/campaign.h"

enum { DEFAULT_REPAIR = 64, MOST_SHARDS = 1000000 };

static const option campaign_option_table[] = {
    {"--model", "LIST", "stuck0, stuck1, set, flip, seu, transient, intermittent, bridge (default: the first three)",
     REPEATS},
    {"--duration", "N", "a transient, or a burst of an intermittent fault, lasts up to N cycles (default: 1)", 0},
    {"--gap", "N", "the bursts of an intermittent fault are at least N cycles apart (default: 1)", 0},
    {"--bridges", "FILE", "the pairs of nets to bridge, and perhaps how: dominant, wired-and, wired-or", READS_FILE},
    {"--only", "GLOB", "strike only the sites whose names match", REPEATS},
    {"--cells-only", NULL, "strike only cells", 0},
    {"--faults", "FILE", "strike only the sites in this list, each perhaps with a model", READS_FILE},
    {"--observe", "GLOB", "the safety outputs (default: all but the alarms)", REPEATS},
    {"--alarm", "PORT", "an output that reports faults; PORT=0 if it is active low", REPEATS},
    {"--safe-state", "CONDITION", "a state in which a loss does no harm, such as 'mode=3 & !enable'", REPEATS},
    {"--within", "N", "an alarm or safe state may come N cycles after the first loss (default: 0)", 0},
    {"-k", "K", "a transient is corrected if all cells are right K cycles after it (default: 64)", 0},
    {"--mechanism", "GLOB", "the sites or instances of a safety mechanism", REPEATS},
    {"--vectors", "FILE", "your own test inputs, as a table or a VCD", READS_FILE},
    {"--rates", "FILE", "failure rates by site pattern, as CSV (default: all equal)", READS_FILE},
    {"--lifetime", "HOURS", "the hours of operation, for PMHF; also as 15y", 0},
    {"--test-interval", "HOURS", "how long a detected fault may stay, for PMHF; also as 10min", 0},
    {"--effort", "N", "rounds of proof fault by fault, each longer than the last (default: 1, or 2 if small)", 0},
    {"--engine", "ENGINE", "for those rounds: auto (default), enumerate, symbolic or search", 0},
    {0},
};

static const option run_options[] = {
    {"--journal", "FILE", "record results as they come, and resume from them", WRITES_FILE},
    {"--shard", "I/N", "do only part I of N, counted from 1; 'ftx merge' joins the parts", 0},
    {"--cert", "FILE", "certify that the faults of the other classes are not dangerous", WRITES_FILE},
    {"--show", "SITE[:MODEL]", "the dangerous fault for --vcd, --trace and --html (default: a short one)", 0},
    {"--vcd", "FILE", "write the waveform of its run", WRITES_FILE},
    {"--trace", "FILE", "write its run as a certificate", WRITES_FILE},
    {"--traces", "FOLDER", "write both for every dangerous fault, named by its index", 0},
    {"--miter", "FILE", "for a population of one fault: only write the question, as a circuit such as x.aig",
     WRITES_FILE},
    {0},
};

/* The options that bear on the result, and the files that they add to the circuits'. */
static void record_options(pool *p, const arguments *args, campaign_request *request) {
    vec_each (given, &args->given) {
        const option *o = given->option;
        bool changes_no_class = option_is_in(o, run_options) || option_is_in(o, report_options) ||
                                option_is_in(o, limit_options) || strcmp(o->name, "--json") == 0;
        if (changes_no_class) continue;
        vec_push(p, &request->options.header.options,
                 o->value ? as_utf8(p, pool_printf(p, "%s %s", o->name, given->value)) : o->name);
        if (option_is_in(o, input_options) && o->traits & READS_FILE) vec_push(p, &request->other_inputs, given->value);
    }
}

static void read_shard(const arguments *args, campaign_header *h) {
    const char *value = args_has(args, "--shard") ? args_value(args, "--shard") : "1/1";
    char *slash, *end = NULL;
    unsigned long shard = strtoul(value, &slash, 10), shards = *slash == '/' ? strtoul(slash + 1, &end, 10) : 0;
    if (!end || *end || !shard || shard > shards || shards > MOST_SHARDS)
        fail_at(args->pool, NOWHERE, "--shard takes I/N, with I from 1 to N, such as 2/8, not '%s'", value);
    if (shards > 1 && !args_has(args, "--journal") && !args_has(args, "--json"))
        warn_at(args->pool, NOWHERE, "'ftx merge' will need this shard's --journal or its --json");
    h->shard = (uint32_t)shard;
    h->shards = (uint32_t)shards;
}

static kind_set read_kinds(const arguments *args) {
    string_vec lists = args_values(args, "--model");
    kind_set kinds = lists.count                   ? 0
                     : args_has(args, "--bridges") ? BRIDGE_KINDS
                                                   : kinds_parse(args->pool, "stuck,set");
    vec_each (list, &lists) kinds |= kinds_parse(args->pool, *list);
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
                      args_values(args, "--safe-state"), args_values(args, "--mechanism")},
        .population = {read_kinds(args), args_values(args, "--only"), args_has(args, "--cells-only"), NULL, NULL},
        .vectors = args_value(args, "--vectors"),
        .engine = (engine)args_choice(args, "--engine", engine_names, ENGINE_COUNT, ENGINE_AUTO),
        .journal = args_output(args, "--journal"),
        .header = {.effort = (uint32_t)args_number(args, "--effort", 0, MOST_ROUNDS, USUAL_EFFORT),
                   .lifetime = read_hours(args, "--lifetime"),
                   .test_interval = read_hours(args, "--test-interval")}};
    read_shard(args, &o.header);
    return o;
}

static report write_miter(pool *p, const arguments *args, const campaign_request *request) {
    const char *path = args_output(args, "--miter");
    const format *f = format_of_path(path);
    if (!f || !f->write) fail_at(p, NOWHERE, "--miter needs a file whose extension is one of %s", format_list(p, true));
    netlist *miter = evidence_miter(p, campaign_open(p, request));
    return write_circuit(args, (circuit_target){path, f}, (circuit_forms){miter, NULL});
}

static report run(pool *p, const arguments *args) {
    report_files files = args_report_files(args);
    campaign_request request = {.certificate = args_output_file(args, "--cert", "report"),
                                .vcd = args_output_file(args, "--vcd", "report"),
                                .trace = args_output_file(args, "--trace", "report"),
                                .traces = args_value(args, "--traces"),
                                .show = args_value(args, "--show"),
                                .options = read_plain_options(args),
                                .terms = args_contract_options(args),
                                .circuits = args_circuit_files(args, 0),
                                .faults = args_value(args, "--faults"),
                                .bridges = args_value(args, "--bridges"),
                                .rates = args_value(args, "--rates")};
    record_options(p, args, &request);
    if (args_has(args, "--miter")) return write_miter(p, args, &request);
    campaign *c = campaign_open(p, &request);
    campaign_complete(p, c, &request);
    report_files_write(p, files, &c->result);
    campaign_evidence written = campaign_write_evidence(p, c, &request);
    report r = args_campaign_report(args, files, &c->result);
    if (r.text.count) put_campaign_evidence(&r.text, &written);
    return r;
}

const command command_campaign = {
    .name = "campaign",
    .operands = "SOURCE [HARDENED]",
    .summary = "classify every fault formally, and report the ISO 26262 metrics",
    .details = "Each run has one fault, which starts in any cycle. A fault has the first class that fits:\n"
               "  dangerous  some run loses a safety output, with no alarm or safe state in time\n"
               "  unknown    that question is still open; the metrics count it as dangerous\n"
               "  safe       it cannot reach a safety output or an alarm, even with a second fault\n"
               "  corrected  a transient whose state is proved to be repaired\n"
               "  detected   it can lose an output but always raises the alarm in time, or --vectors raise it\n"
               "  latent     all the rest\n"
               "The exit status is 0 when every fault has its class, and 3 if some are unknown.\n\n"
               "  ftx campaign core.v --reset rst_n=0 --alarm error --within 2 --html core.html\n"
               "  ftx campaign --tmr core.blif --model stuck0,stuck1,seu --csv faults.csv --cert core.cert\n",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = {scheme_options, campaign_option_table, contract_option_table, report_options, run_options,
                limit_options, input_options},
    .run = run,
};
