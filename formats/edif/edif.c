/* Reads an EDIF 2 0 0 netlist. Each view of a cell becomes a module, as those of Yosys's JSON do, and one without
 * contents is a library cell. */
#include "formats/edif/edif.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "formats/edif/properties.h"
#include "netlist/bus.h"

enum { WIDEST_PORT = 1 << 16, LARGEST_INDEX = 1 << 30 };

/* Identifiers are known within one of these, and within a library, a cell or a view by its number. */
typedef enum { A_LIBRARY, A_CELL, A_VIEW, A_PORT, AN_INSTANCE, KINDS } identifier_kind;

typedef struct {
    const edif_form *form;
    const char *name; /* the cell's */
    uint32_t library;
} view;

typedef struct {
    pool *pool;
    const circuit_file *file;
    design *design;
    VEC(view) views;     /* numbered as the modules */
    u32_vec first_views; /* by cell */
    name_table *words;
    hash_map exact, folded; /* identifiers as they are spelt, and in lower case */
    text buffer;
    size_t port_bits;

    /* Of the view that is being read: */
    uint32_t current;
    u32_vec types;   /* the view of each instance */
    hash_map joined; /* by instance and label, the pins that have a net */
} reader;

static place place_of(const reader *r, const edif_form *form) { return edif_place(r->file, form); }

static uint64_t key_of(reader *r, identifier_kind kind, uint32_t owner, const char *identifier, bool folds) {
    r->buffer.count = 0;
    for (const char *c = identifier; *c; c++) text_char(&r->buffer, (char)(folds ? tolower((unsigned char)*c) : *c));
    return ((uint64_t)owner * KINDS + kind) << 32 | names_intern(r->words, r->buffer.at, r->buffer.count);
}

/* EDIF ignores letter case, but Yosys writes identifiers that differ in nothing else. */
static edif_name define(reader *r, identifier_kind kind, uint32_t owner, const edif_form *form, size_t number) {
    edif_name name = edif_name_of(r->pool, r->file, form);
    if (*map_at(&r->exact, key_of(r, kind, owner, name.identifier, false), (uint32_t)number) != number)
        fail_at(r->pool, place_of(r, form), "'%s' is defined twice", name.identifier);
    uint32_t *folded = map_at(&r->folded, key_of(r, kind, owner, name.identifier, true), (uint32_t)number);
    if (*folded != number) *folded = UINT32_MAX;
    return name;
}

static uint32_t look_up(reader *r, identifier_kind kind, uint32_t owner, const edif_form *reference) {
    static const char *const kinds[] = {"library", "cell", "view", "port", "instance"};
    const char *identifier = edif_name_of(r->pool, r->file, reference).identifier;
    const uint32_t *found = map_find(&r->exact, key_of(r, kind, owner, identifier, false));
    if (!found) found = map_find(&r->folded, key_of(r, kind, owner, identifier, true));
    if (!found || *found == UINT32_MAX)
        fail_at(r->pool, place_of(r, reference), "there is no %s '%s'", kinds[kind], identifier);
    return *found;
}

/* What follows a list's name must be among `known`, or say nothing of the logic. */
static void require_known(const reader *r, const edif_form *first, const char *const *known) {
    static const char *const idle[] = {
        "comment",   "userdata", "property",    "status",       "designator", "timing",      "criticality", "netdelay",
        "portdelay", "acload",   "dcfaninload", "dcfanoutload", "dcmaxfanin", "dcmaxfanout", "unused",      NULL};
    for (const edif_form *form = first; form; form = form->next)
        if (form->kind != EDIF_LIST || (!is_exactly_one_of(form->text, known) && !is_exactly_one_of(form->text, idle)))
            fail_at(r->pool, place_of(r, form), "'%s' is not supported here; ftx reads netlists of EDIF 2 0 0",
                    form->text);
}

