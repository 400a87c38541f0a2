/* Flattens the hierarchy of modules. Parameters get their values, and a port's connection becomes an assignment. */
#include <stdlib.h>
#include <string.h>

#include "expr/parser.h"
#include "timed/verilog/flat.h"

enum { DEEPEST_INSTANCE = 64, MOST_INSTANCES = 4000, MOST_SIGNALS = 20000 };

typedef struct {
    flat_design flat;
    verilog_text source;
    verilog_modules modules;
    name_table *scopes;
} elaborator;

/* An instance, as its parent has it. The top module has no ports there. */
typedef struct {
    const verilog_instance *use;
    const char *scope, *outer;
    unsigned depth;
} placement;

static const verilog_module *module_named(const elaborator *e, const char *name) {
    vec_each (m, &e->modules)
        if (!strcmp(m->name, name)) return m;
    return NULL;
}

static void add_signal(flat_design *f, design_signal signal, flat_variable variable) {
    if (f->variables.count == MOST_SIGNALS)
        fail_at(f->pool, variable.where, "a timed model has at most %d signals", MOST_SIGNALS);
    design_add_signal(f->design, variable.where, signal);
    vec_push(f->pool, &f->variables, variable);
}

static design_signal signal_of(flat_design *f, const verilog_declaration *d, const char *scope) {
    translator t = translator_of(f->design, f->model, scope);
    design_signal s = {.name = pool_printf(f->pool, "%s%s", scope, d->name), .type = {1, d->is_signed}};
    if (d->type == TYPE_INTEGER) s.type = INTEGER_TYPE;
    if (!d->left) return s;
    s.left = translate_constant(&t, d->left, "a range");
    s.right = translate_constant(&t, d->right, "a range");
    if (llabs(s.left - s.right) >= WIDEST_WORD)
        fail_at(f->pool, d->where, "'%s' has more than %d bits", d->name, WIDEST_WORD);
    s.type.width = (uint32_t)llabs(s.left - s.right) + 1;
    return s;
}

static void add_parameter(flat_design *f, const verilog_declaration *d, const char *scope, scoped value) {
    design_signal s = signal_of(f, d, scope);
    translator t = translator_of(f->design, f->model, value.scope);
    bool is_typed = d->left || d->type == TYPE_INTEGER;
    s.kind = d->type == TYPE_REAL || (!is_typed && translate_has_fraction(&t, value.syntax)) ? SIGNAL_FRACTION
                                                                                             : SIGNAL_PARAMETER;
    if (s.kind == SIGNAL_FRACTION) {
        s.fraction = translate_time(&t, value.syntax, "a parameter");
    } else {
        translate_constant(&t, value.syntax, "a parameter");
        if (!is_typed) s.type = translate_type(&t, value.syntax), s.type.is_signed |= d->is_signed;
        s.value = translate_assigned(&t, value.syntax, s.type);
    }
    add_signal(f, s, (flat_variable){.where = d->where});
}

/* The connection for the port or parameter that has this name and position; NULL if there is none. */
static const verilog_connection *connection_for(pool *p, const verilog_connections *all, const char *name,
                                                size_t position, bool *used) {
    const verilog_connection *found = NULL;
    for (size_t i = 0; i < all->count; i++) {
        if (all->at[i].name ? strcmp(all->at[i].name, name) != 0 : i != position) continue;
        if (found) fail_at(p, all->at[i].where, "'%s' is given twice", name);
        used[i] = true;
        found = &all->at[i];
    }
    return found && found->value ? found : NULL;
}

static void require_used(pool *p, const verilog_connections *all, const bool *used, const verilog_module *m,
                         const char *what) {
    for (size_t i = 0; i < all->count; i++) {
        if (!used[i] && all->at[i].name)
            fail_at(p, all->at[i].where, "the module '%s' has no %s '%s'", m->name, what, all->at[i].name);
        if (!used[i]) fail_at(p, all->at[i].where, "the module '%s' has only %zu %s%s", m->name, i, what, plural(i));
    }
}

