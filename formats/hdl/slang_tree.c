/* Restates slang's syntax tree in the terms of Yosys's own, so that processes.c examines both. Only what that looks at
 * is told apart: declarations, blocks and their events, assignments, branches, loops, calls and selects. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/slang.h"
#include "formats/hdl/syntax_tree.h"
#include "formats/hdl/tokens.h"

typedef struct {
    hdl_facts *facts;
    slang_locator *locate;
    const void *context;
    name_table *used;
} examination;

typedef enum { IN_MODULE, IN_LOGIC, IN_CLOCKED, IN_INITIAL } surroundings;

typedef struct {
    const examination *examination;
    pool *pool;
    const char *module;
    place where;
    VEC(syntax_node) nodes;
    hash_map automatic; /* by address: variables that last only as long as their block runs */
    string_vec shared;  /* signals named through a scope or an interface, which other modules may see */
    name_table *outputs;
    const json_t *target; /* of the assignment that is being restated */
    surroundings inside;
    bool has_waited; /* in the current block */
} restater;

static const char *text_of(const json_t *object, const char *key) {
    const char *value = json_string_value(json_object_get(object, key));
    return value ? value : "";
}

static bool is_among(const char *word, const char *choices) { return hdl_in_list(word, strlen(word), choices); }

static bool is_kind(const json_t *object, const char *kinds) { return is_among(text_of(object, "kind"), kinds); }

/* A link is "ADDRESS NAME"; a system function has just its name. */
static const char *linked_name(const json_t *object, const char *key) {
    const char *link = text_of(object, key), *blank = strchr(link, ' ');
    return blank ? blank + 1 : link;
}

static void doubt_here(const restater *r, const char *phrase) {
    hdl_doubt(r->examination->facts, r->module, r->where, pool_printf(r->pool, "%s in '%s'", phrase, r->module));
}

static size_t open_node(restater *r, const char *kind, const char *name) {
    vec_push(r->pool, &r->nodes, (syntax_node){kind, name, "", r->where.file, (uint32_t)r->where.line, 1});
    return r->nodes.count - 1;
}

static void close_node(restater *r, size_t node) { r->nodes.at[node].size = (uint32_t)(r->nodes.count - node); }

static void restate(restater *r, const json_t *value);

static void restate_member(restater *r, const json_t *object, const char *key) {
    restate(r, json_object_get(object, key));
}

static void wrap(restater *r, const char *kind, const char *name, const json_t *value) {
    size_t node = open_node(r, kind, name);
    restate(r, value);
    close_node(r, node);
}

static void restate_parts(restater *r, const char *kind, const char *name, const json_t *object) {
    size_t node = open_node(r, kind, name);
    const char *key;
    const json_t *part;
    json_object_foreach((json_t *)object, key, part) if (!is_among(key, "type port netType attributes"))
        restate(r, part);
    close_node(r, node);
}

static void restate_number(restater *r, long number) {
    open_node(r, "CONSTANT", "");
    vec_last(&r->nodes).flags = pool_printf(r->pool, " int=%ld", number);
}

/* Slang writes a value in decimal, or after its width and base. */
static void restate_constant(restater *r, const char *value) {
    const char *base = strchr(value, '\'');
    if (base) base += 1 + (base[1] == 's');
    restate_number(r, base && *base ? strtol(base + 1, NULL,
                                             *base == 'b'   ? 2
                                             : *base == 'h' ? 16
                                                            : 10)
                                    : strtol(value, NULL, 10));
}

/* Of a type such as logic[7:0]. */
static void restate_bounds(restater *r, const char *type) {
    if (!glob_matches("*[*:*]", type) || strchr(type, '[') != strrchr(type, '[')) return;
    size_t node = open_node(r, "RANGE", "");
    restate_number(r, strtol(strchr(type, '[') + 1, NULL, 10));
    restate_number(r, strtol(strrchr(type, ':') + 1, NULL, 10));
    close_node(r, node);
}

static bool is_select(const json_t *object) { return is_kind(object, "ElementSelect RangeSelect MemberAccess"); }

/* In the order of the source. */
static void restate_selects(restater *r, const json_t *select) {
    if (!is_select(select)) return;
    restate_selects(r, json_object_get(select, "value"));
    const char *form = text_of(select, "selectionKind");
    size_t node = is_kind(select, "MemberAccess")
                      ? open_node(r, "MEMBER", linked_name(select, "member"))
                      : open_node(r, *form && strcmp(form, "Simple") != 0 ? form : "RANGE", "");
    restate_member(r, select, "selector");
    restate_member(r, select, "left");
    restate_member(r, select, "right");
    close_node(r, node);
}

