#include "cli/circuit_io.h"

#include <string.h>

#include "netlist/resets.h"

const option input_options[] = {
    {"--from", "FORMAT", "the format of the input, if its extension does not tell", false},
    {"--top", "NAME", "the top model or module", false},
    {"--hardened-top", "NAME", "the top of the hardened circuit, if its file leaves a doubt", false},
    {"--with", "FILE", "another Verilog file of the design", true},
    {"-I", "FOLDER", "where to look for `include files", true},
    {"-D", "NAME[=VALUE]", "define a Verilog macro", true},
    {"--param", "NAME=VALUE", "set a parameter of the top module", true},
    {"--liberty", "FILE", "a Liberty library with the netlist's cells", true},
    {"--cells", "FILE", "Verilog models of the netlist's cells", true},
    {"--reset", "PORT=LEVEL", "a reset, which is asserted at power-up and may come again at any time", true},
    {"--reset-once", NULL, "the resets stay inactive after power-up", false},
    {"--start-zero", NULL, "a cell that has no initial value, and that no reset sets, starts at 0", false},
    {"--exact", NULL, "give no verdict that rests on a value or behaviour that ftx had to choose", false},
    {"--tie", "PORT=VALUE", "hold an input at one value", true},
    {0},
};

const option output_options[] = {
    {"-o", "OUT", "the file to write (default: standard output)", false},
    {"--to", "FORMAT", "the format of the output, if its extension does not tell (default: lddl)", false},
    {0},
};

static const format *given_format(const arguments *args, const char *name, bool written) {
    const char *value = args_value(args, name);
    const format *f = value ? format_named(value) : NULL;
    if (value && !f)
        fail_at(args->pool, NOWHERE, "%s takes %s, not '%s'", name, format_list(args->pool, written), value);
    return f;
}

/* The files that the command's own options name. */
static string_vec other_files(const arguments *args) {
    string_vec paths = {0};
    vec_each (given, &args->given) {
        const char *kind = given->option->value;
        bool is_input = false;
        for (const option *o = input_options; o->name; o++) is_input |= o == given->option;
        if (!is_input && kind && (strstr(kind, "FILE") || strstr(kind, "OUT")))
            vec_push(args->pool, &paths, given->value);
    }
    return paths;
}

static read_options given_read_options(const arguments *args) {
    pool *p = args->pool;
    return (read_options){.top = args_value(args, "--top"),
                          .verilog_files = args_values(args, "--with"),
                          .include_folders = args_values(args, "-I"),
                          .defines = args_values(args, "-D"),
                          .parameters = settings_parse(p, "--param", args_values(args, "--param")),
                          .liberty_files = args_values(args, "--liberty"),
                          .cell_files = args_values(args, "--cells"),
                          .outputs = other_files(args),
                          .resets = settings_parse(p, "--reset", args_values(args, "--reset")),
                          .ties = settings_parse(p, "--tie", args_values(args, "--tie")),
                          .replicas = args_value(args, "--replicas"),
                          .reset_once = args_has(args, "--reset-once"),
                          .start_zero = args_has(args, "--start-zero"),
                          .exact = args_has(args, "--exact"),
                          .strike_inputs = args_has(args, "--strike-inputs")};
}

/* `other` is the second circuit's path, or NULL. If only that needs --from, this one goes by its extension. */
static netlist *read_with(const arguments *args, const char *path, const char *other, const read_options *options) {
    const format *f = given_format(args, "--from", false);
    if (other && !format_of_path(other) && format_of_path(path)) f = NULL;
    if (!f && strcmp(path, "-") == 0) f = format_named("lddl");
    return circuit_read(args->pool, f, path, options);
}

static netlist *read_one(const arguments *args, const char *path, read_options wishes) {
    if (args_has(args, "--hardened-top"))
        fail_at(args->pool, NOWHERE, "--hardened-top needs a hardened circuit's file");
    read_options options = given_read_options(args);
    options.whole = wishes.whole;
    options.needs_start_values = wishes.needs_start_values;
    return read_with(args, path, NULL, &options);
}

netlist *args_read_circuit(const arguments *args, const char *path) { return read_one(args, path, (read_options){0}); }

netlist *args_read_whole_circuit(const arguments *args, const char *path) {
    return read_one(args, path, (read_options){.whole = true});
}

netlist *args_read_started_circuit(const arguments *args, const char *path) {
    return read_one(args, path, (read_options){.needs_start_values = true});
}

netlist *args_after_reset(const arguments *args, const netlist *n, bool whole) {
    return n ? netlist_after_reset(args->pool, n, (hold_options){args_has(args, "--strike-inputs"), whole}) : NULL;
}

circuit_pair args_read_pair(const arguments *args, const char *source, const char *hardened) {
    if (!hardened) return (circuit_pair){args_read_circuit(args, source), NULL};
    const char *hardened_top = args_value(args, "--hardened-top");
    read_options options = given_read_options(args);
    options.one_of_two = true;
    options.top_use = hardened_top ? TOP_REQUIRED : TOP_IF_PRESENT;
    netlist *first = read_with(args, source, hardened, &options);
    options.source = first;
    options.top_use =
        !hardened_top && options.top && strcmp(options.top, first->name) == 0 ? TOP_IF_IN_DOUBT : TOP_REQUIRED;
    if (hardened_top) options.top = hardened_top;
    return (circuit_pair){first, read_with(args, hardened, source, &options)};
}

circuit_target args_circuit_target(const arguments *args) {
    pool *p = args->pool;
    circuit_target target = {args_output(args, "-o"), given_format(args, "--to", true)};
    if (!target.path) target.path = "-";
    if (!target.format)
        target.format = strcmp(target.path, "-") == 0 ? format_named("lddl") : format_of_path(target.path);
    if (!target.format || !target.format->write)
        fail_at(p, (place){.file = target.path}, "the name does not tell a format that ftx writes; give --to with %s",
                format_list(p, true));
    return target;
}
