/* The options of `ftx campaign`. */
#include "report/campaign.h"
#include "api/options/campaign_args.h"
#include "api/options/campaign_output.h"
#include "api/options/circuit_result.h"
#include "api/options/contract_args.h"
#include "base/file.h"
#include "campaign/result/waivers.h"
#include "report/pairs.h"

static const option run_options[] = {
    {"--journal", "FILE", "record results as they come, and resume from them", WRITES_FILE},
    {"--pairs", NULL, "find the second faults that are dangerous beside the latent ones, as far as a minute allows", 0},
    {"--pairs-of", "SITE[:MODEL]", "do so for all the latent faults that match this glob, however long it takes",
     REPEATS},
    {"--pairs-csv", "FILE", "write a row for each dangerous or open pair", WRITES_FILE},
    {"--cert", "FILE", "certify that the faults of the other classes are not dangerous", WRITES_FILE},
    {"--show", "SITE[:MODEL]", "the dangerous fault for --vcd, --trace and --html (default: a short one)", 0},
    {"--vcd", "FILE", "write the waveform of its run", WRITES_FILE},
    {"--trace", "FILE", "write its run as a certificate", WRITES_FILE},
    {"--traces", "FOLDER", "write both for every dangerous fault or pair, named by its index", 0},
    {"--miter", "FILE", "for a population of one fault: only write the question, as a circuit such as x.aig",
     WRITES_FILE},
    {0},
};

static report write_miter(pool *p, const arguments *args, const campaign_request *request) {
    const char *path = args_output(args, "--miter");
    const format *f = format_of_path(path);
    if (!f || !f->write) fail_at(p, NOWHERE, "--miter needs a file whose extension is one of %s", format_list(p, true));
    netlist *miter = evidence_miter(p, campaign_open(p, request));
    return write_circuit(args, (circuit_target){path, f}, (circuit_forms){miter, NULL});
}

typedef struct {
    const campaign *campaign;
    const campaign_request *request;
    campaign_evidence written;
} evidence_work;

static void write_evidence(pool *p, void *argument) {
    evidence_work *work = argument;
    work->written = campaign_write_evidence(p, work->campaign, work->request);
}

/* A limit that ends the certifying does not take the report with it. */
static report report_with_evidence(pool *p, const arguments *args, report_files files, evidence_work work) {
    report r = args_campaign_report(args, files, &work.campaign->result);
    ftx_diag diag;
    ftx_status status = pool_try(p, write_evidence, &work, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (status != FTX_OK) {
        warn_at(p, NOWHERE, "the faults are classified, but the evidence is not written: %s", diag.text);
        if (r.status != EXIT_NO) r.status = EXIT_UNDECIDED;
    }
    if (r.text.count) put_campaign_evidence(&r.text, &work.written);
    return r;
}

static report run(pool *p, const arguments *args) {
    report_files files = args_report_files(args);
    campaign_request request = args_campaign_request(args);
    request.certificate = args_output_file(args, "--cert", "report");
    request.vcd = args_output_file(args, "--vcd", "report");
    request.trace = args_output_file(args, "--trace", "report");
    request.traces = args_value(args, "--traces");
    request.show = args_value(args, "--show");
    const char *pairs_csv = args_output_file(args, "--pairs-csv", "report");
    request.pairs.latent = args_values(args, "--pairs-of");
    request.pairs.asked = args_has(args, "--pairs") || request.pairs.latent.count || pairs_csv;
    request.options.journal = args_output(args, "--journal");
    if (request.options.header.shards > 1 && !request.options.journal && !args_has(args, "--json"))
        warn_at(p, NOWHERE, "'ftx merge' will need this shard's --journal or its --json");
    if (args_has(args, "--miter")) return write_miter(p, args, &request);
    campaign *c = campaign_open(p, &request);
    args_read_waivers(args, &c->result);
    campaign_complete(p, c, &request);
    waivers_apply(p, &c->result);
    report_files_write(p, files, &c->result);
    if (pairs_csv && c->result.pairs.asked) {
        text rows = report_pairs_csv(p, &c->result);
        file_write(p, pairs_csv, rows.at, rows.count);
    }
    return report_with_evidence(p, args, files, (evidence_work){c, .request = &request});
}

const command command_campaign = {
    .name = "campaign",
    .operands = "SOURCE [HARDENED]",
    .summary = "classify every fault formally, and report the ISO 26262 metrics",
    .details = "Each run has one fault, which starts in any cycle. A fault has the first class that fits:\n"
               "  dangerous  some run loses a safety output, with no alarm or safe state in time\n"
               "  unknown    that question is still open; the metrics count it as dangerous\n"
               "  safe       it cannot reach a safety output or an alarm, even with a second fault\n"
               "  corrected  a transient that is proved to lose no output and to be repaired\n"
               "  detected   each of its losses is excused in time; or it raises an alarm or a notice\n"
               "             whenever it shows, or under --vectors\n"
               "  latent     all the rest; LFM is a range if some runs report such faults\n"
               "The exit status is 0 when every fault has its class, and 3 if some are unknown.\n\n"
               "  ftx campaign core.v --reset rst_n=0 --alarm error --within 2 --html core.html\n"
               "  ftx campaign --tmr core.blif --model stuck0,stuck1,seu --csv faults.csv --cert core.cert\n",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = {scheme_options, campaign_option_table, contract_option_table, report_options, shard_options,
                run_options, limit_options, input_options},
    .run = run,
};
