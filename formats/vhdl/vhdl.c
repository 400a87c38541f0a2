/* Reads VHDL. GHDL synthesises it to word-level gates, and those are written as Verilog for the Verilog reader, so that
 * both languages have the same sites, memories, pads and library cells. */
#include "formats/vhdl/vhdl.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "formats/vhdl/latches.h"
#include "formats/vhdl/translator.h"
#include "formats/yosys/design.h"
#include "formats/yosys/yosys.h"

enum { WARNINGS_SHOWN = 10 };

static bool is_read(const vhdl_design *d, const char *path, const char *library) {
    vec_each (source, &d->sources) {
        bool is_same_library = !library || (source->library && strcasecmp(source->library, library) == 0);
        if (is_same_library && file_same_place(d->pool, source->path, path)) return true;
    }
    return false;
}

static void add_source(vhdl_design *d, const char *path, const char *library, const char *bytes, size_t size) {
    if (strpbrk(path, "\r\n")) fail_at(d->pool, (place){.file = path}, "the name of a VHDL file must be on one line");
    vhdl_add_source(d, path, library, size ? bytes : "", size);
}

/* The main file comes last, so that its units replace any others of their names. */
static vhdl_design *read_sources(pool *p, const circuit_file *file) {
    vhdl_design *d = vhdl_design_new(p);
    const char *library = NULL;
    vec_each (other, &file->options->vhdl_files) {
        if (file->bytes && file_same_place(p, other->path, file->name)) {
            library = other->library;
        } else if (!is_read(d, other->path, other->library)) {
            text content = file_read_text(p, other->path);
            add_source(d, other->path, other->library, content.at, content.count);
        }
    }
    if (file->bytes || !d->sources.count)
        add_source(d, file->name, library ? library : file->options->vhdl_library, file->bytes, file->size);
    vhdl_choose_libraries(d);
    return d;
}

static const vhdl_unit *find_top(const vhdl_design *d, const circuit_file *file) {
    read_options options = *file->options;
    const vhdl_unit *named = options.top ? vhdl_find_unit(d, UNIT_ENTITY, options.top) : NULL;
    if (named) options.top = named->name->word;
    VEC(top_candidate) candidates = {0};
    vec_each (unit, &d->units) {
        if (unit->kind != UNIT_ENTITY || vhdl_find_unit(d, UNIT_ENTITY, unit->name->word) != unit) continue;
        const char *name = unit->name->word;
        vec_push(d->pool, &candidates,
                 (top_candidate){.name = name,
                                 .is_root = !names_find(d->instantiated, name, strlen(name)),
                                 .in_main_file = file->bytes && unit->source + 1 == d->sources.count});
    }
    if (!candidates.count) fail_at(d->pool, (place){.file = file->name}, "the file holds no entity");
    size_t top =
        top_choose(d->pool, &(circuit_file){.name = file->name, .options = &options}, candidates.at, candidates.count);
    return vhdl_find_unit(d, UNIT_ENTITY, candidates.at[top].name);
}

static const char *standard_of(pool *p, const char *given) {
    static const char *const years[][3] = {
        {"1987", "87", "87"}, {"1993", "93", "93c"}, {"2002", "02", "02"}, {"2008", "08", "08"}};
    for (size_t i = 0; given && i < COUNT_OF(years); i++)
        if (strcmp(given, years[i][0]) == 0 || strcmp(given, years[i][1]) == 0) return years[i][2];
    if (given) fail_at(p, NOWHERE, "--vhdl takes 1987, 1993, 2002 or 2008, not '%s'", given);
    return NULL;
}

static const char *real_or_time(pool *p, const setting *given, bool is_time) {
    char *unit;
    double number = strtod(given->value, &unit);
    bool is_number = unit > given->value && isfinite(number);
    unit += strspn(unit, " ");
    if (!is_number || (is_time ? !is_one_of(unit, (const char *[]){"fs", "ps", "ns", "us", "ms", "sec", NULL}) : *unit))
        fail_at(p, NOWHERE, "--param %s=%s: the value is %s", given->name, given->value,
                is_time ? "a time, such as 10ns" : "a real number, such as 50.0e6");
    int mantissa = (int)strspn(given->value, "+-0123456789");
    return pool_printf(p, "%.*s%s%.*s %s", mantissa, given->value, given->value[mantissa] == '.' ? "" : ".0",
                       (int)(unit - given->value) - mantissa, given->value + mantissa, unit);
}

