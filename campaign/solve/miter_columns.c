/* One problem for all faults in the words of a code. A decoder corrects or reports a few wrong bits in each word, and
 * it is the same for all words, so the faults differ only in the columns that they reach. Trusted. */
#include "campaign/solve/miter_columns.h"

#include "campaign/solve/miter_builder.h"
#include "logic/aig/words.h"

enum { NO_COLUMN = UINT32_MAX };

static uint32_t column_of(const column_list *members, node_id id) {
    size_t low = 0, high = members->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (members->at[middle].node == id) return members->at[middle].column;
        if (members->at[middle].node < id)
            low = middle + 1;
        else
            high = middle;
    }
    return NO_COLUMN;
}

bool columns_fit(const testbench *s, const column_list *members) {
    vec_each (m, members) {
        bool rises = m == members->at || m[-1].node < m->node;
        if (!rises || !testbench_holds(s, m->node) || m->column >= members->count) return false;
    }
    return true;
}

bool columns_hold_sites(const column_list *members, const fault *f) {
    for (uint32_t i = 0; i < fault_site_count(f); i++)
        if (column_of(members, fault_site(f, i)) == NO_COLUMN) return false;
    return true;
}

typedef struct {
    u32_vec columns;
    uint32_t fault;
} fault_pattern;

static int in_dictionary_order(const void *first, const void *second) {
    const u32_vec *a = &((const fault_pattern *)first)->columns, *b = &((const fault_pattern *)second)->columns;
    for (size_t i = 0; i < a->count && i < b->count; i++)
        if (a->at[i] != b->at[i]) return ORDER(a->at[i], b->at[i]);
    return ORDER(a->count, b->count);
}

static u32_vec columns_of_fault(pool *p, const column_list *members, const fault *f) {
    u32_vec columns = {.at = NEW_ARRAY(p, uint32_t, fault_site_count(f))};
    for (uint32_t i = 0; i < fault_site_count(f); i++) columns.at[i] = column_of(members, fault_site(f, i));
    u32_sort(columns.at, fault_site_count(f));
    for (uint32_t i = 0; i < fault_site_count(f); i++)
        if (!i || columns.at[i] != vec_last(&columns)) columns.at[columns.count++] = columns.at[i];
    return columns;
}

error_patterns error_patterns_of(pool *p, const column_list *members, fault_group who) {
    error_patterns found = {.of_fault = {NEW_ARRAY(p, uint32_t, who.count), who.count, who.count}};
    VEC(fault_pattern) all = {0};
    for (uint32_t i = 0; i < who.count; i++)
        vec_push(p, &all, (fault_pattern){columns_of_fault(p, members, &who.faults[i]), i});
    vec_sort(&all, in_dictionary_order);
    vec_each (one, &all) {
        if (one == all.at || in_dictionary_order(one - 1, one)) vec_push(p, &found.columns, one->columns);
        found.of_fault.at[one->fault] = (uint32_t)found.columns.count - 1;
    }
    vec_each (member, members)
        if (member->column >= found.column_count) found.column_count = member->column + 1;
    return found;
}

typedef struct {
    aig *aig;
    uint32_t count;
    literal *is_loose, *none_from; /* by column: it is in the pattern; no later one is, nor it */
} column_choice;

static column_choice choose_columns(pool *p, aig *g, uint32_t count) {
    column_choice c = {g, count, NEW_ARRAY(p, literal, count), NEW_ARRAY(p, literal, count + 1)};
    for (uint32_t column = 0; column < count; column++) c.is_loose[column] = aig_fresh(g, false);
    c.none_from[count] = LITERAL_1;
    for (uint32_t column = count; column--;)
        c.none_from[column] = aig_and(g, c.is_loose[column] ^ 1, c.none_from[column + 1]);
    return c;
}

/* Whether the choice goes on as one of these patterns does, after the `shared` columns that they begin with. This is a
 * decision diagram, so hashing makes a counter of all pairs, and the solver's proofs stay short. */
static literal continues_as(const column_choice *c, const u32_vec *first, const u32_vec *end, size_t shared) {
    uint32_t from = shared ? first->at[shared - 1] + 1 : 0;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a group has a fault, and so a pattern */
    literal ends = first->count == shared ? c->none_from[from] : LITERAL_0, goes_on = LITERAL_0;
    first += first->count == shared;
    for (uint32_t column = first < end ? end[-1].at[shared] + 1 : from; column-- > from;) {
        const u32_vec *begin = end;
        while (begin > first && begin[-1].at[shared] == column) begin--;
        literal with_it = begin < end ? continues_as(c, begin, end, shared + 1) : LITERAL_0;
        goes_on = bit_choice(c->aig, c->is_loose[column], with_it, goes_on);
        end = begin;
    }
    return aig_or(c->aig, ends, goes_on);
}

