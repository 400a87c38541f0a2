/* Synthesis makes logic of a block whatever wakes it, and lets every flip-flop sample before any changes. A simulator
 * does neither. So each block's reads and writes are listed in order, and three things are doubted: a read that does
 * not wake its block, a read before the block's own write, and a blocking write that another clocked block can see. */
#include <string.h>

#include "formats/hdl/syntax_tree.h"

enum { DEEPEST_WALK = 5000 };

typedef struct {
    const syntax_node *identifier;
    name_id signal;
    bool writes, blocks;
    bool is_own;   /* a read of what the block has written before */
    bool indirect; /* in a function or a task */
} access;

typedef enum { CONTINUOUS, COMBINATIONAL, CLOCKED, INSTANCE } process_kind;

typedef struct {
    const syntax_node *node;
    process_kind kind;
    VEC(access) accesses;
} process;

typedef struct {
    const syntax_node *declaration, *routine;
    long writes, late_writes; /* blocking ones and others, on the way to the current statement */
    bool is_output, is_called;
    const access *cause; /* the blocking write that changes it at a clock edge */
} signal_facts;

typedef struct {
    hdl_facts *facts;
    pool *pool;
    const syntax_node *module;
    name_table *names;
    VEC(signal_facts) signals; /* by name */
    VEC(process) processes;
    /* Of the walk: */
    process *current;
    const syntax_node *routine;
    size_t loops, depth;
} examiner;

static signal_facts *declare(examiner *e, const char *name) {
    name_id id = names_add(e->names, name);
    while (e->signals.count <= id) vec_push(e->pool, &e->signals, (signal_facts){0});
    return &e->signals.at[id];
}

static bool is_routine(const syntax_node *n) { return syntax_is(n, "FUNCTION") || syntax_is(n, "TASK"); }

static bool is_variable(const syntax_node *n) {
    return *n->name &&
           (syntax_is(n, "WIRE") || syntax_is(n, "MEMORY") || syntax_is(n, "STRUCT") || syntax_is(n, "UNION"));
}

static bool is_local(const examiner *e, const char *name) {
    if (!e->routine) return false;
    each_descendant (n, e->routine)
        if (is_variable(n) && strcmp(n->name, name) == 0) return true;
    return false;
}

static void doubt_access(examiner *e, const access *a, const char *before, const char *after) {
    hdl_doubt(e->facts, e->module->name, (place){a->identifier->file, a->identifier->line, 0},
              pool_printf(e->pool, "%s'%s'%s", before, a->identifier->name, after));
}

/* A loop's counter is a constant once the loop is unrolled. */
static bool has_varying_index(const examiner *e, const syntax_node *identifier) {
    each_descendant (n, identifier) {
        const signal_facts *signal = &e->signals.at[names_find(e->names, n->name, strcspn(n->name, "."))];
        if (signal->declaration && !(e->loops && signal->writes)) return true;
    }
    return false;
}

static void note_access(examiner *e, access a) {
    const char *name = a.identifier->name;
    a.signal = names_find(e->names, name, strlen(name));
    bool is_member = !a.signal;
    if (is_member) a.signal = names_find(e->names, name, strcspn(name, "."));
    signal_facts *signal = &e->signals.at[a.signal];
    if (!signal->declaration || is_local(e, name)) return;
    if (is_member && has_varying_index(e, a.identifier)) /* Yosys lets it reach into the next member */
        doubt_access(e, &a, "the index of ", " stays within its bounds");
    if (a.blocks && signal->late_writes) doubt_access(e, &a, "this = overrides an earlier <= to ", "");
    signal->late_writes += a.writes && !a.blocks;
    a.is_own = signal->writes > 0;
    a.indirect = e->routine != NULL;
    signal->writes += a.blocks;
    vec_push(e->pool, &e->current->accesses, a);
}

static void walk(examiner *e, const syntax_node *n);

static void walk_target(examiner *e, const syntax_node *n, bool blocks) {
    each_child (child, n) {
        if (syntax_is(n, "CONCAT"))
            walk_target(e, child, blocks);
        else
            walk(e, child);
    }
    if (syntax_is(n, "IDENTIFIER")) note_access(e, (access){.identifier = n, .writes = true, .blocks = blocks});
}

static void count_writes(examiner *e, size_t first, long change) {
    for (size_t i = first; i < e->current->accesses.count; i++) {
        const access *a = &e->current->accesses.at[i];
        if (a->writes)
            *(a->blocks ? &e->signals.at[a->signal].writes : &e->signals.at[a->signal].late_writes) += change;
    }
}

/* One branch does not see another's writes, but for those of an earlier turn of a loop. */
static void walk_branches(examiner *e, const syntax_node *n) {
    size_t first = e->current->accesses.count;
    each_child (child, n) {
        size_t before = e->current->accesses.count;
        walk(e, child);
        count_writes(e, before, -1);
    }
    count_writes(e, first, 1);
}

