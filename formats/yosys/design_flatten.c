/* Flattens a Yosys design into a draft. Every instance gets nets of its own, and buffers join them to its parent's, so
 * each port stays as a named alias. */
#include <string.h>

#include "formats/draft/tristates.h"
#include "formats/yosys/design.h"
#include "formats/yosys/placer.h"

/* Every level lengthens the names below it, so this is far lower than the limit for terms. */
enum { DEEPEST_HIERARCHY = 1000 };

typedef struct {
    size_t size, depth;
    bool open;
} extent;

typedef struct {
    pool *pool;
    const design *design;
    builder *builder;
    cell_placer *placer;
    bool from_source, whole;
    net_id constants[2];
    text name; /* begins with the current instance's prefix */
    extent *extents;
} flattener;

typedef struct {
    const design_module *module;
    size_t prefix_length;
    name_id block;
    net_id *nets;      /* for each bit */
    net_id *port_nets; /* for each label of a port */
    name_id *blocks;   /* for each bit: where its name says that it was, before Yosys flattened it */
} scope;

static extent measure(const flattener *f, const design_module *m, size_t level) {
    extent *own = &f->extents[m - f->design->modules.at];
    if (own->open) fail_at(f->pool, m->where, "the module '%s' contains itself", m->title);
    if (level + own->depth > DEEPEST_HIERARCHY)
        fail_at(f->pool, m->where, "modules are nested more than %d deep", DEEPEST_HIERARCHY);
    if (own->depth) return *own;
    *own = (extent){.size = m->bit_count + m->labels.count + m->cells.count, .depth = 1, .open = true};
    vec_each (c, &m->cells) {
        const design_module *child = design_find(f->design, c->cell.type);
        extent inner = child ? measure(f, child, level + 1) : (extent){0};
        own->size += inner.size;
        if (inner.depth >= own->depth) own->depth = inner.depth + 1;
        if (own->size > MOST_NODES)
            fail_at(f->pool, m->where, "the module '%s' is too large once it is flat: the limit is %d gates", m->title,
                    MOST_GATES);
    }
    own->open = false;
    return *own;
}

/* Lasts until the next call. */
static const char *full_name(flattener *f, const scope *s, const char *name) {
    f->name.count = s->prefix_length;
    text_put(&f->name, name);
    return f->name.at;
}

static void drive_by_bit(flattener *f, const scope *s, net_id net, net_id bit) {
    builder *b = f->builder;
    if (bit == BIT_X)
        builder_constant(b, net, START_UNKNOWN);
    else if (bit == BIT_Z)
        builder_float(b, net);
    else
        builder_gate(b, net, GATE_BUF, &s->nets[bit], 1);
}

/* Each use of x or z is a net of its own, so that a diagnostic can point at it. */
static net_id net_of(flattener *f, const scope *s, net_id bit) {
    if (bit != BIT_X && bit != BIT_Z) return s->nets[bit];
    net_id net = builder_inner_net(f->builder);
    drive_by_bit(f, s, net, bit);
    return net;
}

static void add_labels(flattener *f, scope *s) {
    builder *b = f->builder;
    for (size_t i = 0; i < s->module->labels.count; i++) {
        const label *l = &s->module->labels.at[i];
        const char *name = full_name(f, s, l->name), *dot = strrchr(name, '.');
        b->here = l->where;
        b->block = l->was_flattened && dot ? names_intern(b->netlist->names, name, (size_t)(dot - name)) : s->block;
        net_id net = l->primary ? s->nets[l->bit] : builder_inner_net(b);
        builder_name(b, net, name);
        if (l->primary)
            s->blocks[l->bit] = b->block;
        else
            drive_by_bit(f, s, net, l->bit);
        if (l->kept) builder_keep(b, net);
        if (i < s->module->port_bits) s->port_nets[i] = net;
    }
}

static void add_inner_declarations(flattener *f, const scope *s) {
    netlist *n = f->builder->netlist;
    vec_each (declared, &s->module->unusual) {
        vec_push(n->pool, &n->inner, *declared);
        vec_last(&n->inner).name = pool_printf(n->pool, "%s", full_name(f, s, declared->name));
    }
    vec_each (l, &s->module->labels)
        if (!l->primary) vec_push(n->pool, &n->merged_names, names_add(n->names, full_name(f, s, l->name)));
}

