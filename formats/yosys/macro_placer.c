/* Decides for each macro whether it is cut out or gets its model. */
#include "formats/yosys/macro_placer.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "formats/cells/primitives.h"
#include "formats/draft/inspect.h"
#include "formats/macros/cut.h"
#include "netlist/arrays.h"
#include "netlist/ram_modes.h"

bool is_named_black_box(const read_options *options, const char *module, const char *instance_name) {
    bool is_named = false;
    vec_each (glob, &options->black_boxes)
        if (glob_matches(glob->name, module) || glob_matches(glob->name, instance_name)) is_named = glob->used = true;
    return is_named;
}

static void cut(macro_placer *placer, macro_draft *m) {
    netlist *n = placer->builder->netlist;
    macro_cut(placer->builder, m);
    if (!placer->assumed) placer->assumed = names_new(placer->pool);
    size_t known = names_count(placer->assumed);
    const char *type = macro_text(n, m->record.type);
    if (names_add(placer->assumed, type) != known) return;
    if (m->record.has_model && any_glob_matches(VENDORS_UNINITIALISED_TYPES, type))
        vec_push(n->pool, &n->assumptions,
                 pool_printf(n->pool, "no word of an %s is read before it is written, since its copies start unalike",
                             type));
    if (!m->record.has_model)
        vec_push(
            n->pool, &n->assumptions,
            pool_printf(n->pool,
                        "%s is a black box: its instances start alike, and give the same outputs for the same inputs",
                        type));
}

static bool has_variant(const netlist *source, const char *variant) {
    name_id id = names_find(source->names, variant, strlen(variant));
    for (size_t i = 0; i < macro_count(source); i++)
        if (source->macros->cut.at[i].variant == id) return true;
    return false;
}

/* The port RD_MODEL has what the array's flip-flops give. */
static void place_array(macro_placer *placer, const cell_instance *cell) {
    static const vendor_macro ports = {ARRAY_TYPE, "RD_DATA", "", NULL, false};
    builder *b = placer->builder;
    bool is_cut = ram_mode_of(placer->options->ram, cell->name) != RAM_FLOPS;
    cell_instance own = *cell;
    memset(&own.pins, 0, sizeof own.pins);
    b->here = cell->where;
    b->block = cell->block;
    vec_each (pin, &cell->pins)
        if (strcmp(pin->name, "RD_MODEL") != 0)
            vec_push(placer->pool, &own.pins, *pin);
        else if (!is_cut)
            builder_gate(b, cell_net(cell, "RD_DATA", pin->position), GATE_BUF, &pin->net, 1);
    if (!is_cut) return;
    macro_draft m = macro_of_vendor(b, &own, &ports);
    macro_cut(b, &m);
}

/* Equal definitions share a module, whose name no block of the hardened circuit has. */
static void place_operator(macro_placer *placer, const cell_instance *cell) {
    static const vendor_macro ports = {OPERATOR_TYPE, "Y", "*", NULL, false};
    netlist *n = placer->builder->netlist;
    const cell_parameter *module = cell->parameters.at;
    cell_instance own = *cell;
    own.parameters.count = 0;
    own.type =
        pool_printf(n->pool, "ftx_%s_%016" PRIx64, module->name, hash_bytes(module->value, strlen(module->value)));
    macro_draft m = macro_of_vendor(placer->builder, &own, &ports);
    m.record.definition = names_add(n->names, module->value);
    m.record.is_operator = true;
    macro_cut(placer->builder, &m);
}

bool macro_place(macro_placer *placer, const cell_instance *cell) {
    const read_options *options = placer->options;
    if (options->as_version_1) return false;
    if (options->ram && strcmp(cell->type, ARRAY_TYPE) == 0) {
        place_array(placer, cell);
        return true;
    }
    if (options->keeps_operators && strcmp(cell->type, OPERATOR_TYPE) == 0) {
        place_operator(placer, cell);
        return true;
    }
    const vendor_macro *vendor = vendor_macro_of(cell->type);
    if (!vendor) {
        const design_module *stub = options->black_boxes.count ? macro_stub(placer, cell) : NULL;
        if (!stub || !is_named_black_box(options, stub->title, cell->name)) return false;
        macro_place_black_box(placer, cell, stub);
        return true;
    }
    macro_draft m = macro_of_vendor(placer->builder, cell, vendor);
    m.record.has_model &= !is_named_black_box(options, cell->type, cell->name);
    bool is_shared =
        !options->source || has_variant(options->source, macro_text(placer->builder->netlist, m.record.variant));
    if (!m.record.has_model || (options->cuts_models && is_shared)) {
        cut(placer, &m);
        return true;
    }
    macro_note_treatment(placer->builder, cell,
                         vendor->model ? "the built-in model; its outputs and stored bits are sites"
                                       : "its Verilog model; its outputs and registers are sites");
    if (vendor->model) vec_push(placer->pool, &placer->modelled, *cell);
    return vendor->model;
}

