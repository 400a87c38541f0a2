/* The options that vary TMR, and the run of --keep-cells, which never has the result as a flat circuit. */
#include "api/options/tmr_args.h"

#include <string.h>

#include "api/options/departures.h"
#include "api/options/ram_args.h"
#include "transforms/keep_cells.h"

const option tmr_only_options[] = {
    {"--shared-inputs", NULL, "TMR: one port for each input, feeding all three copies", 0},
    {"--vote-outputs", NULL, "TMR: one port for each output, behind a voter", 0},
    {"--triple-clock", NULL, "TMR: give each copy a port of its own for each clock", 0},
    {"--triple-reset", NULL, "TMR: give each copy a port of its own for each --reset", 0},
    {"--error-output", NULL, "TMR: add tmr_error[2:0], which tells the copy that disagrees", 0},
    {"--except", "GLOB", "TMR: leave the cells that match single", REPEATS},
    {"--keep-cells", NULL,
     "TMR: copy a mapped netlist's cells as they are; of RTL, keep the arithmetic, enables and memories", 0},
    {"--ram", "[GLOB=]MODE",
     "TMR: make of memories flops (default), triple (default with --keep-cells), scrub, ecc or single", REPEATS},
    {"--voters", "all|loops|least",
     "TMR: vote behind every flip-flop (default), on a cut of the feedback loops, or only where -k needs it", 0},
    {"-k", "K", "with --voters least: faults are at least K cycles apart (default: 2)", 0},
    {"--model", "set|flip|seu", "with --voters least: the faults to mask (default: set)", 0},
    {0},
};

static voter_policy policy_of(const arguments *args) {
    return (voter_policy)args_choice(args, "--voters", voter_policy_names, VOTER_POLICIES, VOTERS_ALL);
}

static fault_rules rules_of(const arguments *args) {
    return (fault_rules){.model = model_at(args_choice(args, "--model", MODEL_NAMES, MODEL_COUNT, 0)),
                         .k = (uint32_t)args_number(args, "-k", 1, MOST_CYCLES, schemes[SCHEME_TMR].default_k)};
}

tmr_options args_tmr_options(const arguments *args, scheme chosen) {
    pool *p = args->pool;
    string_vec given = args_given(args, tmr_only_options);
    if (given.count && chosen != SCHEME_TMR) fail_at(p, NOWHERE, "%s needs --tmr", given.at[0]);
    if (given.count && args_has(args, "--cert"))
        fail_at(p, NOWHERE, "no theorem covers %s: certify the result with 'ftx check --cert'", given.at[0]);
    if (policy_of(args) != VOTERS_LEAST && (args_has(args, "-k") || args_has(args, "--model")))
        fail_at(p, NOWHERE, "%s needs --voters least", args_has(args, "-k") ? "-k" : "--model");
    if (rules_of(args).k == 1 && rules_of(args).model != FAULT_SEU)
        fail_at(p, NOWHERE, "TMR needs a cycle to repair a glitch, so -k must be at least 2");
    return (tmr_options){.shared_inputs = args_has(args, "--shared-inputs"),
                         .vote_outputs = args_has(args, "--vote-outputs"),
                         .triple_clock = args_has(args, "--triple-clock"),
                         .triple_reset = args_has(args, "--triple-reset"),
                         .error_output = args_has(args, "--error-output"),
                         .except = args_values(args, "--except"),
                         .keeps_enables = policy_of(args) == VOTERS_LOOPS};
}

voter_plan args_choose_voters(const arguments *args, const netlist *source, const bool *fixed, tmr_options *options) {
    voter_plan wanted = {policy_of(args), rules_of(args), .triple_clock = options->triple_clock,
                         .triple_reset = options->triple_reset};
    voter_plan plan = voters_choose(args->pool, source, wanted, fixed);
    options->unvoted = plan.unvoted;
    return plan;
}

void report_voters(report *r, const voter_plan *plan, bool has_weaker_part) {
    if (plan->policy == VOTERS_ALL) return;
    size_t saved = plan->saved_by_structure + plan->saved_by_proof;
    const char *model = fault_kind_names[plan->rules.model];
    report_set(r, "{s{ss sI sI sI sI}}", "voting", "policy", voter_policy_names[plan->policy], "flip_flops",
               (json_int_t)plan->cells, "voted", (json_int_t)(plan->cells - saved), "saved_by_structure",
               (json_int_t)plan->saved_by_structure, "saved_by_proof", (json_int_t)plan->saved_by_proof);
    if (plan->policy == VOTERS_LEAST) report_set(r, "{si ss}", "k", (int)plan->rules.k, "model", model);
    if (!r->text.count) return;
    text_printf(&r->text, "voters: behind %zu of %zu flip-flop%s, which saves %zu", plan->cells - saved, plan->cells,
                plural(plan->cells), REPLICAS * saved);
    if (plan->policy == VOTERS_LEAST)
        text_printf(&r->text, " (%zu by structure, %zu by proof)", REPLICAS * plan->saved_by_structure,
                    REPLICAS * plan->saved_by_proof);
    if (has_weaker_part)
        text_char(&r->text, '\n');
    else if (plan->policy == VOTERS_LOOPS)
        put_line(&r->text, "; check with --max-faults 1");
    else
        put_line(&r->text, "; check with -k %u --model %s", plan->rules.k, model);
}