static scope open_scope(flattener *f, const design_module *m, name_id block) {
    scope s = {.module = m,
               .prefix_length = f->name.count,
               .block = block,
               .nets = NEW_ARRAY(f->pool, net_id, 2 * (size_t)m->bit_count + m->port_bits)};
    s.blocks = s.nets + m->bit_count;
    s.port_nets = s.blocks + m->bit_count;
    s.nets[BIT_0] = f->constants[0];
    s.nets[BIT_1] = f->constants[1];
    f->builder->here = m->where;
    for (net_id bit = FIRST_BIT; bit < m->bit_count; bit++) s.nets[bit] = builder_inner_net(f->builder);
    add_labels(f, &s);
    if (f->whole) add_inner_declarations(f, &s);
    return s;
}

static void require_undriven(const flattener *f, net_id net, const cell_instance *cell) {
    if (net == f->constants[0] || net == f->constants[1])
        fail_at(f->pool, cell->where, "an output of '%s' is driven twice: it is also a constant", cell->name);
}

static void bind_pin(flattener *f, const scope *outer, const scope *inner, const cell_instance *cell,
                     const cell_pin *pin) {
    const label *l = design_pin(f->pool, inner->module, cell, pin);
    if (!l || (l->direction == PORT_OUTPUT && (pin->net == BIT_X || pin->net == BIT_Z))) return;
    net_id inside = inner->port_nets[l - inner->module->labels.at];
    f->builder->here = cell->where;
    f->builder->block = l->direction == PORT_OUTPUT ? outer->block : inner->block;
    if (l->direction == PORT_INPUT) {
        drive_by_bit(f, outer, inside, pin->net);
    } else if (l->direction == PORT_OUTPUT) {
        require_undriven(f, outer->nets[pin->net], cell);
        builder_gate(f->builder, builder_shared(f->builder, outer->nets[pin->net]), GATE_BUF, &inside, 1);
    } else {
        builder_join(f->builder, inside, net_of(f, outer, pin->net));
    }
}

static void add_cells(flattener *f, const scope *s);

static void add_instance(flattener *f, const scope *outer, const design_module *m, const cell_instance *cell) {
    if (cell->parameters.count)
        fail_at(f->pool, cell->where, "the instance '%s' has parameters; run Yosys's `hierarchy` before write_json",
                cell->name);
    name_id block = names_add(f->builder->netlist->names, full_name(f, outer, cell->name));
    text_char(&f->name, '.');
    scope inner = open_scope(f, m, block);
    vec_each (pin, &cell->pins) bind_pin(f, outer, &inner, cell, pin);
    add_cells(f, &inner);
    pool_release(inner.nets);
}

static void add_leaf(flattener *f, const scope *s, cell_instance cell) {
    cell.pins.at = pool_copy(f->pool, cell.pins.at, cell.pins.count, sizeof *cell.pins.at);
    cell.name = full_name(f, s, cell.name);
    cell.block = s->block;
    cell.incidental &= f->from_source;
    f->builder->here = cell.where;
    vec_each (pin, &cell.pins) {
        bool is_output = strcmp(pin->name, "Y") == 0 || strcmp(pin->name, "Q") == 0 || strcmp(pin->name, "O") == 0;
        if (is_output && s->blocks[pin->net]) cell.block = s->blocks[pin->net];
        pin->net = net_of(f, s, pin->net);
        if (is_output && cell.type[0] == '$') require_undriven(f, pin->net, &cell);
    }
    cell_place(f->placer, &cell);
    pool_release(cell.pins.at);
}

/* One that is only read does no harm unless something depends on it. */
static void refuse_foreign_names(flattener *f, const scope *s) {
    vec_each (l, &s->module->labels) {
        if (!l->is_foreign) continue;
        const char *refusal = pool_printf(f->pool, FOREIGN_REFUSAL, l->name);
        if (l->bit < FIRST_BIT || builder_is_driven(f->builder, s->nets[l->bit]))
            fail_at(f->pool, l->where, "%s", refusal);
        f->builder->here = l->where;
        builder_refuse(f->builder, s->nets[l->bit], refusal);
    }
}

