#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/decimal.h"
#include "base/file.h"
#include "base/hash.h"
#include "campaign/evidence.h"
#include "certs/verifier.h"
#include "cli/campaign_output.h"
#include "cli/circuit_io.h"
#include "cli/circuit_result.h"
#include "cli/contract_args.h"

enum { DEFAULT_REPAIR = 64, MOST_SHARDS = 1000000 };

static const option campaign_option_table[] = {
    {"--model", "LIST", "stuck0, stuck1, set, flip, seu, transient, intermittent, bridge (default: the first three)",
     true},
    {"--duration", "N", "a transient, or a burst of an intermittent fault, lasts up to N cycles (default: 1)", false},
    {"--gap", "N", "the bursts of an intermittent fault are at least N cycles apart (default: 1)", false},
    {"--bridges", "FILE", "the pairs of nets to bridge, and perhaps how: dominant, wired-and, wired-or", false},
    {"--only", "GLOB", "strike only the sites whose names match", true},
    {"--cells-only", NULL, "strike only cells", false},
    {"--faults", "FILE", "strike only the sites in this list, each perhaps with a model", false},
    {"--observe", "GLOB", "the safety outputs (default: all but the alarms)", true},
    {"--alarm", "PORT", "an output that reports faults; PORT=0 if it is active low", true},
    {"--safe-state", "CONDITION", "a state in which a loss does no harm, such as 'mode=3 & !enable'", true},
    {"--within", "N", "an alarm or safe state may come N cycles after the first loss (default: 0)", false},
    {"-k", "K", "a transient is corrected if all cells are right K cycles after it (default: 64)", false},
    {"--mechanism", "GLOB", "the sites or instances of a safety mechanism", true},
    {"--vectors", "FILE", "your own test inputs, as a table or a VCD", false},
    {"--rates", "FILE", "failure rates by site pattern, as CSV (default: all equal)", false},
    {"--lifetime", "HOURS", "the hours of operation, for PMHF; also as 15y", false},
    {"--test-interval", "HOURS", "how long a detected fault may stay, for PMHF; also as 10min", false},
    {"--effort", "N", "rounds of proof fault by fault, each longer than the last (default: 1, or 2 if small)", false},
    {"--engine", "ENGINE", "for those rounds: auto (default), enumerate, symbolic or search", false},
    {0},
};

static const option run_options[] = {
    {"--journal", "FILE", "record results as they come, and resume from them", false},
    {"--shard", "I/N", "do only part I of N, counted from 1; 'ftx merge' joins the parts", false},
    {"--cert", "FILE", "certify that the faults of the other classes are not dangerous", false},
    {"--show", "SITE[:MODEL]", "the dangerous fault for --vcd, --trace and --html (default: a short one)", false},
    {"--vcd", "FILE", "write the waveform of its run", false},
    {"--trace", "FILE", "write its run as a certificate", false},
    {"--traces", "FOLDER", "write both for every dangerous fault, named by its index", false},
    {"--miter", "FILE", "for a population of one fault: only write the question, as a circuit such as x.aig", false},
    {0},
};

static bool is_in(const option *o, const option *table) {
    while (table->name && table != o) table++;
    return table->name != NULL;
}

static void record_input(pool *p, report_header *h, const char *path, text bytes) {
    const char *hash = pool_printf(p, "%016" PRIx64, hash_bytes(text_string(&bytes), bytes.count));
    vec_push(p, &h->inputs, (report_input){as_utf8(p, path), hash});
}

/* A pipe cannot be read twice, so the circuit that came through it stands in for it. */
static void record_circuit(pool *p, report_header *h, const char *path, const netlist *read) {
    struct stat about;
    bool is_file = strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISREG(about.st_mode);
    text bytes = is_file ? file_read(p, path) : circuit_print(p, format_named("lddl"), read);
    record_input(p, h, path, bytes);
    pool_release(bytes.at);
}

/* The options that bear on the result, and the files that the circuits came from. */
static void record_provenance(pool *p, const arguments *args, const contract *c, report_header *h) {
    for (size_t i = 0; i < args->operands.count; i++)
        record_circuit(p, h, args->operands.at[i], i ? c->hardened : c->source);
    vec_each (given, &args->given) {
        const option *o = given->option;
        if (is_in(o, run_options) || is_in(o, report_options) || is_in(o, limit_options) ||
            strcmp(o->name, "--json") == 0)
            continue;
        vec_push(p, &h->options, o->value ? as_utf8(p, pool_printf(p, "%s %s", o->name, given->value)) : o->name);
        if (is_in(o, input_options) && strcmp(o->value, "FILE") == 0) record_circuit(p, h, given->value, c->hardened);
    }
}

static text read_input(const arguments *args, const char *name, report_header *h) {
    const char *path = args_value(args, name);
    text bytes = file_read(args->pool, path);
    record_input(args->pool, h, path, bytes);
    return text_decode(bytes, path);
}