const design_module *macro_stub(const macro_placer *placer, const cell_instance *cell) {
    name_id id = placer->stubs ? names_find(placer->stubs->names, cell->type, strlen(cell->type)) : NO_NAME;
    return id && !placer->options->as_version_1 ? &placer->stubs->modules.at[id - 1] : NULL;
}

/* The pins get the names of their ports, and lose what reaches beyond one unless parameters may have widened it. */
static cell_instance with_named_pins(pool *p, const cell_instance *cell, const design_module *module) {
    cell_instance named = *cell;
    memset(&named.pins, 0, sizeof named.pins);
    vec_each (pin, &cell->pins) {
        bool is_beyond = !design_pin(p, module, cell, pin);
        if (is_beyond && !cell->parameters.count) continue;
        const label *bit = design_pin(p, module, cell, is_beyond ? &(cell_pin){pin->name, 0, pin->net} : pin);
        vec_each (own, &module->ports) {
            size_t position = bit ? (size_t)(bit - module->labels.at) - own->first_label : own->width;
            if (position >= own->width) continue;
            if (own->direction == PORT_INOUT)
                fail_at(p, cell->where,
                        "the black box '%s' has the inout port '%s'; give it a model, or split the port", cell->name,
                        own->declared.name);
            vec_push(p, &named.pins,
                     (cell_pin){own->declared.name, is_beyond ? pin->position : (uint32_t)position, pin->net});
        }
    }
    return named;
}

void macro_place_black_box(macro_placer *placer, const cell_instance *cell, const design_module *module) {
    netlist *n = placer->builder->netlist;
    cell_instance named = with_named_pins(placer->pool, cell, module);
    macro_draft m = {{.type = names_add(n->names, module->title), .needs_stub = true}, .cell = &named};
    bool is_derived = strcmp(module->name, module->title) != 0;
    if (is_derived && !module->parameters.count && !cell->parameters.count) /* as after read_slang */
        fail_at(placer->pool, cell->where,
                "Yosys does not tell the parameters of '%s'; in place of --black-box, put (* blackbox *) before the "
                "module %s",
                cell->name, module->title);
    vec_each (own, &module->parameters)
        vec_push(n->pool, &m.record.parameters,
                 (macro_parameter){names_add(n->names, own->name), names_add(n->names, own->value), own->is_text,
                                   !is_derived});
    vec_each (own, &module->ports)
        if (own->width && own->direction != PORT_INOUT)
            vec_push(n->pool, &m.record.ports,
                     (macro_port){names_add(n->names, own->declared.name), (uint32_t)own->width,
                                  own->direction == PORT_OUTPUT});
    macro_describe(placer->builder, &m, "*");
    cut(placer, &m);
}

static bool has_model_of(const netlist *source, const char *type) {
    if (!source->macros) return false;
    vec_each (note, &source->macros->notes)
        if (strcmp(macro_text(source, note->type), type) == 0) return true;
    return false;
}

void macro_placer_finish(macro_placer *placer) {
    if (!placer->modelled.count) return;
    const read_options *options = placer->options;
    builder *b = placer->builder;
    u32_vec inputs = {0};
    vec_each (cell, &placer->modelled)
        vec_each (pin, &cell->pins)
            if (!vendor_pin_is_output(vendor_macro_of(cell->type), pin->name))
                vec_push(placer->pool, &inputs, pin->net);
    const bool *is_read = options->whole ? NULL : builder_nets_read(placer->pool, b, inputs);
    vec_each (cell, &placer->modelled) {
        macro_model m = {pool_new(placer->pool), b, cell, is_read,
                         .frees_undefined = options->source && !has_model_of(options->source, cell->type)};
        const vendor_macro *vendor = vendor_macro_of(cell->type);
        model_begin(&m);
        vendor->model(&m);
        vec_each (pin, &cell->pins)
            if (vendor_pin_is_output(vendor, pin->name) && !builder_is_driven(b, pin->net))
                builder_refuse(b, pin->net, model_refusal(&m, pool_printf(m.pool, "the output %s in use", pin->name)));
        pool_free(m.pool);
    }
}
