#include "cli/circuit_io.h"

#include <string.h>

const option input_options[] = {
    {"--from", "FORMAT", "the format of the input, if its extension does not tell", false},
    {"--top", "NAME", "the top model or module", false},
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

netlist *args_read_circuit(const arguments *args, const char *path) {
    read_options options = {.top = args_value(args, "--top")};
    const format *f = given_format(args, "--from", false);
    if (!f && strcmp(path, "-") == 0) f = format_named("lddl");
    return circuit_read(args->pool, f, path, &options);
}

netlist *args_read_whole_circuit(const arguments *args, const char *path) { return args_read_circuit(args, path); }

circuit_pair args_read_pair(const arguments *args, const char *source, const char *hardened) {
    netlist *first = args_read_circuit(args, source);
    return (circuit_pair){first, hardened ? args_read_circuit(args, hardened) : NULL};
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