static text print_cells(pool *p, const mapped_netlist *m, const format *f) {
    text printed = {.pool = p};
    (f == format_named("json") ? mapped_write_json : mapped_write_verilog)(&printed, m);
    return printed;
}

static void see_cells(design_observer *observer, const design *d, const design_module *top, const circuit_file *file) {
    const mapped_reader *reader = (const mapped_reader *)observer;
    mapped_reader_new(reader->pool).observer.see(observer, d, top, file);
    if (reader->result) warn_of_attributes(reader->pool, d);
}

source_cells args_read_cells(const arguments *args) {
    pool *p = args->pool;
    mapped_reader reader = {{see_cells}, p, NULL};
    ram_choice arrays = ram_choice_parse(p, args_values(args, "--ram"), RAM_TRIPLE);
    circuit_files file = args_circuit_file(args);
    file.options.observer = &reader.observer;
    file.options.cuts_models = true;
    file.options.ram = &arrays;
    netlist *circuit = circuits_read(p, &file).source;
    return (source_cells){circuit, reader.result};
}

const bool *unvoted_by_name(pool *p, const netlist *chosen_for, const bool *unvoted, const netlist *n) {
    const node_id *by_name = netlist_nodes_by_name(p, n);
    bool *of_node = NEW_ARRAY(p, bool, n->nodes.count), *of_cell = NEW_ARRAY(p, bool, n->cells.count);
    for (size_t i = 0; unvoted && i < chosen_for->cells.count; i++) {
        const char *name = node_name(chosen_for, chosen_for->cells.at[i]);
        name_id known = names_find(n->names, name, strlen(name));
        if (known && by_name[known] != NO_NODE) of_node[by_name[known]] = unvoted[i];
    }
    for (size_t i = 0; i < n->cells.count; i++) of_cell[i] = of_node[n->cells.at[i]];
    return of_cell;
}

report transform_mapped(const arguments *args, source_cells given, tmr_options options, circuit_target target) {
    pool *p = args->pool;
    netlist *source = given.circuit;
    if (options.error_output) fail_at(p, NOWHERE, "--keep-cells cannot add --error-output to a mapped netlist");
    if (args_has(args, "--constraints"))
        fail_at(p, NOWHERE, "--constraints is for synthesis, and a mapped netlist must not be synthesised again");
    if (target.format != format_named("json") && target.format->write != format_named("v")->write)
        fail_at(p, NOWHERE, "--keep-cells writes JSON or Verilog, not %s: give -o FILE.json or -o FILE.v",
                target.format->name);
    if (args_has(args, "--name")) source->name = args_value(args, "--name");
    string_vec single_rams = args_single_ram_cells(args, given.mapped);
    vec_each (name, &single_rams) vec_push(p, &options.except, *name);
    voter_plan plan = args_choose_voters(args, source, cells_in_macros(p, given.mapped, source), &options);
    kept_cells made = harden_cells(p, given.mapped, source, &options);
    bool has_weaker_part = made.unrepaired && plan.policy != VOTERS_LOOPS;
    if (has_weaker_part)
        warn_at(p, NOWHERE,
                "an upset in %zu macro%s or flip-flop%s is outvoted, but may never be repaired; check the "
                "result with --max-faults 1",
                made.unrepaired, plural(made.unrepaired), plural(made.unrepaired));
    text printed = print_cells(p, made.netlist, target.format);
    report r = report_new(p, EXIT_YES);
    report_set(&r, "{ss sI sI sI sI sI}", "scheme", schemes[SCHEME_TMR].name, "source_instances",
               (json_int_t)given.mapped->cells.count, "instances", (json_int_t)made.netlist->cells.count, "single",
               (json_int_t)made.single, "voters", (json_int_t)made.voters, "unrepaired", (json_int_t)made.unrepaired);
    if (deliver_text(&r, args, target, &printed))
        put_line(&r.text, "wrote %s: %zu instance%s from the source's %zu, with %zu voter%s", target.path,
                 made.netlist->cells.count, plural(made.netlist->cells.count), given.mapped->cells.count, made.voters,
                 plural(made.voters));
    report_single_ram_cells(&r, single_rams);
    report_voters(&r, &plan, has_weaker_part);
    return r;
}