/* "d[7:0]", "d(0:7)" or "d<7:0>"; with no range in its name, an array is numbered down to 0. */
static declared_port range_of(const reader *r, const edif_form *array, const char *name) {
    int32_t width = edif_integer(r->pool, r->file, array, array->first->next);
    if (width < 1 || width > WIDEST_PORT || array->first->next->next)
        fail_at(r->pool, place_of(r, array), "an array must have one dimension, of 1 to %d bits", WIDEST_PORT);
    declared_port own = {.name = name, .left = width - 1, .is_vector = width > 1};
    const char *open = strchr(name, '\0') - 1;
    if (!strchr("])>", *open)) return own;
    while (open > name && !strchr("[(<", *open)) open--;
    char *rest;
    long left = strtol(open + 1, &rest, 10), right = *rest == ':' ? strtol(rest + 1, &rest, 10) : LARGEST_INDEX;
    bool is_range = open > name && *rest && !rest[1] && left > -LARGEST_INDEX && left < LARGEST_INDEX &&
                    right > -LARGEST_INDEX && right < LARGEST_INDEX;
    if (!is_range) return own;
    if (labs(left - right) + 1 != width)
        fail_at(r->pool, place_of(r, array), "the array '%s' is said to have %d bits", name, width);
    own.name = pool_printf(r->pool, "%.*s", (int)(open - name), name);
    own.left = (int32_t)left;
    own.right = (int32_t)right;
    return own;
}

static port_direction direction_of(const reader *r, const edif_form *form) {
    static const char *const words[] = {[PORT_INPUT] = "input", [PORT_OUTPUT] = "output", [PORT_INOUT] = "inout"};
    const edif_form *direction = edif_find(form, "direction");
    if (!direction) return PORT_INOUT;
    for (port_direction d = PORT_INPUT; direction->first && d <= PORT_INOUT; d++)
        if (is_one_of(direction->first->text, (const char *[]){words[d], NULL})) return d;
    fail_at(r->pool, place_of(r, direction), "a direction is INPUT, OUTPUT or INOUT");
}

static void read_port(reader *r, design_module *m, const edif_form *form) {
    bool is_array = edif_is(form->first, "array");
    const char *name = define(r, A_PORT, r->current, is_array ? form->first : form, m->ports.count).original;
    require_known(r, form->first->next, (const char *[]){"direction", NULL});
    design_port own = {.declared = is_array ? range_of(r, form->first, name) : (declared_port){.name = name},
                       .direction = direction_of(r, form),
                       .first_label = m->labels.count};
    const declared_port *range = &own.declared;
    own.width = (size_t)abs(range->left - range->right) + 1;
    own.declared.is_output = own.direction == PORT_OUTPUT;
    if (names_add(m->port_names, range->name) <= m->ports.count)
        fail_at(r->pool, place_of(r, form), "two ports are named '%s'", range->name);
    if ((r->port_bits += own.width) > MOST_GATES)
        fail_at(r->pool, place_of(r, form), "the ports have more than %d bits", MOST_GATES);
    vec_push(r->pool, &m->ports, own);
    for (int32_t i = 0; i < (int32_t)own.width; i++) {
        int32_t index = (int32_t)bus_index_at(range->left, range->right, i);
        vec_push(r->pool, &m->labels,
                 (label){.name = range->is_vector ? bus_bit_name(r->pool, range->name, index) : range->name,
                         .direction = own.direction,
                         .where = place_of(r, form)});
    }
    m->port_bits = m->labels.count;
}

static bool has_contents(const edif_form *form) {
    const edif_form *contents = edif_find(form, "contents");
    return contents && contents->first;
}

static void index_library(reader *r, const edif_form *library, uint32_t number) {
    define(r, A_LIBRARY, 0, library, number);
    require_known(r, library->first->next, (const char *[]){"cell", "ediflevel", "technology", NULL});
    for (const edif_form *cell = library->first->next; cell; cell = cell->next) {
        if (!edif_is(cell, "cell")) continue;
        uint32_t own = (uint32_t)r->first_views.count;
        const char *name = define(r, A_CELL, number, cell, own).original;
        require_known(r, cell->first->next, (const char *[]){"celltype", "view", NULL});
        if (!edif_find(cell, "view")) fail_at(r->pool, place_of(r, cell), "the cell '%s' has no view", name);
        vec_push(r->pool, &r->first_views, (uint32_t)r->views.count);
        each_form (form, cell) {
            if (!edif_is(form, "view")) continue;
            define(r, A_VIEW, own, form, r->views.count);
            require_known(r, form->first->next, (const char *[]){"viewtype", "interface", "contents", NULL});
            vec_push(r->pool, &r->views, (view){form, name, number});
        }
    }
}

