/* The options of `ftx transform`. */
#include "api/options/circuit_result.h"
#include "api/options/departures.h"
#include "api/options/ram_args.h"
#include "api/options/tmr_args.h"
#include "base/file.h"
#include "certs/verifier.h"
#include "checker/transform_certificate.h"
#include "formats/macros/written.h"
#include "formats/verilog/constraints.h"
#include "formats/verilog/verilog.h"
#include "report/results.h"

#include <string.h>

static const option own_options[] = {
    {"--name", "NAME", "the name of the hardened circuit (default: the source's)", 0},
    {"--cert", "FILE", "write a certificate that the result masks faults, by the theorem for all circuits",
     WRITES_FILE},
    {"--wrap", NULL,
     "TTR, DTR: keep the source's ports, take inputs on `ready`, and vote and register outputs with `valid`", 0},
    {"--constraints", "FILE",
     "write constraints that keep the redundancy: .xdc (Vivado), .fdc (Synplify) or .tcl (Design Compiler); untested",
     WRITES_FILE},
    {0},
};

static bool asks_for_handshake(const arguments *args, scheme chosen) {
    if (!args_has(args, "--wrap")) return false;
    if (chosen == SCHEME_TMR)
        fail_at(args->pool, NOWHERE,
                "--wrap needs --ttr or --dtr; TMR keeps the source's ports with --shared-inputs --vote-outputs");
    if (args_has(args, "--cert"))
        fail_at(args->pool, NOWHERE, "no theorem covers --wrap, so it cannot be combined with --cert");
    return true;
}

/* NULL if no constraints are asked for. */
static const synthesis_tool *tool_to_constrain(const arguments *args, circuit_target target) {
    const char *path = args_output_file(args, "--constraints", "circuit");
    if (path && target.format->write != verilog_write)
        fail_at(args->pool, NOWHERE, "--constraints goes with Verilog that is to be synthesised: give -o FILE.v");
    return path ? constraints_tool_of(args->pool, path) : NULL;
}

static void deliver_constraints(report *r, const arguments *args, const synthesis_tool *tool, const netlist *n) {
    const char *path = args_value(args, "--constraints");
    text verilog = {.pool = args->pool}, constraints = {.pool = args->pool};
    string_vec modules = verilog_write_modules(&verilog, n, false);
    constraints_write(&constraints, tool, &modules);
    file_write(args->pool, path, constraints.at, constraints.count);
    report_set(r, "{so}", "constraints", json_text(path));
    if (r->text.count)
        put_line(&r->text, "wrote %s: constraints for %zu module%s; untested", path, modules.count,
                 plural(modules.count));
}

/* A second reading. The first had gates for the operators, since the choice of voters follows loops through them. */
static memory_source read_with_operators(const arguments *args, circuit_target target) {
    if (target.format->write != verilog_write)
        fail_at(
            args->pool, NOWHERE,
            "--keep-cells makes Verilog of what is no mapped netlist, not %s: give -o FILE.v, or synthesise it first",
            target.format->name);
    return args_read_memories(args, target.format, SCHEME_TMR);
}

static report run(pool *p, const arguments *args) {
    scheme chosen = args_scheme(args);
    if (!chosen) fail_at(p, NOWHERE, "choose a scheme: --tmr, --ttr or --dtr");
    tmr_options options = args_tmr_options(args, chosen);
    circuit_target target = args_circuit_target(args);
    options.handshake = asks_for_handshake(args, chosen);
    const synthesis_tool *tool = tool_to_constrain(args, target);
    source_cells kept = args_has(args, "--keep-cells") ? args_read_cells(args) : (source_cells){0};
    if (kept.mapped) return transform_mapped(args, kept, options, target);
    const char *certificate = args_output(args, "--cert");
    if (certificate) verifier_find(p);
    memory_source memories =
        kept.circuit ? read_with_operators(args, target) : args_read_memories(args, target.format, chosen);
    circuit_forms source = memories.forms;

    if (args_has(args, "--name")) source.netlist->name = args_value(args, "--name");
    voter_plan voters = args_choose_voters(args, kept.circuit ? kept.circuit : source.netlist, NULL, &options);
    if (kept.circuit) options.unvoted = unvoted_by_name(p, kept.circuit, voters.unvoted, source.netlist);
    hardened_circuit made = harden_circuit(p, source.netlist, source.term, chosen, &options);
    if (made.made_synchronous && target.format->detail >= SAYS_SET_AND_CLEAR)
        warn_at(p, NOWHERE, "the copies of %zu register%s are reset with the clock, not asynchronously: %s",
                made.made_synchronous, plural(made.made_synchronous),
                chosen == SCHEME_TMR ? "the pin loads a value that logic makes"
                                     : "time redundancy keeps only a pin that one active-high reset drives");
    warn_of_departures(p, source.netlist);
    circuit_forms hardened = {made.netlist, made.term};
    text printed = kept.circuit ? (text){.pool = p} : forms_print(p, hardened, target.format);
    if (kept.circuit) verilog_write_modules(&printed, macros_without_sites(p, made.netlist), true);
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
    report_memories(&r, args, &memories);
    report_voters(&r, &voters, memories.planned.plans.count > 0);
    if (options.handshake) report_handshake(&r, chosen, &made.unprotected);
    if (tool) deliver_constraints(&r, args, tool, made.netlist);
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
