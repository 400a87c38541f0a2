#include <string.h>

#include "certs/transform_evidence.h"
#include "certs/verifier.h"
#include "cli/circuit_result.h"
#include "lddl/lddl.h"
#include "transforms/transforms.h"

static const option own_options[] = {
    {"--name", "NAME", "the name of the hardened circuit (default: the source's)", false},
    {"--cert", "FILE", "write a certificate that the result masks faults, by the theorem for all circuits", false},
    {0},
};

static const option tmr_only_options[] = {
    {"--shared-inputs", NULL, "TMR: one port for each input, feeding all three copies", false},
    {"--vote-outputs", NULL, "TMR: one port for each output, behind a voter", false},
    {"--error-output", NULL, "TMR: add tmr_error[2:0], which tells the copy that disagrees", false},
    {"--except", "GLOB", "TMR: leave the cells that match single", true},
    {0},
};

static tmr_options read_tmr_options(const arguments *args, scheme chosen) {
    for (const option *o = tmr_only_options; o->name; o++) {
        if (!args_has(args, o->name)) continue;
        if (chosen != SCHEME_TMR) fail_at(args->pool, NOWHERE, "%s needs --tmr", o->name);
        if (args_has(args, "--cert"))
            fail_at(args->pool, NOWHERE, "no theorem covers %s: certify the result with 'ftx check --cert'", o->name);
    }
    return (tmr_options){args_has(args, "--shared-inputs"), args_has(args, "--vote-outputs"),
                         args_has(args, "--error-output"), args_values(args, "--except")};
}

static json_t *facts_of(scheme chosen, const char *certificate, const contract *proved) {
    json_t *facts = json_pack("{ss}", "scheme", schemes[chosen].name);
    if (certificate)
        json_object_set_new(facts, "certificate",
                            json_pack("{so sb si sb}", "file", json_text(certificate), "validated", true, "k",
                                      (int)proved->faults.k, "strike_inputs", proved->strike_inputs));
    return facts;
}

static void announce_certificate(const arguments *args, circuit_target target, const char *path,
                                 const contract *proved) {
    if (args_has(args, "--json") || strcmp(target.path, "-") == 0 ||
        strncmp(target.path, "/dev/", strlen("/dev/")) == 0)
        return;
    text line = {.pool = args->pool};
    text_put(&line, "wrote ");
    text_printable(&line, path);
    text_printf(&line, ": masks SET(1,%u)%s; validated by ftx-verifier\n", proved->faults.k,
                proved->strike_inputs ? ", on the inputs too" : "");
    print_text(&line);
}

static int run(pool *p, const arguments *args) {
    scheme chosen = args_scheme(args);
    if (!chosen) fail_at(p, NOWHERE, "choose a scheme: --tmr, --ttr or --dtr");
    tmr_options options = read_tmr_options(args, chosen);
    circuit_target target = args_circuit_target(args);
    const char *certificate = args_output(args, "--cert");
    if (certificate) verifier_find(p);
    circuit_forms source = args_read_forms(args, args->operands.at[0]), hardened;
    if (args_has(args, "--name")) source.netlist->name = args_value(args, "--name");
    hardened.term = harden_term(p, source.netlist, source.term, chosen, &options);
    hardened.netlist = lddl_flatten(p, hardened.term);
    text printed = forms_print(p, hardened, target.format);
    contract proved = {0};
    if (certificate)
        proved = transform_certify(
            p, certificate, &(transformation){chosen, source.netlist, hardened.netlist, target.format, &printed});
    deliver_circuit(args, target, hardened.netlist, &printed, facts_of(chosen, certificate, &proved));
    if (certificate) announce_certificate(args, target, certificate, &proved);
    return EXIT_YES;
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