static void restate_reference(restater *r, const json_t *object) {
    const json_t *whole = object;
    while (is_select(whole)) whole = json_object_get(whole, "value");
    if (!is_kind(whole, "NamedValue HierarchicalValue")) {
        restate_parts(r, "OTHER", "", object);
        return;
    }
    const char *name = linked_name(whole, "symbol");
    if (is_kind(whole, "HierarchicalValue")) vec_push(r->pool, &r->shared, name);
    bool is_automatic = map_find(&r->automatic, strtoull(text_of(whole, "symbol"), NULL, 10)) != NULL;
    size_t node = open_node(r, is_automatic ? "LOCAL" : "IDENTIFIER", name);
    restate_selects(r, object);
    close_node(r, node);
}

/* A target of several parts is a concatenation to processes.c, whatever its syntax. */
static void restate_target(restater *r, const json_t *target) {
    if (is_select(target) || is_kind(target, "NamedValue HierarchicalValue")) {
        restate_reference(r, target);
        return;
    }
    size_t node = open_node(r, "CONCAT", ""), position;
    const char *key;
    const json_t *part;
    json_array_foreach(target, position, part) restate_target(r, part);
    json_object_foreach((json_t *)target, key, part) if (json_is_object(part) || json_is_array(part))
        restate_target(r, part);
    close_node(r, node);
}

static void restate_assignment(restater *r, const char *kind, const json_t *target, const json_t *value) {
    if (r->inside == IN_INITIAL && r->has_waited) doubt_here(r, "a delay in an initial block is ignored");
    size_t node = open_node(r, kind, "");
    const json_t *outer = r->target;
    r->target = NULL;
    restate_target(r, target);
    r->target = target;
    wrap(r, "OTHER", "", value);
    r->target = outer;
    close_node(r, node);
}

static void examine_timing(restater *r, const json_t *timing, bool precedes_statement) {
    if (!timing) return;
    if (!is_kind(timing, "Delay Delay3") && r->inside != IN_INITIAL)
        fail_at(r->pool, r->where, "a block of '%s' waits for an event in its course; give it one event, at its start",
                r->module);
    r->has_waited = true;
    if (r->inside == IN_CLOCKED && precedes_statement) doubt_here(r, "a delay after a clock edge is ignored");
}

static void restate_events(restater *r, const json_t *timing) {
    size_t position;
    const json_t *event;
    json_array_foreach(json_object_get(timing, "events"), position, event) restate_events(r, event);
    if (!is_kind(timing, "SignalEvent")) return;
    bool is_level = strcmp(text_of(timing, "edge"), "None") == 0;
    if (!is_level) r->inside = IN_CLOCKED;
    wrap(r, is_level ? "EDGE" : "POSEDGE", "", json_object_get(timing, "expr"));
}

static void restate_block(restater *r, const json_t *block) {
    const char *kind = text_of(block, "procedureKind");
    const json_t *body = json_object_get(block, "body");
    r->inside = is_among(kind, "Initial Final") ? IN_INITIAL : IN_LOGIC;
    r->has_waited = false;
    size_t node = open_node(r, r->inside == IN_INITIAL ? "INITIAL" : "ALWAYS", "");
    if (is_among(kind, "AlwaysComb AlwaysLatch")) open_node(r, "ATTR", "always_comb");
    while (is_kind(body, "Block")) body = json_object_get(body, "body");
    const json_t *timing = json_object_get(body, "timing");
    if (r->inside != IN_INITIAL && is_kind(timing, "SignalEvent EventList ImplicitEvent")) {
        restate_events(r, timing);
        body = json_object_get(body, "stmt");
    }
    restate(r, body);
    close_node(r, node);
    r->inside = IN_MODULE;
}

static void restate_declaration(restater *r, const json_t *declared) {
    const char *name = text_of(declared, "name");
    const json_t *value = json_object_get(declared, "initializer");
    if (strcmp(text_of(declared, "lifetime"), "Automatic") == 0) {
        map_at(&r->automatic, (uint64_t)json_integer_value(json_object_get(declared, "addr")), 0);
        wrap(r, "OTHER", "", value);
        return;
    }
    size_t node = open_node(r, "WIRE", name);
    restate_bounds(r, text_of(declared, "type"));
    close_node(r, node);
    if (!value || !is_kind(declared, "Net")) return;
    node = open_node(r, "ASSIGN", "");
    open_node(r, "IDENTIFIER", name);
    wrap(r, "OTHER", "", value);
    close_node(r, node);
}

static void examine_module(const examination *e, const json_t *body, bool is_top);

