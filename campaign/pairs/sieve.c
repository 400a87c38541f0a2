/* Proves most pairs harmless without looking at each. If no safety output depends on both faults, each loss is one
 * that a fault causes alone, and it is excused as before unless the other fault reaches the excuse. And if a redundant
 * copy does no harm with all its sites at any values, no two faults in it do. */
#include "campaign/pairs/sieve.h"

#include "campaign/solve/prove.h"

/* For each node, the outputs that depend on it in that cycle or a later one. */
static lanes *find_reached_outputs(pool *p, const testbench *s) {
    const netlist *n = s->running;
    lanes *reached = NEW_ARRAY(p, lanes, n->nodes.count);
    bool *is_queued = NEW_ARRAY(p, bool, n->nodes.count);
    u32_vec queue = {0};
    for (size_t i = 0; i < s->monitor.lost.count; i++) lane_set(&reached[s->monitor.lost.at[i]], (unsigned)(i % LANES));
    for (node_id id = netlist_size(n); id-- > 0; is_queued[id] = true) vec_push(p, &queue, id);
    for (size_t done = 0; done < queue.count; done++) {
        node_id id = queue.at[done];
        is_queued[id] = false;
        for (unsigned pin = 0; pin < node_arity(&n->nodes.at[id]); pin++) {
            node_id operand = node_operand(&n->nodes.at[id], pin);
            if (!lanes_any(lanes_without(reached[id], reached[operand]))) continue;
            reached[operand] = lanes_or(reached[operand], reached[id]);
            if (!is_queued[operand]) vec_push(p, &queue, operand);
            is_queued[operand] = true;
        }
    }
    return reached;
}

static bool may_lose(const classification *st, uint32_t index) {
    return !(st->findings[st->facts[index].leader].no & ASK_LOSS);
}

static bool is_harmless_loose(pool *p, const classification *st, const u32_vec *group, proof_plan how) {
    if (group->count < 2) return false;
    pool *scratch = pool_new(p);
    problem q = plan_problem(scratch, st, group, &how);
    bool proved = check_problem(scratch, &q, &BY_INDUCTION).verdict == VERDICT_MASKED;
    pool_free(scratch);
    pool_poll(p);
    return proved;
}

/* For each fault, its `copy`. */
static uint32_t *prove_copies(pool *p, const classification *st, const u32_vec *indices) {
    uint32_t *copy = NEW_ARRAY(p, uint32_t, st->faults.count);
    u32_vec all[UINT8_MAX + 1] = {0}, lossless[UINT8_MAX + 1] = {0};
    vec_each (index, indices) {
        uint8_t island = st->islands[st->faults.at[*index].site];
        vec_push(p, &all[island], *index);
        if (!may_lose(st, *index)) vec_push(p, &lossless[island], *index);
    }
    for (uint32_t i = 0; i < COUNT_OF(all) && st->fault_free_proved; i++) {
        bool has_losses = all[i].count > lossless[i].count && testbench_can_excuse(st->testbench);
        if (has_losses && is_harmless_loose(p, st, &all[i], (proof_plan){BY_EVERY_LOSS, .questions = ASK_DANGER})) {
            vec_each (index, &all[i]) copy[*index] = i + 1;
        } else if (is_harmless_loose(p, st, &lossless[i], (proof_plan){BY_RUN, .questions = ASK_LOSS})) {
            vec_each (index, &lossless[i]) copy[*index] = i + 1;
        }
    }
    return copy;
}

pair_sieve pair_sieve_make(pool *p, const classification *st, const u32_vec *indices) {
    const testbench *s = st->testbench;
    pool *scratch = pool_new(p);
    const lanes *reached = find_reached_outputs(scratch, s);
    const bool *excuses = netlist_cone(scratch, s->running, (node_id[]){s->alarm, s->safe}, 2);
    const uint32_t *copy = prove_copies(scratch, st, indices);
    pair_sieve sieve = {.bucket_of = NEW_ARRAY(p, uint32_t, st->faults.count)};
    hash_map numbers = {.pool = scratch};
    vec_each (index, indices) {
        const fault *f = &st->faults.at[*index];
        fault_bucket own = {.reach_excuses = fault_touches(f, excuses), may_lose(st, *index), copy[*index]};
        for (uint32_t i = 0; i < fault_site_count(f); i++)
            own.outputs = lanes_or(own.outputs, reached[fault_site(f, i)]);
        /* Only the outputs are hashed, and a bucket takes those of all its faults, so a collision does no harm. */
        uint64_t key =
            hash_bytes(&own.outputs, sizeof own.outputs) << 16 | own.copy << 2 | 2U * own.may_lose | own.reach_excuses;
        uint32_t number = sieve.bucket_of[*index] = *map_at(&numbers, key, (uint32_t)sieve.buckets.count);
        if (number == sieve.buckets.count) vec_push(p, &sieve.buckets, own);
        if (!sieve.buckets.at) continue;
        sieve.buckets.at[number].outputs = lanes_or(sieve.buckets.at[number].outputs, own.outputs);
        vec_push(p, &sieve.buckets.at[number].faults, *index);
    }
    pool_free(scratch);
    return sieve;
}

bool buckets_are_apart(const classification *st, const fault_bucket *a, const fault_bucket *b) {
    bool may_silence = (a->may_lose && b->reach_excuses) || (b->may_lose && a->reach_excuses);
    return st->fault_free_proved && !may_silence && !lanes_any(lanes_and(a->outputs, b->outputs));
}