static void add_cells(flattener *f, const scope *s) {
    vec_each (c, &s->module->cells) {
        const design_module *child = design_find(f->design, c->cell.type);
        if (child && !cell_placer_cuts(f->placer, child, full_name(f, s, c->cell.name)))
            add_instance(f, s, child, &c->cell);
        else
            add_leaf(f, s, c->cell);
        vec_each (pin, &c->cell.pins)
            if (c->kept && pin->net >= FIRST_BIT) builder_keep(f->builder, s->nets[pin->net]);
    }
    vec_each (bit, &s->module->array_inputs)
        if (*bit >= FIRST_BIT) builder_array_pin(f->builder, s->nets[*bit], false);
    vec_each (bit, &s->module->array_outputs)
        if (*bit >= FIRST_BIT) builder_array_pin(f->builder, s->nets[*bit], true);
    refuse_foreign_names(f, s);
}

/* The name of a port or of its bit, without the number that ftx put after an output's name when it wrote the file. */
static const char *original_name(pool *p, const design_port *own, const char *name) {
    const char *port_name = own->declared.name, *number = strrchr(port_name, '_');
    if (!own->is_renamed || own->direction != PORT_OUTPUT || !number || number == port_name) return name;
    return pool_printf(p, "%.*s%s", (int)(number - port_name), name, name + strlen(port_name));
}

static void add_top_ports(flattener *f, const scope *s) {
    builder *b = f->builder;
    netlist *n = b->netlist;
    vec_each (own, &s->module->ports) {
        if (!own->width) continue;
        vec_push(n->pool, &n->declared, own->declared);
        vec_last(&n->declared).name = pool_printf(n->pool, "%s", original_name(f->pool, own, own->declared.name));
    }
    const design_port *own = s->module->ports.at;
    for (size_t i = 0; i < s->module->port_bits; i++) {
        const label *l = &s->module->labels.at[i];
        while (i >= own->first_label + own->width) own++;
        b->here = l->where;
        if (strcmp(builder_net_name(b, s->port_nets[i]), l->name) != 0)
            fail_at(f->pool, l->where, "two ports have a bit named '%s'", l->name);
        if (l->direction == PORT_INPUT && !l->primary)
            fail_at(f->pool, l->where,
                    "the input '%s' is driven twice: the module joins it to another input or a constant", l->name);
        if (l->direction == PORT_INPUT) builder_input(b, s->port_nets[i]);
        if (l->direction == PORT_OUTPUT)
            builder_output(b, names_add(n->names, original_name(f->pool, own, l->name)),
                           own->is_renamed ? net_of(f, s, l->bit) : s->port_nets[i]);
        if (l->direction == PORT_INOUT) builder_inout(b, s->port_nets[i]);
    }
}

netlist *design_flatten(pool *p, const design *d, const design_module *top, const circuit_file *file,
                        bool from_source) {
    pool *scratch = pool_new(p);
    builder *b = builder_new(p, file->name, top->title);
    flattener f = {.pool = scratch,
                   .design = d,
                   .builder = b,
                   .placer = cell_placer_new(scratch, b, file->options),
                   .from_source = from_source,
                   .whole = file->options->whole,
                   .constants = {builder_inner_net(b), builder_inner_net(b)},
                   .name.pool = scratch,
                   .extents = NEW_ARRAY(scratch, extent, d->modules.count)};
    measure(&f, top, 0);
    cell_placer_declare(f.placer, d);
    if (file->options->observer) file->options->observer->see(file->options->observer, d, top, file);
    b->lets_nets_float = true;
    file->notes->drops_unread = from_source;
    builder_constant(b, f.constants[0], START_0);
    builder_constant(b, f.constants[1], START_1);
    scope s = open_scope(&f, top, NO_NAME);
    add_top_ports(&f, &s);
    add_cells(&f, &s);
    cell_placer_finish(f.placer);
    pool_free(scratch);
    return builder_finish(b, file->notes);
}
