/* Adds the cells of a mapped netlist to a draft: primitives at once, and the others once their models are known. */
#include "formats/yosys/placer.h"

#include <string.h>

#include "formats/cells/io_cells.h"
#include "formats/cells/packed_ice40.h"
#include "formats/cells/primitives.h"
#include "formats/draft/tristates.h"
#include "formats/macros/vendors.h"
#include "formats/yosys/cell_model.h"
#include "formats/yosys/library.h"
#include "formats/yosys/macro_placer.h"
#include "formats/yosys/shipped_models.h"

struct cell_placer {
    pool *pool;
    builder *builder;
    const read_options *options;
    name_table *types;
    VEC(primitive) primitives; /* by type */
    VEC(cell_instance) waiting;
    macro_placer macros;
};

cell_placer *cell_placer_new(pool *p, builder *b, const read_options *options) {
    b->names_as_read = options->whole;
    b->passes_glitches = options->is_struck && !options->as_version_1;
    b->is_struck = options->is_struck;
    cell_placer *placer = NEW(p, cell_placer);
    *placer = (cell_placer){.pool = p, .builder = b, .options = options, .types = names_new(p)};
    vec_push(p, &placer->primitives, (primitive){.kind = PRIMITIVE_NONE});
    placer->macros = (macro_placer){.pool = p, .builder = b, .options = options};
    return placer;
}

void cell_placer_declare(cell_placer *placer, const design *d) { placer->macros.stubs = d; }

bool cell_placer_cuts(const cell_placer *placer, const design_module *module, const char *instance_name) {
    return is_named_black_box(placer->options, module->title, instance_name);
}

static void postpone(cell_placer *placer, const cell_instance *cell) {
    cell_instance copy = *cell;
    copy.name = pool_printf(placer->pool, "%s", cell->name);
    copy.pins.at = pool_copy(placer->pool, cell->pins.at, cell->pins.count, sizeof *cell->pins.at);
    vec_push(placer->pool, &placer->waiting, copy);
}

/* Version 1 took a buffer or a constant for a wire, even if it was a cell. */
static void begin_cell(const cell_placer *placer, const cell_instance *cell) {
    if (!cell->incidental && !placer->options->as_version_1) builder_begin_instance(placer->builder);
}

static void place_primitive(const cell_placer *placer, const primitive *kind, const cell_instance *cell) {
    builder *b = placer->builder;
    if (cell_net(cell, "$1", 0))
        fail_at(placer->pool, cell->where, "connect the pins of the %s '%s' by name", cell->type, cell->name);
    b->here = cell->where;
    b->block = cell->block;
    net_id output = cell_net(cell, kind->output, 0);
    if (!output) output = builder_inner_net(b);
    bool is_multiplexer = strcmp(cell->type, "$_MUX_") == 0;
    if (is_multiplexer || kind->kind == PRIMITIVE_TRISTATE) output = builder_shared(b, output);
    if (is_multiplexer) builder_may_pass_z(b, output);
    if (cell->is_model)
        builder_hide(b, output);
    else if (cell->incidental && (kind->kind == PRIMITIVE_GATE || kind->kind == PRIMITIVE_TRISTATE))
        builder_name_incidental(b, output, cell->name);
    else
        builder_name(b, output, cell->name);
    cell_instance own = *cell;
    own.keeps_x = !placer->options->as_version_1;
    primitive_place(placer->pool, b, kind, &own, output);
}

/* False if the cell is none of those that ftx builds from primitives, whatever models are given. */
static bool place_reserved(cell_placer *placer, const cell_instance *cell) {
    if (strcmp(cell->type, "ICESTORM_RAM") == 0) {
        cell_instance ram = packed_ram_unpack(placer->pool, cell);
        cell_place(placer, &ram);
        return true;
    }
    bool is_logic = strcmp(cell->type, "ICESTORM_LC") == 0;
    if (!is_logic && !io_cell_is_reserved(cell)) return false;
    begin_cell(placer, cell);
    (is_logic ? packed_logic_place : io_cell_place)(placer->pool, placer->builder, cell);
    builder_end_instance(placer->builder);
    return true;
}

void cell_place(cell_placer *placer, const cell_instance *cell) {
    name_id type = names_add(placer->types, cell->type);
    if (type == placer->primitives.count) vec_push(placer->pool, &placer->primitives, primitive_of(cell->type));
    const primitive *kind = &placer->primitives.at[type];
    bool is_filler = kind->kind == PRIMITIVE_NONE && !cell->pins.count && !placer->options->as_version_1;
    if (kind->kind == PRIMITIVE_NONE && !is_filler) {
        if (placer->options->as_version_1 || !place_reserved(placer, cell)) postpone(placer, cell);
        return;
    }
    begin_cell(placer, cell);
    if (kind->kind != PRIMITIVE_IGNORED && !is_filler) place_primitive(placer, kind, cell);
    builder_end_instance(placer->builder);
    if (kind->kind == PRIMITIVE_KEYWORD) primitive_join_outputs(placer->builder, cell);
}