static const csv_table *read_sheet(const arguments *args, const char *name, report_header *h) {
    if (!args_has(args, name)) return NULL;
    text bytes = read_input(args, name, h);
    csv_table table = csv_parse(args->pool, args_value(args, name), text_string(&bytes), bytes.count);
    return pool_copy(args->pool, &table, 1, sizeof table);
}

static void read_shard(const arguments *args, report_header *h) {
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

static void read_files(pool *p, const arguments *args, campaign_options *o) {
    o->population.list = read_sheet(args, "--faults", &o->header);
    o->population.bridges = read_sheet(args, "--bridges", &o->header);
    if (o->vectors) o->vector_bytes = read_input(args, "--vectors", &o->header);
    const csv_table *rates = read_sheet(args, "--rates", &o->header);
    if (!rates) return;
    rate_table table = rates_read(p, rates);
    o->rates = pool_copy(p, &table, 1, sizeof table);
}

typedef struct {
    const char *cert, *vcd, *trace, *traces, *miter;
    const format *miter_format;
} evidence_files;

static evidence_files args_evidence_files(const arguments *args) {
    evidence_files files = {args_output(args, "--cert"),  args_output(args, "--vcd"),   args_output(args, "--trace"),
                            args_value(args, "--traces"), args_output(args, "--miter"), NULL};
    if (files.miter) files.miter_format = format_of_path(files.miter);
    if (files.miter && !(files.miter_format && files.miter_format->write))
        fail_at(args->pool, NOWHERE, "--miter needs a file whose extension is one of %s",
                format_list(args->pool, true));
    for (const char *const *name = (const char *[]){"--cert", "--vcd", "--trace", NULL}; *name; name++)
        if (args_has(args, *name) && strcmp(args_value(args, *name), "-") == 0)
            fail_at(args->pool, NOWHERE, "%s needs a file: standard output has the report", *name);
    if (files.cert || files.trace || files.traces) verifier_find(args->pool);
    return files;
}

/* Returns the lines that tell what was written. */
static const char *write_evidence(pool *p, const campaign *c, const report_row *shown, evidence_files files) {
    text said = {.pool = p};
    bool stopped = c->result.header.stopped != NULL;
    if (stopped && (files.cert || files.trace || files.traces))
        warn_at(p, NOWHERE, "the run stopped early, so it writes no certificate");
    if (!shown && (files.vcd || files.trace))
        warn_at(p, NOWHERE, "no fault was found dangerous, so there is no run to write");
    if (shown && (files.vcd || files.trace)) {
        evidence_export_run(p, c, shown, files.vcd, stopped ? NULL : files.trace);
        text_printf(&said, "run written: %s at ", fault_kind_names[shown->model]);
        text_printable(&said, shown->site);
        text_put(&said, files.trace && !stopped ? ", validated by ftx-verifier\n" : "\n");
    }
    if (files.traces && !stopped) evidence_export_runs(p, c, files.traces);
    if (files.cert && !stopped) {
        certified done = evidence_certify(p, c, files.cert);
        text_printf(&said, "certified: %zu fault%s not dangerous, in %zu part%s validated by ftx-verifier\n",
                    done.faults, done.faults == 1 ? " is" : "s are", done.parts, plural(done.parts));
    }
    return text_string(&said);
}

static int write_miter(pool *p, const arguments *args, const campaign *c, evidence_files files) {
    const netlist *miter = evidence_miter(p, c);
    text printed = circuit_print(p, files.miter_format, miter);
    deliver_circuit(args, (circuit_target){files.miter, files.miter_format}, miter, &printed, json_object());
    return EXIT_YES;
}

static int run(pool *p, const arguments *args) {
    report_files reports = args_report_files(args);
    evidence_files evidence = args_evidence_files(args);
    campaign_options options = read_plain_options(args);
    contract terms = args_contract(args, args->operands.at, args->operands.count);
    options.testbench.timing.quiet = terms.faults.quiet;
    record_provenance(p, args, &terms, &options.header);
    read_files(p, args, &options);

    campaign *c = campaign_prepare(p, &terms, &options);
    if (evidence.miter) return write_miter(p, args, c, evidence);
    if (evidence.traces) evidence_make_folder(p, evidence.traces);
    campaign_run(p, c);
    const char *wanted = args_value(args, "--show");
    const report_row *shown = campaign_show(p, c, wanted);
    campaign_conclude(p, c);
    report_files_write(p, reports, &c->result);
    if (wanted && !shown && options.header.shards == 1 && !c->result.header.stopped)
        fail_at(p, NOWHERE, "--show '%s' matches no dangerous fault", wanted);
    return print_campaign_report(args, reports, &c->result, write_evidence(p, c, shown, evidence));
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
