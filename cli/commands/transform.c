/* The options of `ftx transform`. */
#include "api/options/circuit_result.h"
#include "base/file.h"
#include "certs/verifier.h"
#include "checker/transform_certificate.h"
#include "transforms/keep_cells.h"

#include <string.h>

static const option own_options[] = {
    {"--name", "NAME", "the name of the hardened circuit (default: the source's)", 0},
    {"--cert", "FILE", "write a certificate that the result masks faults, by the theorem for all circuits",
     WRITES_FILE},
    {0},
};

static const option tmr_only_options[] = {
    {"--shared-inputs", NULL, "TMR: one port for each input, feeding all three copies", 0},
    {"--vote-outputs", NULL, "TMR: one port for each output, behind a voter", 0},
    {"--error-output", NULL, "TMR: add tmr_error[2:0], which tells the copy that disagrees", 0},
    {"--keep-cells", NULL, "TMR of a mapped netlist: copy each cell as it is, and vote in the target's own cells", 0},
    {"--except", "GLOB", "TMR: leave the cells that match single", REPEATS},
    {0},
};

static tmr_options read_tmr_options(const arguments *args, scheme chosen) {
    string_vec given = args_given(args, tmr_only_options);
    if (given.count && chosen != SCHEME_TMR) fail_at(args->pool, NOWHERE, "%s needs --tmr", given.at[0]);
    if (given.count && args_has(args, "--cert"))
        fail_at(args->pool, NOWHERE, "no theorem covers %s: certify the result with 'ftx check --cert'", given.at[0]);
    return (tmr_options){args_has(args, "--shared-inputs"), args_has(args, "--vote-outputs"),
                         args_has(args, "--error-output"), args_values(args, "--except")};
}

static text print_cells(pool *p, const mapped_netlist *m, const format *f) {
    text printed = {.pool = p};
    (f == format_named("json") ? mapped_write_json : mapped_write_verilog)(&printed, m);
    return printed;
}

static report run_keeping_cells(pool *p, const arguments *args, const tmr_options *options, circuit_target target) {
    if (options->error_output) fail_at(p, NOWHERE, "--error-output and --keep-cells cannot be combined");
    if (target.format != format_named("json") && target.format->write != format_named("v")->write)
        fail_at(p, NOWHERE, "--keep-cells writes JSON or Verilog, not %s: give -o FILE.json or -o FILE.v",
                target.format->name);
    mapped_reader reader = mapped_reader_new(p);
    circuit_files file = args_circuit_file(args);
    file.options.observer = &reader.observer;
    netlist *source = circuits_read(p, &file).source;
    if (!reader.result)
        fail_at(p, (place){.file = file.source}, "--keep-cells takes a mapped netlist in JSON, Verilog or EDIF");
    if (args_has(args, "--name")) source->name = args_value(args, "--name");
    kept_cells made = harden_cells(p, reader.result, source, options);
    if (made.unrepaired)
        warn_at(p, NOWHERE,
                "an upset in %zu macro%s or flip-flop%s is outvoted, but may never be repaired; check the "
                "result with --max-faults 1",
                made.unrepaired, plural(made.unrepaired), plural(made.unrepaired));
    text printed = print_cells(p, made.netlist, target.format);
    report r = report_new(p, EXIT_YES);
    report_set(&r, "{ss sI sI sI sI sI}", "scheme", schemes[SCHEME_TMR].name, "source_instances",
               (json_int_t)reader.result->cells.count, "instances", (json_int_t)made.netlist->cells.count, "single",
               (json_int_t)made.single, "voters", (json_int_t)made.voters, "unrepaired", (json_int_t)made.unrepaired);
    if (deliver_text(&r, args, target, &printed))
        put_line(&r.text, "wrote %s: %zu instance%s from the source's %zu, with %zu voter%s", target.path,
                 made.netlist->cells.count, plural(made.netlist->cells.count), reader.result->cells.count, made.voters,
                 plural(made.voters));
    return r;
}

static report run(pool *p, const arguments *args) {
    scheme chosen = args_scheme(args);
    if (!chosen) fail_at(p, NOWHERE, "choose a scheme: --tmr, --ttr or --dtr");
    tmr_options options = read_tmr_options(args, chosen);
    circuit_target target = args_circuit_target(args);
    if (args_has(args, "--keep-cells")) return run_keeping_cells(p, args, &options, target);
    const char *certificate = args_output(args, "--cert");
    if (certificate) verifier_find(p);
    circuit_forms source = args_read_forms(args, target.format);

    if (args_has(args, "--name")) source.netlist->name = args_value(args, "--name");
    hardened_circuit made = harden_circuit(p, source.netlist, source.term, chosen, &options);
    if (made.made_synchronous && target.format->detail >= SAYS_SET_AND_CLEAR)
        warn_at(p, NOWHERE, "the copies of %zu register%s are reset with the clock, not asynchronously: %s",
                made.made_synchronous, plural(made.made_synchronous),
                chosen == SCHEME_TMR ? "the pin loads a value that logic makes"
                                     : "time redundancy keeps only a pin that one active-high reset drives");
    circuit_forms hardened = {made.netlist, made.term};
    text printed = forms_print(p, hardened, target.format);
    report r = report_new(p, EXIT_YES);
    report_set(&r, "{ss}", "scheme", schemes[chosen].name);
    contract proved = {0};
    if (certificate) {
        transformation t = {chosen,        source.netlist, hardened.netlist,
                            target.format, &printed,       args_circuit_files(args, 0)};
        /* A format that has no resets gets the circuit as one leaves it. */
        bool keeps_resets = source.netlist->resets.count || !t.files.options.resets.count;
        bool can_read_both = file_is_plain(t.files.source) && strcmp(target.path, "-") != 0 &&
                             format_of_path(target.path) == target.format;
        t.files.hardened = keeps_resets && can_read_both ? target.path : NULL;
        proved = transform_certify(p, certificate, &t);
        report_set(&r, "{s{so sb si sb}}", "certificate", "file", json_text(certificate), "validated", true, "k",
                   (int)proved.faults.k, "strike_inputs", proved.strike_inputs);
    }
    deliver_circuit(&r, args, target, hardened.netlist, &printed);
    if (certificate && r.text.count)
        put_line(&r.text, "wrote %s: masks SET(1,%u)%s; validated by ftx-verifier", certificate, proved.faults.k,
                 proved.strike_inputs ? ", on the inputs too" : "");
    return r;
}

const command command_transform = {
    .name = "transform",
    .operands = "IN",
    .summary = "harden a circuit with --tmr, --ttr or --dtr",
    .details = "Write Verilog for synthesis: it keeps the redundant parts in modules that are not merged.\n"
               "'ftx stats --compare' shows what each scheme costs.\n\n"
               "examples:\n"
               "  ftx transform --dtr counter.lddl\n"
               "  ftx transform --ttr cpu.blif -o cpu_ttr.blif --cert cpu_ttr.cert\n"
               "  ftx transform --tmr --shared-inputs --vote-outputs --reset rst_n=0 spi.v -o spi_tmr.v\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {scheme_options, output_options, own_options, tmr_only_options, input_options, limit_options},
    .run = run,
};