static _Noreturn void refuse_unknown(pool *p, const cell_instance *cell) {
    if (cell->type[0] == '$')
        fail_at(p, cell->where, "unknown cell '%s': Yosys must first map it to gates and flip-flops", cell->type);
    if (strncmp(cell->type, "ICESTORM_", strlen("ICESTORM_")) == 0)
        fail_at(p, cell->where,
                "unknown cell '%s': of nextpnr's packed cells, ftx reads only logic and block RAM; check the netlist "
                "before it is routed",
                cell->type);
    fail_at(p, cell->where,
            "unknown cell '%s'; supply a model with --cells FILE.v or --liberty FILE, or its source with --with FILE, "
            "where an empty module makes it a black box",
            cell->type);
}

static _Noreturn void refuse_part(pool *p, const design_module *model, const cell_instance *part) {
    if (part->type[0] == '$') refuse_unknown(p, part);
    fail_at(p, part->where, "unknown cell '%s' in the model of '%s'; add its model with --cells. " PRIMITIVES_ADVICE,
            part->type, model->title);
}

const char *cell_variant(text *buffer, const cell_instance *cell) {
    buffer->count = 0;
    text_printf(buffer, "%zu:%s", strlen(cell->type), cell->type);
    vec_each (parameter, &cell->parameters)
        text_printf(buffer, " %s=%d,%zu:%s", parameter->name, parameter->is_text, strlen(parameter->value),
                    parameter->value);
    return buffer->at;
}

/* For each cell, the empty module that declares it in the file, or else among Yosys's if it has no model. */
static const design_module **find_stubs(const cell_placer *placer, const cell_instance *cells, size_t count,
                                        const design_module *const *modules) {
    const design_module **stubs = NEW_ARRAY(placer->pool, const design_module *, count);
    bool *wanted = NEW_ARRAY(placer->pool, bool, count);
    for (size_t i = 0; i < count; i++) {
        stubs[i] = macro_stub(&placer->macros, &cells[i]);
        wanted[i] = !stubs[i] && !modules[i] && !io_cell_is_known(&cells[i]) && !placer->options->as_version_1;
    }
    shipped_black_boxes(placer->pool, cells, count, wanted, stubs);
    return stubs;
}

static void place_library_cells(cell_placer *placer) {
    pool *p = placer->pool;
    if (!placer->waiting.count) return;
    name_table *variants = names_new(p);
    text buffer = {.pool = p};
    VEC(cell_instance) examples = {0};
    vec_each (cell, &placer->waiting)
        if (names_add(variants, cell_variant(&buffer, cell)) > examples.count) vec_push(p, &examples, *cell);
    const design_module **modules = library_modules(p, placer->options, examples.at, examples.count);
    const design_module **stubs = find_stubs(placer, examples.at, examples.count, modules);
    cell_model **models = NEW_ARRAY(p, cell_model *, examples.count);
    for (size_t i = 0; i < examples.count; i++) {
        if (!modules[i] && io_cell_is_known(&examples.at[i])) continue;
        if (!modules[i] && !stubs[i]) refuse_unknown(p, &examples.at[i]);
        if (!modules[i]) continue;
        vec_each (inner, &modules[i]->cells)
            if (primitive_of(inner->cell.type).kind == PRIMITIVE_NONE) refuse_part(p, modules[i], &inner->cell);
        bool is_dsp = vendor_macro_of(examples.at[i].type) && !placer->options->as_version_1;
        if (!is_dsp) models[i] = cell_model_new(p, modules[i], NULL, NULL);
    }
    vec_each (cell, &placer->waiting) {
        size_t number = names_add(variants, cell_variant(&buffer, cell)) - 1;
        const design_module *module = modules[number];
        bool is_described = module || stubs[number];
        bool is_boxed = is_described && is_named_black_box(placer->options, cell->type, cell->name);
        if (is_boxed || (!module && is_described && !io_cell_is_known(cell))) {
            macro_place_black_box(&placer->macros, cell, module ? module : stubs[number]);
            continue;
        }
        begin_cell(placer, cell);
        if (module)
            cell_model_place(models[number] ? models[number] : cell_model_new(p, module, placer->builder, cell),
                             placer->builder, cell);
        else
            io_cell_place(p, placer->builder, cell);
        builder_end_instance(placer->builder);
    }
}

void cell_placer_finish(cell_placer *placer) {
    size_t left = 0;
    vec_each (cell, &placer->waiting)
        if (!macro_place(&placer->macros, cell)) placer->waiting.at[left++] = *cell;
    placer->waiting.count = left;
    place_library_cells(placer);
    macro_placer_finish(&placer->macros);
}
