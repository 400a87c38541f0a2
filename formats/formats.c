/* The table of circuit formats, and reading or writing a circuit in any of them. */
#include "formats/formats.h"

#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/scanner.h"
#include "formats/edif/edif.h"
#include "formats/file_list.h"
#include "formats/gate_lists.h"
#include "formats/macros/written.h"
#include "formats/normalise/normalise.h"
#include "formats/verilog/verilog.h"
#include "formats/vhdl/vhdl.h"
#include "formats/yosys/yosys.h"
#include "lddl/lddl.h"

static netlist *lddl_read(pool *p, const circuit_file *file) {
    return lddl_flatten(p, lddl_parse(p, file->name, file->bytes, file->size));
}

static void lddl_write(text *out, const netlist *n) { lddl_print(out, lddl_of_netlist(out->pool, n)); }

const format formats[] = {
    {"lddl", "typed circuit terms", lddl_read, lddl_write, false, SAYS_START_VALUES},
    {"bench", "ISCAS and ITC'99 gate lists", bench_read, bench_write, false, SAYS_START_VALUES},
    {"blif", "Berkeley Logic Interchange Format", blif_read, blif_write, false, SAYS_UNKNOWN_STARTS},
    {"aag", "AIGER, as text", aiger_read, aiger_write_text, false, SAYS_UNKNOWN_STARTS},
    {"aig", "AIGER, binary", aiger_read, aiger_write_binary, true, SAYS_UNKNOWN_STARTS},
    {"json", "Yosys's netlist format", yosys_json_read, yosys_json_write, false, SAYS_SET_AND_CLEAR},
    {"v", "Verilog", verilog_read, verilog_write, false, SAYS_EVERY_PIN},
    {"sv", "SystemVerilog", verilog_read, verilog_write, false, SAYS_EVERY_PIN},
    {"vhd", "VHDL", vhdl_read, NULL, false, SAYS_EVERY_PIN},
    {"vhdl", "VHDL", vhdl_read, NULL, false, SAYS_EVERY_PIN},
    {"f", "a list of Verilog or VHDL files", file_list_read, NULL, false, SAYS_EVERY_PIN},
    {"eblif", "BLIF with names, attributes and parameters", blif_read, NULL, false, SAYS_UNKNOWN_STARTS},
    {"edif", "EDIF 2 0 0 netlists", edif_read, NULL, false, SAYS_EVERY_PIN},
    {"edf", "EDIF, as Vivado names it", edif_read, NULL, false, SAYS_EVERY_PIN},
    {"edn", "EDIF, as Synplify names it", edif_read, NULL, false, SAYS_EVERY_PIN},
    {"dot", "Graphviz", NULL, dot_write, false, SAYS_EVERY_PIN},
    {0},
};

const format *format_named(const char *name) {
    for (const format *f = formats; f->name; f++)
        if (strcasecmp(f->name, name + (name[0] == '.')) == 0) return f;
    return NULL;
}

bool format_has_instances(const format *f) { return f->write == verilog_write || f->write == yosys_json_write; }

static const char *base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const format *format_of_path(const char *path) {
    const char *dot = strrchr(base_name(path), '.');
    return dot ? format_named(dot) : NULL;
}

const char *format_list(pool *p, bool written) {
    string_vec names = {0};
    for (const format *f = formats; f->name; f++)
        if (written ? f->write != NULL : f->read != NULL) vec_push(p, &names, f->name);
    return strings_joined(p, names, ", ", " or ");
}

static void refuse_nul(pool *p, const format *f, const circuit_file *file) {
    const char *nul = file->size ? memchr(file->bytes, 0, file->size) : NULL;
    if (!nul) return;
    scanner in = scan_start(file->name, file->bytes, file->size);
    while (in.at < nul) scan_byte(&in);
    fail_at(p, scan_place(&in), "a zero byte: this is not a text file in the format '%s'", f->name);
}

static netlist *parse(pool *p, const format *f, circuit_file file) {
    static const read_options defaults;
    if (!file.options) file.options = &defaults;
    if (!f->read) fail_at(p, (place){.file = file.name}, "the format '%s' can be written, but not read", f->name);
    bool may_have_mark = file.size && (unsigned char)file.bytes[0] >= 0xef;
    if (!f->binary && may_have_mark) {
        text copy = {.pool = p};
        text_bytes(&copy, file.bytes, file.size);
        copy = text_decode(copy, file.name);
        file.bytes = copy.at;
        file.size = copy.count;
    }
    if (!f->binary) refuse_nul(p, f, &file);
    file.notes = NEW(p, circuit_notes);
    file.notes->file = file.name;
    return circuit_normalise(p, f->read(p, &file), file.notes, file.options);
}

netlist *circuit_parse(pool *p, const format *f, const char *file_name, const char *bytes, size_t size) {
    return parse(p, f, (circuit_file){.name = file_name, .bytes = bytes, .size = size});
}

netlist *circuit_read(pool *p, const format *f, const char *path, const read_options *options) {
    if (!f) f = format_of_path(path);
    if (!f)
        fail_at(p, (place){.file = path}, "the name does not tell the format; give --from with %s",
                format_list(p, false));
    text content = file_read(p, path);
    netlist *n = parse(p, f, (circuit_file){path, content.at, content.count, options, NULL});
    pool_release(content.at);
    return n;
}

text circuit_print(pool *p, const format *f, const netlist *n) {
    if (!f->write) fail_at(p, NOWHERE, "the format '%s' can be read, but not written", f->name);
    require_clocks_said(p, f, n);
    if (macro_count(n) && format_has_instances(f))
        n = macros_without_sites(p, n);
    else if (macro_count(n))
        warn_at(p, NOWHERE, "the format '%s' has no black boxes, so their pins are written as ports", f->name);
    text out = {.pool = p};
    bool loses_nothing = !n->resets.count && !n->controls.count;
    f->write(&out, loses_nothing ? n : circuit_for_format(p, f, n));
    return out;
}