static void add_parameters(flat_design *f, const verilog_module *m, const placement *at) {
    const verilog_connections *given = &at->use->parameters;
    bool *used = NEW_ARRAY(f->pool, bool, given->count + 1);
    size_t position = 0;
    vec_each (d, &m->declarations) {
        if (!d->parameter) continue;
        const verilog_connection *c =
            d->parameter == PARAMETER ? connection_for(f->pool, given, d->name, position++, used) : NULL;
        add_parameter(f, d, at->scope, c ? (scoped){c->value, at->outer} : (scoped){d->value, at->scope});
    }
    require_used(f->pool, given, used, m, "parameter");
}

/* `output q; reg q;` is one declaration. Returns false for the second of the two. */
static bool join_declarations(const verilog_module *m, const verilog_declaration *first, verilog_declaration *d) {
    *d = *first;
    vec_each (other, &m->declarations) {
        const verilog_declaration *directed = first->direction ? first : other,
                                  *typed = first->direction ? other : first;
        bool belong_together = directed->direction && !directed->type && !typed->direction && !typed->parameter;
        if (!belong_together || strcmp(other->name, first->name) != 0) continue;
        if (first == typed) return false;
        d->type = typed->type;
        d->value = typed->value;
        d->is_signed |= typed->is_signed;
        if (!d->left) d->left = typed->left, d->right = typed->right;
    }
    return true;
}

static void add_variable(flat_design *f, const verilog_declaration *d, const placement *at) {
    design_signal s = signal_of(f, d, at->scope);
    flat_variable v = {.where = d->where,
                       .type = d->type,
                       .is_free = d->direction == PORT_IN && !at->depth,
                       .initial = {d->value, at->scope}};
    if (d->type == TYPE_EVENT && (d->direction || d->left))
        fail_at(f->pool, d->where, "an event is no port, and has no range");
    v.id = d->type == TYPE_EVENT ? design_transient(f->model, s.name, INT32_MAX)
                                 : verilog_word_variable(f->model, s.name, s.type, false);
    s.value = timed_read(f->model, v.id);
    s.is_event = d->type == TYPE_EVENT;
    if (s.is_event) s.value = timed_or(f->model, TIMED_FALSE, s.value);
    s.is_alias = d->direction == PORT_IN && at->depth;
    add_signal(f, s, v);
}

static syntax *name_syntax(pool *p, const char *name, place where) {
    return pool_copy(p, &(syntax){.kind = SYNTAX_NAME, .where = where, .text = name}, 1, sizeof(syntax));
}

/* A name that is only connected or assigned to is a wire of one bit. */
static void add_implicit_wire(flat_design *f, const syntax *s, const placement *at) {
    if (s && s->kind == SYNTAX_NAME && !design_find_signal(f->design, pool_printf(f->pool, "%s%s", at->scope, s->text)))
        add_variable(f, &(verilog_declaration){.name = s->text, .where = s->where, .type = TYPE_WIRE}, at);
}

static void connect_ports(flat_design *f, const verilog_module *m, const placement *at) {
    bool *used = NEW_ARRAY(f->pool, bool, at->use->ports.count + 1);
    vec_each (formal, &m->ports) {
        port_direction direction = NOT_A_PORT;
        vec_each (d, &m->declarations)
            if (d->direction && !strcmp(d->name, formal->name)) direction = d->direction;
        if (!direction)
            fail_at(f->pool, formal->where, "the port '%s' is declared neither 'input' nor 'output'", formal->name);
        const verilog_connection *c =
            connection_for(f->pool, &at->use->ports, formal->name, (size_t)(formal - m->ports.at), used);
        if (!c) continue;
        scoped inner = {name_syntax(f->pool, formal->name, c->where), at->scope}, outer = {c->value, at->outer};
        vec_push(f->pool, &f->assignments,
                 (flat_assignment){
                     c->where, direction == PORT_IN ? inner : outer, direction == PORT_IN ? outer : inner, {0}});
    }
    require_used(f->pool, &at->use->ports, used, m, "port");
}

/* A comment outside every module is about the top. */
static void add_tesla(elaborator *e, const verilog_module *m, const placement *at) {
    vec_each (comment, &e->source.tesla) {
        const verilog_module *owner = NULL;
        vec_each (other, &e->modules)
            if (other->first_token < comment->position && comment->position < other->end_token) owner = other;
        if (owner ? owner == m : !at->depth)
            vec_push(e->flat.pool, &e->flat.design->tesla, (embedded_tesla){at->scope, comment->tokens});
    }
}

