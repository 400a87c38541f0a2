/* The twin: a fault-free symbolic run in which whatever the invariant says is equal has one literal. */
#include "checker/symbolic/twin.h"

enum { LONGEST_CHAIN = 4 };

typedef struct {
    pool *pool;
    const structure *structure;
    twin *twin;
    fact_book *facts;
    unroller run;
    uint32_t cycle, slot;
    uint32_t period_start;   /* the size of the graph when this period began */
    uint32_t *class_numbers; /* by cell */
    uint32_t class_count;
    u32_vec *members; /* by the position of a leader: the other cells of its class */
} builder;

static uint64_t place_key(uint32_t cycle, node_id id, literal old) { return hash_pair(hash_pair(cycle, id), old); }

static uint64_t literal_key(const twin *t, node_id holder, literal old) {
    bool is_cell = holder != NO_NODE && t->classes->net->nodes.at[holder].kind == NODE_CELL;
    return (uint64_t)(is_cell ? t->classes->leaders[t->classes->position[holder]] / 2 : NO_NODE) << 32 | old / 2;
}

static bool find_merge(const twin *t, uint32_t cycle, node_id id, literal old, equality *e) {
    const uint32_t *found = map_find(&t->merge_at, place_key(cycle, id, old));
    if (!found) found = map_find(&t->merge_for, literal_key(t, id, old));
    if (!found || t->merges.at[*found].from / 2 != old / 2) return false;
    *e = equality_negated(t->merges.at[*found], t->merges.at[*found].from != old);
    return true;
}

void twin_normalise(const twin *t, unroller *r, uint32_t cycle, node_id id) {
    literal wanted = cycle < t->frames.count ? t->frames.at[cycle][id] : NO_LITERAL;
    equality e;
    for (int step = 0; step < LONGEST_CHAIN && t->merges.count; step++) {
        if (r->values[id] == wanted || r->values[id] != r->high[id] || !find_merge(t, cycle, id, r->values[id], &e))
            return;
        unroller_merge(r, id, e);
    }
}

/* A literal from an earlier period has had its use as it was, so only this place is told to replace it. */
static void merge(builder *b, node_id id, equality e) {
    twin *t = b->twin;
    unroller_merge(&b->run, id, e);
    map_at(&t->merge_at, place_key(b->cycle, id, e.from), (uint32_t)t->merges.count);
    if (e.from / 2 >= b->period_start) {
        map_at(&t->merge_for, literal_key(t, id, e.from), (uint32_t)t->merges.count);
        map_at(&t->merge_for, literal_key(t, NO_NODE, e.from), (uint32_t)t->merges.count);
    }
    vec_push(t->steps.pool, &t->merges, e);
}

static equality know(builder *b, uint32_t number, node_id id, uint32_t node_literal) {
    unroller *r = &b->run;
    unroller_log(r, "known", 1, &number);
    equality e = {.from = r->values[id], .to = value_of(r->values, node_literal)};
    e.forward = prover_count_lemma(r->prover);
    e.backward = prover_count_lemma(r->prover);
    return e;
}

static equality know_class(builder *b, size_t cell) {
    return know(b, b->class_numbers[cell], b->run.net->cells.at[cell], b->structure->invariant->classes.leaders[cell]);
}

static literal as_leader(const builder *b, size_t cell) {
    return b->run.values[b->run.net->cells.at[cell]] ^ (b->structure->invariant->classes.leaders[cell] & 1);
}

/* The cell whose literal the class takes: one from an earlier period, or else the one that saves the most merges. */
static size_t choose_model(const builder *b, size_t leader) {
    size_t oldest = leader, favourite = leader, lead = 1;
    vec_each (member, &b->members[leader]) {
        if (as_leader(b, *member) < as_leader(b, oldest)) oldest = *member;
        if (!lead) favourite = *member;
        lead = as_leader(b, *member) == as_leader(b, favourite) ? lead + 1 : lead - 1;
    }
    return as_leader(b, oldest) / 2 < b->period_start ? oldest : favourite;
}

static void merge_classes(builder *b) {
    const classes *c = &b->structure->invariant->classes;
    for (size_t i = 0; i < c->net->cells.count; i++) {
        node_id cell = c->net->cells.at[i];
        size_t model = leads_class(c, i) ? choose_model(b, i) : i;
        if (as_leader(b, model) != as_leader(b, i))
            merge(b, cell, equality_negated(equality_reversed(know_class(b, model)), c->leaders[model] & 1));
        if (b->run.values[cell] != value_of(b->run.values, c->leaders[i])) merge(b, cell, know_class(b, i));
    }
}

static uint32_t fact_number(builder *b, node_id id, uint32_t node_literal) {
    size_t known = b->facts->numbers.count;
    uint32_t number = *map_at(&b->facts->numbers, (uint64_t)b->slot << 32 | id,
                              b->class_count + b->structure->invariant->hypothesis_count + (uint32_t)known);
    if (b->facts->numbers.count > known) text_printf(&b->facts->lines, "fact %u %u %u\n", b->slot, id, node_literal);
    return number;
}