static void restate_item(restater *r, const json_t *item) {
    if (is_kind(item, "Variable Net FormalArgument")) {
        restate_declaration(r, item);
    } else if (is_kind(item, "Port")) {
        if (strcmp(text_of(item, "direction"), "In") != 0) names_add(r->outputs, linked_name(item, "internalSymbol"));
    } else if (is_kind(item, "ProceduralBlock")) {
        restate_block(r, item);
    } else if (is_kind(item, "ContinuousAssign")) {
        const json_t *assignment = json_object_get(item, "assignment");
        restate_assignment(r, "ASSIGN", json_object_get(assignment, "left"), json_object_get(assignment, "right"));
    } else if (is_kind(item, "Instance")) {
        examine_module(r->examination, json_object_get(item, "body"), false);
        wrap(r, "CELL", "", json_object_get(item, "connections"));
    } else if (is_kind(item, "PrimitiveInstance")) {
        doubt_here(r, "a gate primitive has the sites of its expression, and a buf none,");
        restate_parts(r, "PRIMITIVE", "", item);
    } else if (is_kind(item, "Subroutine")) {
        restate_parts(r, "FUNCTION", text_of(item, "name"), item);
    } else if (!json_is_true(json_object_get(item, "isUninstantiated"))) {
        restate_parts(r, "OTHER", "", item);
    }
}

static void restate_operation(restater *r, const json_t *object) {
    const json_t *operand = json_object_get(object, "operand");
    const char *callee = linked_name(object, "subroutine");
    if (is_kind(object, "Assignment")) {
        bool is_late = json_is_true(json_object_get(object, "isNonBlocking"));
        examine_timing(r, json_object_get(object, "timingControl"), !is_late);
        restate_assignment(r, is_late ? "ASSIGN_LE" : "ASSIGN_EQ", json_object_get(object, "left"),
                           json_object_get(object, "right"));
    } else if (is_among(text_of(object, "op"), "Preincrement Predecrement Postincrement Postdecrement")) {
        restate_assignment(r, "ASSIGN_EQ", operand, operand);
    } else if (is_kind(object, "LValueReference")) {
        const json_t *target = r->target;
        r->target = NULL;
        restate(r, target);
        r->target = target;
    } else if (is_kind(object, "Call")) {
        bool prints = *callee == '$' && strcmp(text_of(object, "type"), "void") == 0;
        restate_parts(r, prints ? "TCALL" : "FCALL", callee, object);
    } else if (is_kind(object, "Conditional Case")) {
        if (is_kind(object, "Conditional") && strcmp(text_of(object, "check"), "None") != 0)
            doubt_here(r, "a `unique if` or `priority if` is a plain `if`");
        restate_parts(r, "CASE", "", object);
    } else if (is_kind(object, "ForLoop ForeachLoop RepeatLoop WhileLoop DoWhileLoop")) {
        restate_parts(r, "FOR", "", object);
    } else {
        if (is_kind(object, "Timed")) examine_timing(r, json_object_get(object, "timing"), true);
        restate_item(r, object);
    }
}

static void restate(restater *r, const json_t *value) {
    size_t position;
    const json_t *element;
    json_array_foreach(value, position, element) restate(r, element);
    if (!json_is_object(value) || is_kind(value, "ImmediateAssertion ConcurrentAssertion Property Sequence")) return;
    if (*text_of(value, "constant"))
        restate_constant(r, text_of(value, "constant"));
    else if (is_select(value) || is_kind(value, "NamedValue HierarchicalValue"))
        restate_reference(r, value);
    else
        restate_operation(r, value);
}

static void examine_module(const examination *e, const json_t *body, bool is_top) {
    pool *scratch = pool_new(e->facts->pool);
    restater r = {e, scratch, text_of(body, "name"), .automatic.pool = scratch, .outputs = names_new(scratch)};
    if (!*r.module) fail_at(scratch, NOWHERE, "slang printed an instance without its module");
    r.where = e->locate(e->context, r.module);
    names_add(e->used, r.module);
    size_t root = open_node(&r, "MODULE", r.module);
    restate_member(&r, body, "members");
    for (size_t i = 0; i < r.nodes.count; i++)
        if (syntax_is(&r.nodes.at[i], "WIRE") && names_find(r.outputs, r.nodes.at[i].name, strlen(r.nodes.at[i].name)))
            r.nodes.at[i].flags = " output";
    vec_each (name, &r.shared) {
        open_node(&r, "WIRE", *name);
        vec_last(&r.nodes).flags = " output";
    }
    close_node(&r, root);
    hdl_examine_processes(e->facts, r.nodes.at, is_top);
    pool_free(scratch);
}

void slang_examine_tree(hdl_facts *facts, const json_t *root, slang_locator *locate, const void *context,
                        name_table *used) {
    examination e = {facts, locate, context, used};
    size_t position;
    const json_t *member;
    json_array_foreach(json_object_get(root, "members"), position, member) if (is_kind(member, "Instance"))
        examine_module(&e, json_object_get(member, "body"), true);
}
