/* Makes one step of a network: a choice of an edge alone, a sync, or nothing. Each is found by a case on the location
 * of its first process. A sync is not multiplied out: its parties pick their edges in turn. If one changes integers,
 * the picks are noted and the statements run afterwards, since every guard reads the state before the step. */
#include "base/hash.h"
#include "timed/tchecker/network.h"

typedef struct {
    tck_network *network;
    pool *pool;
    timed_model *model;
    hash_map synchronous; /* processes with events */
    timed_variable_id *picks;

} composer;

static uint64_t key_of(size_t process, name_id event) { return (uint64_t)process << 32 | event; }

static u32_vec *lists_by_location(composer *c, const tck_process *process) {
    return NEW_ARRAY(c->pool, u32_vec, process->locations.count);
}

/* A choice among the parts listed for the process's location, or `otherwise` if there are none. */
static timed_statement by_location(composer *c, const tck_process *process, const u32_vec *lists,
                                   timed_statement otherwise) {
    u32_vec cases = {0};
    for (size_t l = 0; l < process->locations.count; l++)
        vec_push(c->pool, &cases, lists[l].count ? timed_choice(c->model, lists[l].at, lists[l].count) : otherwise);
    return timed_case(c->model, timed_read(c->model, process->at), cases.at, cases.count);
}

static timed_expr located_in(composer *c, const tck_process *process, const timed_expr *flags) {
    return timed_select(c->model, timed_read(c->model, process->at), flags, process->locations.count);
}

static timed_statement taken(composer *c, const tck_process *process, const tck_edge *edge) {
    timed_model *m = c->model;
    const char *note =
        pool_printf(c->pool, "%s: %s -> %s (%s)", process->name, names_text(process->location_names, edge->source + 1),
                    names_text(process->location_names, edge->target + 1), names_text(c->network->events, edge->event));
    timed_statement parts[] = {edge->action, timed_assign(m, process->at, timed_number(m, edge->target)),
                               timed_note(m, note)};
    return timed_sequence(m, parts, COUNT_OF(parts));
}

static bool uses_integers(composer *c, tck_party party) {
    vec_each (edge, &c->network->processes.at[party.process].edges)
        if (edge->event == party.event && edge->uses_integers) return true;
    return false;
}

/* Picks one of the party's edges and takes it; or with `later`, leaves there the statement that does. */
static timed_statement take_part(composer *c, tck_party party, timed_statement *later) {
    timed_model *m = c->model;
    const tck_process *process = &c->network->processes.at[party.process];
    u32_vec *now = lists_by_location(c, process), *after = lists_by_location(c, process);
    if (later && !c->picks[party.process])
        c->picks[party.process] =
            timed_add_variable(m, (timed_variable){"$edge", 0, (int64_t)process->edges.count, .transient = true});
    vec_each (edge, &process->edges) {
        if (edge->event != party.event) continue;
        if (party.weak && edge->guard != TIMED_SKIP)
            fail_at(c->pool, edge->where, "an edge of a weak sync cannot have a guard");
        timed_statement rest = taken(c, process, edge);
        if (later) {
            vec_push(c->pool, &after[edge->source], rest);
            size_t pick = now[edge->source].count;
            rest = pick ? timed_assign(m, c->picks[party.process], timed_number(m, (int64_t)pick)) : TIMED_SKIP;
        }
        vec_push(c->pool, &now[edge->source], timed_then(m, edge->guard, rest));
    }
    for (size_t l = 0; later && l < process->locations.count; l++) {
        if (!after[l].count) continue;
        after[l].at[0] = timed_case(m, timed_read(m, c->picks[party.process]), after[l].at, after[l].count);
        after[l].count = 1;
    }
    if (later) *later = by_location(c, process, after, TIMED_SKIP);
    return by_location(c, process, now, party.weak ? TIMED_SKIP : TIMED_BLOCK);
}

/* For each location, whether the party has an edge there, and if `committed`, it is such a location too. */
static timed_expr *takes_part_in(composer *c, tck_party party, bool committed) {
    const tck_process *process = &c->network->processes.at[party.process];
    timed_expr *flags = NEW_ARRAY(c->pool, timed_expr, process->locations.count);
    vec_each (edge, &process->edges)
        if (edge->event == party.event)
            flags[edge->source] = !committed || process->locations.at[edge->source].committed;
    return flags;
}

static timed_expr any_takes_part(composer *c, const tck_sync *sync, bool committed) {
    timed_expr any = TIMED_FALSE;
    vec_each (party, sync)
        any = timed_or(c->model,
                       located_in(c, &c->network->processes.at[party->process], takes_part_in(c, *party, committed)),
                       any);
    return any;
}

static timed_statement take_sync(composer *c, const tck_sync *sync) {
    timed_model *m = c->model;
    u32_vec parts = {0}, later = {0};
    bool deferring = false;
    vec_each (party, sync) {
        timed_statement rest = TIMED_SKIP;
        deferring = deferring || (party != &vec_last(sync) && uses_integers(c, *party));
        vec_push(c->pool, &parts, take_part(c, *party, deferring ? &rest : NULL));
        vec_push(c->pool, &later, rest);
    }
    u32_append(c->pool, &parts, later.at, later.count);
    return timed_sequence(m, parts.at, parts.count);
}