/* Two libraries may have cells of one name. A library cell's instances keep it as their type, so no other may. */
static void declare_modules(reader *r) {
    name_table *leaves = names_new(r->pool);
    vec_each (own, &r->views)
        if (!has_contents(own->form)) names_add(leaves, own->name);
    for (r->current = 0; r->current < r->views.count; r->current++) {
        const view *own = &r->views.at[r->current];
        design_module m = {.name = own->name,
                           .title = own->name,
                           .where = place_of(r, own->form),
                           .is_black_box = !has_contents(own->form),
                           .port_names = names_new(r->pool),
                           .bit_count = FIRST_BIT};
        while ((!m.is_black_box && names_find(leaves, m.name, strlen(m.name))) ||
               names_add(r->design->names, m.name) <= r->current)
            m.name = pool_printf(r->pool, "%s#%u", m.name, r->current);
        const edif_form *interface = edif_find(own->form, "interface");
        if (interface) require_known(r, interface->first, (const char *[]){"port", NULL});
        for (const edif_form *form = interface ? interface->first : NULL; form; form = form->next)
            if (edif_is(form, "port")) read_port(r, &m, form);
        vec_push(r->pool, &r->design->modules, m);
    }
}

static uint32_t cell_referred(reader *r, const edif_form *owner, uint32_t library) {
    const edif_form *cell = edif_find(owner, "cellref"), *other = edif_find(cell, "libraryref");
    if (!cell) fail_at(r->pool, place_of(r, owner), "expected (cellRef ...) in '%s'", owner->text);
    return look_up(r, A_CELL, other ? look_up(r, A_LIBRARY, 0, other) : library, cell);
}

static void read_instance(reader *r, design_module *m, const edif_form *form) {
    const char *name = define(r, AN_INSTANCE, r->current, form, m->cells.count).original;
    require_known(r, form->first->next, (const char *[]){"viewref", NULL});
    const edif_form *reference = edif_find(form, "viewref");
    if (!reference) fail_at(r->pool, place_of(r, form), "the instance '%s' needs (viewRef ...)", name);
    uint32_t type = look_up(r, A_VIEW, cell_referred(r, reference, r->views.at[r->current].library), reference);
    const design_module *inner = &r->design->modules.at[type];
    cell_instance cell = {.type = inner->is_black_box ? inner->title : inner->name,
                          .name = name,
                          .where = place_of(r, form),
                          .start = START_UNKNOWN};
    each_form (property, form)
        if (inner->is_black_box && edif_is(property, "property")) edif_add_property(r->pool, r->file, property, &cell);
    vec_push(r->pool, &m->cells, (design_cell){.cell = cell});
    vec_push(r->pool, &r->types, type);
}

/* Gives the label, if the pin is a port of the module itself. An array's member 0 is its leftmost bit. */
static label *join_pin(reader *r, design_module *m, const edif_form *reference, net_id bit) {
    const edif_form *instance = edif_find(reference, "instanceref"), *member = edif_find(reference, "member");
    uint32_t cell = instance ? look_up(r, AN_INSTANCE, r->current, instance) : UINT32_MAX;
    uint32_t type = instance ? r->types.at[cell] : r->current;
    const design_port *own =
        &r->design->modules.at[type].ports.at[look_up(r, A_PORT, type, member ? member : reference)];
    require_known(r, reference->first->next, (const char *[]){"instanceref", NULL});
    if (instance) require_known(r, instance->first->next, (const char *[]){NULL});
    int32_t index = member ? edif_integer(r->pool, r->file, member, member->first->next) : 0;
    if (index < 0 || (size_t)index >= own->width || (!member && own->width > 1))
        fail_at(r->pool, place_of(r, reference), "expected (member %s N), with N below %zu", own->declared.name,
                own->width);
    uint32_t position = (uint32_t)own->width - 1 - (uint32_t)index;
    uint32_t *net = map_at(&r->joined, (uint64_t)cell << 32 | (own->first_label + position), NO_NET);
    if (*net == bit) return NULL;
    if (*net)
        fail_at(r->pool, place_of(r, reference), "this pin '%s' is already joined to another net", own->declared.name);
    *net = bit;
    if (!instance) return &m->labels.at[own->first_label + position];
    bool has_index = own->width == 1 && bus_split(own->declared.name, strlen(own->declared.name), &(int32_t){0});
    vec_push(r->pool, &m->cells.at[cell].cell.pins,
             (cell_pin){own->declared.name, has_index ? PIN_BY_NAME : position, bit});
    return NULL;
}