static void place_module(elaborator *e, const verilog_module *m, const placement *at) {
    flat_design *f = &e->flat;
    pool *p = f->pool;
    add_parameters(f, m, at);
    vec_each (first, &m->declarations) {
        verilog_declaration d;
        pool_poll(p);
        if (!first->parameter && join_declarations(m, first, &d)) add_variable(f, &d, at);
    }
    connect_ports(f, m, at);
    vec_each (a, &m->assignments) {
        add_implicit_wire(f, a->target, at);
        vec_push(p, &f->assignments,
                 (flat_assignment){a->where, {a->target, at->scope}, {a->value, at->scope}, a->delay});
    }
    vec_each (body, &m->blocks) vec_push(p, &f->processes, (process){.scope = at->scope, .body = *body});
    add_tesla(e, m, at);
    vec_each (use, &m->instances) {
        const verilog_module *inner = module_named(e, use->module);
        placement below = {use, pool_printf(p, "%s%s.", at->scope, use->name), at->scope, at->depth + 1};
        size_t known = names_count(e->scopes);
        if (!inner) fail_at(p, use->where, "the module '%s' is not defined; --with names its file", use->module);
        if (names_add(e->scopes, below.scope) < known)
            fail_at(p, use->where, "there are two instances '%s'", use->name);
        if (below.depth > DEEPEST_INSTANCE)
            fail_at(p, use->where, "the module '%s' contains itself, or is nested more than %d deep", inner->name,
                    DEEPEST_INSTANCE);
        if (known > MOST_INSTANCES) fail_at(p, use->where, "a timed model has at most %d instances", MOST_INSTANCES);
        vec_each (c, &use->ports) add_implicit_wire(f, c->value, at);
        place_module(e, inner, &below);
    }
}

static const verilog_module *top_module(const elaborator *e, const circuit_file *file) {
    pool *p = e->flat.pool;
    const char *wanted = file->options->top;
    if (wanted && !module_named(e, wanted)) fail_at(p, (place){.file = file->name}, "there is no module '%s'", wanted);
    if (wanted) return module_named(e, wanted);
    name_table *used = names_new(p);
    vec_each (m, &e->modules)
        vec_each (use, &m->instances) names_add(used, use->module);
    string_vec tops = {0};
    vec_each (m, &e->modules)
        if (!names_find(used, m->name, strlen(m->name))) vec_push(p, &tops, m->name);
    if (tops.count > 1)
        fail_at(p, (place){.file = file->name}, "the top module could be %s; choose with --top",
                strings_joined(p, tops, ", ", " or "));
    return tops.count ? module_named(e, tops.at[0]) : e->modules.at;
}

static verilog_connections given_parameters(pool *p, const setting_vec *settings) {
    verilog_connections given = {0};
    vec_each (s, settings) {
        place where = {.file = pool_printf(p, "--param %s", s->name)};
        token_vec tokens = tokens_in(p, DIALECT_VERILOG, where, s->value, strlen(s->value));
        parser ps = {.pool = p,
                     .next = tokens.at,
                     .in_condition = true,
                     .dialect = DIALECT_VERILOG,
                     .enclosed = parse_expression};
        vec_push(p, &given, (verilog_connection){s->name, where, parse_expression(&ps)});
        if (ps.next->kind != TOKEN_END) expected(&ps, "the end of the value");
    }
    return given;
}

flat_design verilog_elaborate(pool *p, const circuit_file *file) {
    elaborator e = {.flat.pool = p, .source = verilog_preprocess(p, file), .scopes = names_new(p)};
    e.modules = verilog_parse_modules(p, e.source.tokens);
    const verilog_module *top = top_module(&e, file);
    e.flat.model = timed_model_new(p, top->name);
    e.flat.design = design_new(e.flat.model);
    verilog_instance use = {.parameters = given_parameters(p, &file->options->parameters)};
    place_module(&e, top, &(placement){&use, "", "", 0});
    return e.flat;
}
