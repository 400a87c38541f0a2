/* libftx's circuits: reading, hardening and writing them. */
#include "api/call.h"
#include "base/file.h"
#include "formats/formats.h"
#include "transforms/transforms.h"

typedef struct request {
    const netlist *(*make)(pool *p, const struct request *r);
    const char *path, *format_name, *bytes;
    size_t size;
    const ftx_read_options *options;
    const ftx_circuit *given;
    ftx_scheme scheme;
} request;

static const format *chosen_format(pool *p, const char *name) {
    const format *f = name ? format_named(name) : NULL;
    if (name && !f) fail_at(p, NOWHERE, "there is no format '%s'", name);
    return f;
}

static void make_and_keep(pool *p, void *argument) {
    const request *r = argument;
    pool *scratch = pool_new(p);
    ((ftx_circuit *)api_object_of(p))->netlist = netlist_clone(p, r->make(scratch, r));
    pool_free(scratch);
}

static ftx_status make_circuit(request r, ftx_circuit **out, ftx_diag *diag) {
    ftx_status status;
    *out = api_make(sizeof **out, make_and_keep, &r, &status, diag);
    return status;
}

void ftx_circuit_free(ftx_circuit *circuit) { api_free(circuit); }

static const netlist *by_reading(pool *p, const request *r) {
    api_require(p, r->path, "the path");
    read_options options = {.top = r->options->top,
                            .resets = settings_parse(p, "a reset", api_strings(p, r->options->resets)),
                            .ties = settings_parse(p, "a tie", api_strings(p, r->options->ties)),
                            .liberty_files = api_strings(p, r->options->liberty_files),
                            .cell_files = api_strings(p, r->options->cell_files)};
    return circuit_read(p, chosen_format(p, r->options->format), r->path, &options);
}

ftx_status ftx_read(const char *path, const ftx_read_options *options, ftx_circuit **out, ftx_diag *diag) {
    static const ftx_read_options defaults;
    return make_circuit((request){by_reading, path, .options = options ? options : &defaults}, out, diag);
}

static const netlist *by_parsing(pool *p, const request *r) {
    api_require(p, r->format_name, "the format");
    api_require(p, r->bytes, "the text");
    return circuit_parse(p, chosen_format(p, r->format_name), "text", r->bytes, r->size);
}

ftx_status ftx_parse(const char *format_name, const char *bytes, size_t size, ftx_circuit **out, ftx_diag *diag) {
    return make_circuit((request){by_parsing, .format_name = format_name, .bytes = bytes, .size = size}, out, diag);
}

static const netlist *by_hardening(pool *p, const request *r) {
    api_require(p, r->given, "the source");
    return harden_netlist(p, netlist_clone(p, r->given->netlist), api_scheme(p, r->scheme));
}

ftx_status ftx_harden(const ftx_circuit *source, ftx_scheme chosen, ftx_circuit **out, ftx_diag *diag) {
    return make_circuit((request){by_hardening, .given = source, .scheme = chosen}, out, diag);
}

static void write_circuit(pool *p, void *argument) {
    const request *r = argument;
    api_require(p, r->given, "the circuit");
    api_require(p, r->path, "the path");
    const format *f = r->format_name ? chosen_format(p, r->format_name) : format_of_path(r->path);
    if (!f) fail_at(p, (place){.file = r->path}, "the name does not tell the format: %s", format_list(p, true));
    text printed = circuit_print(p, f, netlist_clone(p, r->given->netlist));
    file_write(p, r->path, text_string(&printed), printed.count);
}

ftx_status ftx_write(const ftx_circuit *circuit, const char *path, const char *format_name, ftx_diag *diag) {
    return api_call(write_circuit, &(request){.given = circuit, .path = path, .format_name = format_name}, diag);
}

const char *ftx_circuit_assumption(const ftx_circuit *circuit, size_t number) {
    return number < circuit->netlist->assumptions.count ? circuit->netlist->assumptions.at[number] : NULL;
}