/* GHDL sets no generic of these types, so the value becomes the default, and the old one that of a spare generic. */
static bool set_as_default(vhdl_design *d, const vhdl_unit *top, const vhdl_token *name, const setting *given) {
    bool is_alone = !vhdl_is(name - 1, ",") && vhdl_is(name + 1, ":");
    const vhdl_token *type = name + 2 + vhdl_is(name + 2, "in");
    if (!is_alone || !vhdl_is_among(type, " real time ") || vhdl_is(type + 1, "range")) return false;
    const char *value = real_or_time(d->pool, given, vhdl_is(type, "time"));
    const char *spare = pool_printf(d->pool, "; ftx_default_of_%s : %s", name->word, type->word);
    vec_push(d->pool, &d->sources.at[top->source].insertions,
             (vhdl_insertion){type + 1,
                              pool_printf(d->pool, " := %s%s", value, vhdl_is_among(type + 1, " ; ) ") ? "" : spare)});
    return true;
}

static string_vec generics_of(vhdl_design *d, const vhdl_unit *top, const read_options *options) {
    pool *p = d->pool;
    string_vec generics = {0};
    vec_each (given, &options->parameters) {
        const vhdl_interface *own = vhdl_find_interface(top, given->name);
        if (!own || !own->is_generic) continue;
        size_t length = strlen(given->value), quotes = length > 2 && glob_matches("\"*\"", given->value);
        given->used = true;
        if (set_as_default(d, top, own->name, given)) continue;
        vec_push(p, &generics,
                 pool_printf(p, "%s=%.*s", own->name->word, (int)(length - 2 * quotes), given->value + quotes));
    }
    return generics;
}

static bool is_used(const vhdl_design *d, const ghdl_netlist *gates, size_t source) {
    vec_each (unit, &d->units) {
        if (unit->source != source) continue;
        if (unit->kind == UNIT_PACKAGE || unit->kind == UNIT_OTHER) return true;
        size_t length = strlen(unit->name->word);
        vec_each (m, &gates->modules)
            if (strncasecmp(m->name + 1, unit->name->word, length) == 0 && strchr("_", m->name[1 + length]))
                return true;
    }
    return false;
}

/* A general one is listed once, with its first place. */
static void report_doubts(pool *p, const vhdl_doubts *doubts, netlist *n) {
    name_table *said = names_new(p);
    vec_each (own, doubts) {
        size_t number = names_count(said);
        const char *key = own->is_general
                              ? own->phrase
                              : pool_printf(p, "%s (%s:%zu)", own->phrase, own->where.file, own->where.line);
        if (names_add(said, key) != number) continue;
        netlist_make_up(n, pool_printf(n->pool, "%s (%s:%zu)", own->phrase, own->where.file, own->where.line));
        if (number <= WARNINGS_SHOWN)
            warn_at(p, own->where, "simulation and synthesis may differ; assuming that %s", own->phrase);
    }
}

netlist *vhdl_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    const char *standard = standard_of(p, file->options->vhdl_standard);
    vhdl_design *d = read_sources(scratch, file);
    const vhdl_unit *top = find_top(d, file);
    vhdl_doubts doubts = vhdl_bind_architectures(d, top);
    ghdl_result result;
    const ghdl_netlist *gates =
        synthesise_with_latches(d, &(ghdl_request){top, standard, generics_of(d, top, file->options)}, &result);
    const declarations *declared = declarations_parse(scratch, result.declarations.at, result.declarations.count);
    if (!declared->top)
        vec_push(scratch, &doubts,
                 (vhdl_doubt){vhdl_place(&d->sources.at[top->source], top->name),
                              "vectors are numbered down to 0, since GHDL's simulator cannot elaborate the design",
                              true});
    for (size_t i = 0; i < d->sources.count; i++) {
        if (!is_used(d, gates, i)) continue;
        vhdl_examine(d, i);
        vec_each (own, &d->sources.at[i].doubts) vec_push(scratch, &doubts, *own);
    }
    read_options options = *file->options;
    options.top = vhdl_spelling(scratch, top->name);
    options.top_use = TOP_REQUIRED;
    options.parameters = (setting_vec){0};
    options.as_version_1 = false;
    text verilog = vhdl_translate(d, gates, declared, options.top, &doubts);
    netlist *n = verilog_read(p, &(circuit_file){file->name, verilog.at, verilog.count, &options, file->notes});
    report_doubts(scratch, &doubts, n);
    pool_free(scratch);
    return n;
}