/* A glitch stands for any value too, so the sites take nothing else if one of the faults is a glitch. */
static void evaluate_loose(pool *p, miter *m, const column_list *members, const literal *is_loose) {
    const node_id *site = m->sites.at, *end = site + m->sites.count;
    m->placed.count = 0;
    vec_each (member, members) {
        while (site < end && *site < member->node) site++;
        saboteur s = {.does = SABOTAGE_GLITCH, .when = is_loose[member->column]};
        if (!m->glitches || site == end || *site != member->node)
            s = (saboteur){SABOTAGE_FORCE, s.when, aig_fresh(m->aig, false)};
        vec_push(p, &m->placed, (placed_saboteur){member->node, .saboteur = s});
    }
    miter_evaluate(m, true);
}

static u32_vec watched_nodes(pool *p, const testbench *s, question_set question) {
    u32_vec watched = {0};
    if (question == ASK_REPORT)
        u32_append(p, &watched, (node_id[]){s->alarm, s->notice}, 2);
    else
        u32_append(p, &watched, s->ports.at, s->ports.count);
    return watched;
}

/* Cells that bear on no port and no alarm, such as a count of errors, may hold anything. */
static literal other_cells_differ(pool *p, miter *m, const column_claim *claim, const literal *is_loose) {
    const testbench *s = m->testbench;
    u32_vec roots = watched_nodes(p, s, claim->question);
    if (claim->question == ASK_DANGER) vec_push(p, &roots, s->alarm);
    const bool *matters = netlist_cone(p, s->net, roots.at, roots.count);
    literal any = LITERAL_0;
    for (size_t i = 0; i < s->net->cells.count; i++) {
        if (!matters[s->net->cells.at[i]]) continue;
        uint32_t column = column_of(claim->members, s->net->cells.at[i]);
        literal is_owed = column == NO_COLUMN ? LITERAL_1 : is_loose[column] ^ 1;
        any = aig_or(m->aig, any, aig_and(m->aig, is_owed, bit_xor(m->aig, m->faulty_state[i], m->good_state[i])));
    }
    return any;
}

problem miter_columns(pool *p, const testbench *s, fault_group who, const column_claim *claim) {
    pool *own = pool_new(p);
    miter m = miter_start(own, s, who);
    aig *g = m.aig;
    error_patterns patterns = error_patterns_of(own, claim->members, who);
    column_choice choice = choose_columns(own, g, patterns.column_count);
    const literal *is_loose = choice.is_loose;
    literal is_pattern = continues_as(&choice, patterns.columns.at, patterns.columns.at + patterns.columns.count, 0);
    literal counts = aig_and(g, aig_and(g, m.powered, miter_counts(&m)), is_pattern);
    literal *has_changed = NEW_ARRAY(own, literal, claim->wait + 1); /* a port, up to that cycle */
    u32_vec watched = watched_nodes(own, s, claim->question);
    literal leaks = LITERAL_0, restarts = LITERAL_0, in_time = LITERAL_0;
    for (uint32_t cycle = 0; cycle <= claim->wait; cycle++) {
        evaluate_loose(own, &m, claim->members, is_loose);
        if (cycle) has_changed[cycle] = has_changed[cycle - 1];
        vec_each (id, &watched) has_changed[cycle] = aig_or(g, has_changed[cycle], miter_differs(&m, *id));
        if (claim->question == ASK_DANGER) {
            literal is_late = cycle > s->timing.within ? has_changed[cycle - s->timing.within - 1] : LITERAL_0;
            in_time = aig_or(g, in_time, aig_and(g, miter_alarm(&m), is_late ^ 1));
            if (cycle <= s->timing.within) restarts = aig_or(g, restarts, m.good.values[s->restart]);
        }
        miter_advance(&m);
        if (!cycle) leaks = other_cells_differ(own, &m, claim, is_loose);
    }
    literal harm = aig_or(g, leaks, aig_and(g, has_changed[0], restarts ^ 1));
    literal bad = aig_and(g, aig_and(g, harm, in_time ^ 1), counts);
    problem q = miter_finish(p, &m, &bad, 1, s->net->inputs.count + choice.count);
    u32_append(p, &q.guards, q.net->inputs.at + s->net->inputs.count, choice.count);
    return q;
}