static void walk_call(examiner *e, const syntax_node *call) {
    signal_facts *callee = &e->signals.at[names_find(e->names, call->name, strlen(call->name))];
    if (!callee->routine && syntax_is(call, "TCALL")) return; /* $display and its kind */
    size_t position = 0;
    if (callee->routine && syntax_is(call, "TCALL")) {
        each_child (formal, callee->routine) {
            bool is_output = strstr(formal->flags, " output"), is_input = strstr(formal->flags, " input");
            const syntax_node *actual = is_input || is_output ? syntax_child(call, position++) : NULL;
            if (actual && is_input) walk(e, actual);
            if (actual && is_output) walk_target(e, actual, true);
        }
    } else {
        each_child (actual, call) walk(e, actual);
    }
    if (!callee->routine || callee->is_called) return;
    const syntax_node *caller = e->routine;
    callee->is_called = true;
    e->routine = callee->routine;
    each_child (statement, callee->routine) walk(e, statement);
    e->routine = caller;
}

static bool asks_for_shape(const syntax_node *n) {
    static const char *const functions[] = {"$bits", "$size", "$low", "$high", "$left", "$right"};
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (strcmp(n->name, functions[i]) == 0) return true;
    return false;
}

static bool is_no_hardware(const syntax_node *n) {
    static const char *const kinds[] = {"ATTR", "ASSERT", "ASSUME", "COVER", "EDGE", "WIRE", "MEMORY"};
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (syntax_is(n, kinds[i])) return true;
    return syntax_is(n, "FCALL") && asks_for_shape(n);
}

static void walk(examiner *e, const syntax_node *n) {
    if (!n || is_no_hardware(n)) return;
    if (++e->depth > DEEPEST_WALK) {
        each_descendant (inner, n)
            if (syntax_is(inner, "IDENTIFIER")) note_access(e, (access){.identifier = inner});
    } else if (strncmp(n->kind, "ASSIGN", strlen("ASSIGN")) == 0 && syntax_child(n, 0)) {
        walk(e, syntax_child(n, 1));
        walk_target(e, syntax_child(n, 0), syntax_is(n, "ASSIGN_EQ"));
    } else if (syntax_is(n, "CASE") && !e->loops) {
        walk_branches(e, n);
    } else if (syntax_is(n, "FCALL") || syntax_is(n, "TCALL")) {
        walk_call(e, n);
    } else {
        bool is_loop = syntax_is(n, "FOR") || syntax_is(n, "REPEAT");
        if (syntax_is(n, "IDENTIFIER")) note_access(e, (access){.identifier = n});
        e->loops += is_loop;
        each_child (child, n) walk(e, child);
        e->loops -= is_loop;
    }
    e->depth--;
}

static void list_items(examiner *e) {
    const syntax_node *routine_end = e->module;
    declare(e, "");
    each_descendant (n, e->module) {
        if (n < routine_end) continue;
        if (is_routine(n)) {
            declare(e, n->name)->routine = n;
            routine_end = n + n->size;
        } else if (is_variable(n)) {
            declare(e, n->name)->declaration = n;
            declare(e, n->name)->is_output |= strstr(n->flags, " output") != NULL;
        } else if (syntax_is(n, "ALWAYS")) {
            bool clocked = syntax_find_child(n, "POSEDGE") || syntax_find_child(n, "NEGEDGE");
            vec_push(e->pool, &e->processes, (process){.node = n, .kind = clocked ? CLOCKED : COMBINATIONAL});
        } else if (syntax_is(n, "ASSIGN") || syntax_is(n, "PRIMITIVE") || syntax_is(n, "CELL")) {
            vec_push(e->pool, &e->processes,
                     (process){.node = n, .kind = syntax_is(n, "ASSIGN") ? CONTINUOUS : INSTANCE});
        }
    }
}

static void list_accesses(examiner *e) {
    u32_vec routines = {0};
    for (name_id id = 0; id < e->signals.count; id++)
        if (e->signals.at[id].routine) vec_push(e->pool, &routines, id);
    vec_each (p, &e->processes) {
        e->current = p;
        walk(e, p->node);
        count_writes(e, 0, -1);
        vec_each (id, &routines) e->signals.at[*id].is_called = false;
    }
}

static bool same_nodes(const syntax_node *a, const syntax_node *b, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (a[i].size != b[i].size) return false;
        bool same_value = !syntax_is(a + i, "CONSTANT") || strcmp(a[i].flags, b[i].flags) == 0;
        if (!syntax_is(a + i, b[i].kind) || strcmp(a[i].name, b[i].name) != 0 || !same_value) return false;
    }
    return true;
}

static bool same_tree(const syntax_node *a, const syntax_node *b) { return same_nodes(a, b, a->size); }

/* False unless the node has one range, of numbers. */
static bool bounds_of(const syntax_node *n, long *low, long *high) {
    const syntax_node *range = syntax_child(n, 0);
    if (!syntax_is(range, "RANGE") || syntax_child(n, 1) || !syntax_number(syntax_child(range, 0), low)) return false;
    long other = *low;
    if (syntax_child(range, 1) && !syntax_number(syntax_child(range, 1), &other)) return false;
    *high = other > *low ? other : *low;
    *low = other > *low ? *low : other;
    return true;
}