/* Each checkpoint is merged with the first that the invariant's run showed it to equal. */
static void evaluate_cycle(builder *b) {
    unroller *r = &b->run;
    const literal *proved = b->structure->invariant->slots[b->slot];
    pool *scratch = pool_new(b->pool);
    hash_map first_with = {.pool = scratch};
    map_at(&first_with, 0, 2 * CONSTANT_0);
    vec_each (stop, &b->structure->checkpoints) {
        node_id id = stop->node;
        unroller_evaluate(r, id + 1, NULL);
        if (is_gate(&r->net->nodes.at[id])) twin_normalise(b->twin, r, b->cycle, id);
        uint32_t equal = *map_at(&first_with, proved[id] / 2, 2 * id + (proved[id] & 1)) ^ (proved[id] & 1);
        if (r->values[id] != value_of(r->values, equal)) merge(b, id, know(b, fact_number(b, id, equal), id, equal));
    }
    unroller_evaluate(r, netlist_size(r->net), NULL);
    pool_free(scratch);
}

static void list_classes(builder *b) {
    const classes *c = &b->structure->invariant->classes;
    b->class_numbers = NEW_ARRAY(b->pool, uint32_t, c->net->cells.count);
    b->members = NEW_ARRAY(b->pool, u32_vec, c->net->cells.count);
    for (uint32_t i = 0; i < c->net->cells.count; i++) {
        if (leads_class(c, i)) continue;
        b->class_numbers[i] = b->class_count++;
        if (c->leaders[i] / 2) vec_push(b->pool, &b->members[c->position[c->leaders[i] / 2]], i);
    }
}

static builder builder_new(pool *p, const structure *s, twin_plan plan, aig *g, fact_book *facts) {
    twin *t = NEW(p, twin);
    *t = (twin){s,
                plan,
                g,
                .steps = {.pool = p},
                .merge_at = {.pool = p},
                .merge_for = {.pool = p},
                .classes = &s->invariant->classes};
    pool *scratch = pool_new(p);
    prover *pr = prover_new(scratch, g, plan.certify ? &t->steps : NULL);
    builder b = {scratch,
                 s,
                 t,
                 facts,
                 unroller_new(scratch, s->problem->net, s->forms, pr),
                 .slot = plan.kind == TWIN_STEADY ? s->invariant->warmup : 0};
    list_classes(&b);
    return b;
}

static uint32_t slot_after(const invariant *inv, uint32_t slot) {
    return slot + 1 == inv->warmup + inv->period ? inv->warmup : slot + 1;
}

static void keep_frame(builder *b) {
    pool *p = b->twin->steps.pool;
    vec_push(p, &b->twin->frames, pool_copy(p, b->run.values, b->run.net->nodes.count, sizeof(literal)));
}

/* The first cycle has been entered. */
static twin *run_twin(builder *b) {
    twin *t = b->twin;
    const invariant *inv = b->structure->invariant;
    for (b->period_start = aig_size(t->aig); b->cycle < t->plan.cycles; b->cycle++) {
        if (b->cycle) unroller_next(&b->run, NULL);
        vec_each (cell, &b->run.net->cells) twin_normalise(t, &b->run, b->cycle, *cell);
        if (b->slot == inv->warmup) {
            merge_classes(b);
            b->period_start = aig_size(t->aig);
        }
        evaluate_cycle(b);
        keep_frame(b);
        b->slot = slot_after(inv, b->slot);
    }
    if (t->plan.leaves_last && t->plan.cycles) {
        unroller_next(&b->run, NULL);
        keep_frame(b);
    }
    unroller_log(&b->run, "end", 0, NULL);
    t->end = prover_here(b->run.prover);
    pool_free(b->pool);
    return t;
}

twin *twin_new(pool *p, const structure *s, twin_plan plan, fact_book *facts) {
    builder b = builder_new(p, s, plan, aig_new(p), facts);
    if (plan.kind == TWIN_STEADY)
        classes_enter(&s->invariant->classes, &b.run);
    else
        unroller_enter_initial_state(&b.run);
    return run_twin(&b);
}

twin *twin_ticking(pool *p, const twin *original, uint32_t cycle, node_id tick, fact_book *facts) {
    const structure *s = original->structure;
    twin_plan plan = {original->plan.kind, 1, .leaves_last = true, .certify = original->plan.certify};
    builder b = builder_new(p, s, plan, aig_copy(p, original->aig), facts);
    prover_return(b.run.prover, original->end);
    for (uint32_t i = 0; i < cycle; i++) b.slot = slot_after(s->invariant, b.slot);
    const literal *frame = original->frames.at[cycle];
    vec_each (cell, &b.run.net->cells) b.run.values[*cell] = frame[*cell];
    unroller_enter(&b.run, frame);
    b.run.values[tick] = LITERAL_1;
    return run_twin(&b);
}
