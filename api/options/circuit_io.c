/* The options that say how circuits are read and written. */
#include "api/options/circuit_io.h"

#include <string.h>

#include "formats/file_list.h"

const option input_options[] = {
    {"--from", "FORMAT", "the format of the input, if its extension does not tell", NAMES_FORMAT},
    {"--top", "NAME", "the top model or module", 0},
    {"--hardened-top", "NAME", "the top of the hardened circuit, if its file leaves a doubt", 0},
    {"--with", "FILE", "another Verilog or VHDL file of the design", REPEATS | READS_FILE},
    {"-f", "LIST", "a file that lists such files, include folders and macros", REPEATS | READS_FILE},
    {"--work", "LIBRARY", "the library of the VHDL files that follow, and of the main file", REPEATS},
    {"--vhdl", "YEAR", "the VHDL standard: 1987, 1993, 2002 or 2008 (default: 2008, or else 1993)", 0},
    {"-I", "FOLDER", "where to look for `include files", REPEATS},
    {"-D", "NAME[=VALUE]", "define a Verilog macro", REPEATS},
    {"--param", "NAME=VALUE", "set a parameter or generic of the top module", REPEATS},
    {"--liberty", "FILE", "a Liberty library with the netlist's cells", REPEATS | READS_FILE},
    {"--cells", "FILE", "Verilog models of the netlist's cells", REPEATS | READS_FILE},
    {"--black-box", "GLOB", "cut out the modules or instances whose names match", REPEATS},
    {"--reset", "PORT=LEVEL", "a reset, which is asserted at power-up and may come again at any time", REPEATS},
    {"--reset-once", NULL, "the resets stay inactive after power-up", 0},
    {"--start-zero", NULL, "a cell that has no initial value, and that no reset sets, starts at 0", 0},
    {"--exact", NULL, "give no verdict that rests on a value or behaviour that ftx had to choose", 0},
    {"--tie", "PORT=VALUE", "hold an input at one value", REPEATS},
    {0},
};

const option output_options[] = {
    {"-o", "OUT", "the file to write (default: standard output)", WRITES_FILE},
    {"--to", "FORMAT", "the format of the output, if its extension does not tell (default: lddl)", NAMES_FORMAT},
    {0},
};

static const format *given_format(const arguments *args, const char *name, bool written) {
    const char *value = args_value(args, name);
    const format *f = value ? format_named(value) : NULL;
    if (value && !f)
        fail_at(args->pool, NOWHERE, "%s takes %s, not '%s'", name, format_list(args->pool, written), value);
    return f;
}

/* In the order in which they are given. */
static void add_sources(const arguments *args, read_options *options) {
    vec_each (given, &args->given) {
        const char *name = given->option->name;
        if (strcmp(name, "--with") == 0) sources_add_file(args->pool, options, given->value);
        if (strcmp(name, "-f") == 0) sources_add_list(args->pool, options, given->value, NULL);
        if (strcmp(name, "--work") == 0) sources_set_library(args->pool, options, given->value, NOWHERE);
    }
}

circuit_files args_circuit_files(const arguments *args, size_t first) {
    pool *p = args->pool;
    read_options options = {.top = args_value(args, "--top"),
                            .vhdl_standard = args_value(args, "--vhdl"),
                            .include_folders = args_values(args, "-I"),
                            .defines = args_values(args, "-D"),
                            .parameters = settings_parse(p, "--param", args_values(args, "--param")),
                            .liberty_files = args_values(args, "--liberty"),
                            .cell_files = args_values(args, "--cells"),
                            .resets = settings_parse(p, "--reset", args_values(args, "--reset")),
                            .ties = settings_parse(p, "--tie", args_values(args, "--tie")),
                            .replicas = args_value(args, "--replicas"),
                            .reset_once = args_has(args, "--reset-once"),
                            .start_zero = args_has(args, "--start-zero"),
                            .exact = args_has(args, "--exact"),
                            .strike_inputs = args_has(args, "--strike-inputs") || args_has(args, "--strike-resets")};
    string_vec black_boxes = args_values(args, "--black-box");
    vec_each (glob, &black_boxes) vec_push(p, &options.black_boxes, (setting){.name = *glob});
    vec_each (given, &args->given)
        if (given->option->traits & WRITES_FILE) vec_push(p, &options.outputs, given->value);
    add_sources(args, &options);
    return (circuit_files){first < args->operands.count ? args->operands.at[first] : NULL,
                           first + 1 < args->operands.count ? args->operands.at[first + 1] : NULL,
                           given_format(args, "--from", false), args_value(args, "--hardened-top"), options};
}

circuit_files args_circuit_file(const arguments *args) {
    circuit_files files = args_circuit_files(args, 0);
    files.hardened = NULL;
    return files;
}

circuit_files args_started_circuit_file(const arguments *args) {
    circuit_files file = args_circuit_file(args);
    file.options.needs_start_values = true;
    return file;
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