static bool covers(const examiner *e, const syntax_node *whole, const access *part) {
    const syntax_node *own = part->identifier;
    if (strcmp(whole->name, own->name) != 0 && strcmp(whole->name, names_text(e->names, part->signal)) != 0)
        return false;
    if (whole->size <= own->size && same_nodes(whole + 1, own + 1, whole->size - 1)) return true;
    const syntax_node *declaration = e->signals.at[part->signal].declaration, *all = syntax_child(declaration, 0);
    if (syntax_is(declaration, "WIRE") && all && same_tree(whole + 1, all)) return true;
    long low, high, own_low, own_high;
    return bounds_of(whole, &low, &high) && bounds_of(own, &own_low, &own_high) && low <= own_low && own_high <= high;
}

static bool wakes(const examiner *e, const process *p, const access *read) {
    if (p->kind == CONTINUOUS || !syntax_find_child(p->node, "EDGE")) {
        if (!read->indirect || syntax_has_attribute(p->node, "always_comb")) return true;
        vec_each (other, &p->accesses)
            if (!other->indirect && !other->writes && other->signal == read->signal) return true;
        return false;
    }
    each_child (edge, p->node) {
        if (!syntax_is(edge, "EDGE")) continue;
        each_descendant (n, edge) {
            if (!syntax_is(n, "IDENTIFIER")) continue;
            if (covers(e, n, read)) return true;
            n += n->size - 1;
        }
    }
    return false;
}

static bool is_written_later(const examiner *e, const process *p, const access *read) {
    for (const access *later = read; later < p->accesses.at + p->accesses.count; later++)
        if (later->blocks && later->signal == read->signal && covers(e, later->identifier, read)) return true;
    return false;
}

static void examine_logic(examiner *e, const process *p) {
    vec_each (read, &p->accesses) {
        if (read->writes || read->is_own) continue;
        if (is_written_later(e, p, read))
            doubt_access(e, read, "", ", read before its block assigns it, has the new value already");
        else if (!wakes(e, p, read))
            doubt_access(e, read, "logic follows ", ", which its sensitivity list lacks");
        else
            continue;
        return;
    }
}

static bool assigns(const process *p, name_id signal) {
    vec_each (a, &p->accesses)
        if (a->writes && a->signal == signal) return true;
    return false;
}

/* The blocking write whose effect the process reads, if any. */
static const access *cause_read_by(const examiner *e, const process *p) {
    vec_each (a, &p->accesses) {
        const access *cause = e->signals.at[a->signal].cause;
        if (cause && !a->writes && !a->is_own && !assigns(p, a->signal)) return cause;
    }
    return NULL;
}

/* Follows the block's blocking writes through the module's logic. */
static const access *racing_write(examiner *e, const process *writer, bool is_top) {
    vec_each (signal, &e->signals) signal->cause = NULL;
    vec_each (a, &writer->accesses)
        if (a->blocks) e->signals.at[a->signal].cause = a;
    for (bool spreads = true; spreads;) {
        spreads = false;
        vec_each (p, &e->processes) {
            const access *cause = p == writer ? NULL : cause_read_by(e, p);
            if (cause && p->kind >= CLOCKED) return cause;
            vec_each (a, &p->accesses) {
                if (!cause || !a->writes || e->signals.at[a->signal].cause) continue;
                e->signals.at[a->signal].cause = cause;
                spreads = true;
            }
        }
    }
    vec_each (signal, &e->signals)
        if (signal->cause && signal->is_output && !is_top) return signal->cause;
    return NULL;
}

static void examine_clocked(examiner *e, const process *p, bool is_top) {
    bool blocks = false;
    vec_each (a, &p->accesses) blocks |= a->blocks;
    const access *write = blocks ? racing_write(e, p, is_top) : NULL;
    if (write) doubt_access(e, write, "other blocks sample ", " before this blocking assignment changes it");
}

void hdl_examine_outsider(hdl_facts *facts, const syntax_node *module, const char *top) {
    each_descendant (n, module) {
        const syntax_node *target = syntax_is(n, "DEFPARAM") ? syntax_child(n, 0) : NULL;
        if (target && strcspn(target->name, ".") == strlen(top) && strncmp(target->name, top, strlen(top)) == 0)
            hdl_doubt(facts, NULL, (place){target->file, target->line, 0}, "a defparam outside the design is ignored");
    }
}

void hdl_examine_processes(hdl_facts *facts, const syntax_node *module, bool is_top) {
    pool *scratch = pool_new(facts->pool);
    examiner e = {.facts = facts, .pool = scratch, .module = module, .names = names_new(scratch)};
    list_items(&e);
    list_accesses(&e);
    vec_each (p, &e.processes) {
        pool_poll(scratch);
        if (p->kind <= COMBINATIONAL) examine_logic(&e, p);
        if (p->kind == CLOCKED) examine_clocked(&e, p, is_top);
    }
    pool_free(scratch);
}