/* A net is known by the port that drives it, or else by its own name. */
static void read_net(reader *r, design_module *m, const edif_form *form, const name_table *port_bits) {
    label own = {
        .name = edif_name_of(r->pool, r->file, form).original, .bit = m->bit_count++, .where = place_of(r, form)};
    require_known(r, form->first->next, (const char *[]){"joined", NULL});
    label *source = NULL, *output = NULL;
    each_form (joined, form) {
        if (!edif_is(joined, "joined")) continue;
        require_known(r, joined->first, (const char *[]){"portref", NULL});
        each_form (reference, joined) {
            label *pin = edif_is(reference, "portref") ? join_pin(r, m, reference, own.bit) : NULL;
            if (!pin) continue;
            pin->bit = own.bit;
            if (pin->direction == PORT_OUTPUT) output = pin;
            if (pin->direction != PORT_OUTPUT && (!source || pin->direction == PORT_INPUT)) source = pin;
        }
    }
    bool repeats_port = names_find(port_bits, own.name, strlen(own.name)) && (source || output);
    (source ? source : repeats_port ? output : &own)->primary = true;
    if (!repeats_port) vec_push(r->pool, &m->labels, own);
}

static void read_contents(reader *r, design_module *m, const edif_form *contents) {
    r->types.count = 0;
    map_clear(&r->joined);
    name_table *port_bits = names_new(r->pool);
    vec_each (own, &m->labels) names_add(port_bits, own->name);
    require_known(r, contents->first, (const char *[]){"instance", "net", NULL});
    each_form (form, contents)
        if (edif_is(form, "instance")) read_instance(r, m, form);
    each_form (form, contents)
        if (edif_is(form, "net")) read_net(r, m, form, port_bits);
    vec_each (own, &m->labels) {
        own->primary |= !own->bit;
        if (!own->bit) own->bit = m->bit_count++;
    }
}

static const design_module *find_top(reader *r, const edif_form *all) {
    const design *d = r->design;
    top_candidate *candidates = NEW_ARRAY(r->pool, top_candidate, d->modules.count);
    for (size_t i = 0; i < d->modules.count; i++)
        candidates[i] = (top_candidate){.name = d->modules.at[i].name, .is_root = !d->modules.at[i].is_black_box};
    vec_each (m, &d->modules)
        vec_each (own, &m->cells) {
            const design_module *inner = design_find(d, own->cell.type);
            if (inner) candidates[inner - d->modules.at].is_root = false;
        }
    each_form (form, all)
        if (edif_is(form, "design")) candidates[r->first_views.at[cell_referred(r, form, 0)]].is_marked = true;
    const design_module *top = &d->modules.at[top_choose(r->pool, r->file, candidates, d->modules.count)];
    if (top->is_black_box) fail_at(r->pool, top->where, "the cell '%s' has no contents", top->title);
    return top;
}

netlist *edif_read(pool *p, const circuit_file *file) {
    pool *scratch = pool_new(p);
    reader r = {.pool = scratch,
                .file = file,
                .design = NEW(scratch, design),
                .words = names_new(scratch),
                .exact.pool = scratch,
                .folded.pool = scratch,
                .buffer.pool = scratch,
                .joined.pool = scratch};
    r.design->names = names_new(scratch);
    vec_reserve(scratch, &r.first_views, 1);
    const edif_form *all = edif_parse(scratch, file), *version = edif_find(all, "edifversion");
    if (version && edif_integer(p, file, version, version->first) != 2)
        fail_at(p, place_of(&r, version), "ftx reads EDIF 2 0 0 only");
    edif_name_of(p, file, all);
    require_known(&r, all->first->next,
                  (const char *[]){"edifversion", "ediflevel", "keywordmap", "library", "external", "design", NULL});
    uint32_t libraries = 0;
    each_form (form, all)
        if (edif_is(form, "library") || edif_is(form, "external")) index_library(&r, form, libraries++);
    declare_modules(&r);
    for (r.current = 0; r.current < r.views.count; r.current++) {
        const edif_form *form = r.views.at[r.current].form;
        if (has_contents(form)) read_contents(&r, &r.design->modules.at[r.current], edif_find(form, "contents"));
    }
    const design_module *top = find_top(&r, all);
    string_vec phrases = edif_fit_properties(scratch, file, r.design);
    netlist *n = design_flatten(p, r.design, top, file, false);
    vec_each (phrase, &phrases) netlist_make_up(n, pool_printf(n->pool, "%s", *phrase));
    pool_free(scratch);
    return n;
}