static size_t count_set(const timed_expr *flags, size_t count) {
    size_t set = 0;
    for (size_t i = 0; i < count; i++) set += flags[i];
    return set;
}

/* The strong party that is ready in the least share of its locations, or NULL. */
static const tck_party *leader_of(composer *c, const tck_sync *sync) {
    const tck_party *leader = NULL;
    size_t ready = 0, locations = 0;
    vec_each (party, sync) {
        size_t own = c->network->processes.at[party->process].locations.count;
        size_t set = count_set(takes_part_in(c, *party, false), own);
        if (!party->weak && (!leader || set * locations < ready * own)) leader = party, ready = set, locations = own;
    }
    return leader;
}

/* Lists a sync under the locations of its leader, or else in `anywhere`. No guard is evaluated, and so can meet an
 * error, unless every strong party has an edge. */
static void list_sync(composer *c, const tck_sync *sync, bool committed, u32_vec **lists, u32_vec *anywhere) {
    timed_model *m = c->model;
    const tck_party *leader = leader_of(c, sync);
    timed_expr allowed = committed || !leader ? any_takes_part(c, sync, committed) : TIMED_TRUE;
    if (allowed == TIMED_FALSE) return;
    timed_statement whole = take_sync(c, sync);
    vec_each (party, sync) {
        if (party->weak || party == leader || party == sync->at) continue;
        timed_expr ready = located_in(c, &c->network->processes.at[party->process], takes_part_in(c, *party, false));
        whole = timed_if(m, ready, whole, TIMED_BLOCK);
    }
    whole = timed_if(m, allowed, whole, TIMED_BLOCK);
    if (!leader) {
        vec_push(c->pool, anywhere, whole);
        return;
    }
    const timed_expr *flags = takes_part_in(c, *leader, false);
    for (size_t l = 0; l < c->network->processes.at[leader->process].locations.count; l++)
        if (flags[l]) vec_push(c->pool, &lists[leader->process][l], whole);
}

/* If `committed`, only those that leave such a location. */
static timed_statement any_edge(composer *c, bool committed) {
    timed_model *m = c->model;
    tck_network *n = c->network;
    u32_vec **lists = NEW_ARRAY(c->pool, u32_vec *, n->processes.count), choices = {0};
    for (size_t i = 0; i < n->processes.count; i++) {
        const tck_process *process = &n->processes.at[i];
        lists[i] = lists_by_location(c, process);
        vec_each (edge, &process->edges) {
            bool alone = !map_find(&c->synchronous, key_of(i, edge->event));
            if (alone && process->locations.at[edge->source].committed == committed)
                vec_push(c->pool, &lists[i][edge->source], timed_then(m, edge->guard, taken(c, process, edge)));
        }
    }
    vec_each (sync, &n->syncs) list_sync(c, sync, committed, lists, &choices);
    for (size_t i = 0; i < n->processes.count; i++)
        vec_push(c->pool, &choices, by_location(c, &n->processes.at[i], lists[i], TIMED_BLOCK));
    return timed_choice(m, choices.at, choices.count);
}

void tck_compose(tck_network *n) {
    timed_model *m = n->model;
    composer c = {n, n->pool, m, {.pool = n->pool}, NEW_ARRAY(n->pool, timed_variable_id, n->processes.count)};
    vec_each (sync, &n->syncs)
        vec_each (party, sync) map_at(&c.synchronous, key_of(party->process, party->event), 0);
    timed_expr any_committed = TIMED_FALSE;
    u32_vec invariants = {0};
    vec_each (process, &n->processes) {
        size_t count = process->locations.count;
        m->variables.at[process->at].high = (int64_t)count - 1;
        u32_vec initial = {0}, own = {0}, committed = {0}, urgent = {0};
        vec_each (l, &process->locations) {
            if (l->initial)
                vec_push(c.pool, &initial, timed_assign(m, process->at, timed_number(m, l - process->locations.at)));
            vec_push(c.pool, &own, l->invariant);
            vec_push(c.pool, &committed, l->committed);
            vec_push(c.pool, &urgent, l->committed || l->urgent);
        }
        if (!initial.count) fail_at(c.pool, process->where, "the process '%s' has no initial location", process->name);
        vec_push(c.pool, &n->initial, timed_choice(m, initial.at, initial.count));
        vec_push(c.pool, &invariants, timed_case(m, timed_read(m, process->at), own.at, count));
        any_committed = timed_or(m, located_in(&c, process, committed.at), any_committed);
        m->urgent = timed_or(m, located_in(&c, process, urgent.at), m->urgent);
    }
    timed_statement valid = timed_sequence(m, invariants.at, invariants.count);
    m->start = timed_then(m, timed_sequence(m, n->initial.at, n->initial.count), valid);
    timed_statement free_edge = any_edge(&c, false), committed_edge = any_edge(&c, true);
    m->step = timed_either(m, timed_then(m, timed_if(m, any_committed, committed_edge, free_edge), valid), TIMED_SKIP);
}
