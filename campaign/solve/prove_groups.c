/* Proves many faults harmless at once. If the outputs are right while all sites of one redundant copy take any values,
 * they are right under each fault in that copy. So the faults are grouped by copy, less those that simulation has seen
 * to do harm, and a group that fails is split. Time redundancy has no such copies, and is left to the twin runs. */
#include "base/hash.h"
#include "campaign/solve/proof.h"

enum { FEWEST_TRIES = 8, FAULTS_PER_TRY = 16, HARMLESS_PER_HARMFUL = 16 };

typedef VEC(u32_vec) group_queue;

/* Appends a group for each key, in the order in which they first occur. */
static void partition(pool *p, const classification *st, const u32_vec *indices,
                      uint64_t (*key_of)(const classification *, uint32_t), group_queue *groups) {
    hash_map numbers = {.pool = p};
    vec_each (index, indices) {
        uint32_t number = *map_at(&numbers, key_of(st, *index), (uint32_t)groups->count);
        if (number == groups->count) vec_push(p, groups, (u32_vec){0});
        if (groups->at) vec_push(p, &groups->at[number], *index);
    }
}

static uint64_t island_of(const classification *st, uint32_t index) {
    const fault *f = &st->faults.at[index];
    if (st->facts[index].safe) return UINT64_MAX;
    return (uint64_t)st->islands[f->site] << 32 | st->islands[fault_site(f, fault_site_count(f) - 1)];
}

static uint64_t instance_of(const classification *st, uint32_t index) {
    return st->testbench->net->nodes.at[st->faults.at[index].site].block;
}

static u32_vec without_sites(pool *p, const classification *st, const u32_vec *group, const u32_vec *sites) {
    hash_map left_out = {.pool = p};
    u32_vec rest = {0};
    vec_each (site, sites) map_at(&left_out, *site, 0);
    vec_each (index, group)
        if (!map_find(&left_out, st->faults.at[*index].site)) vec_push(p, &rest, *index);
    return rest;
}

/* Into the faults that are not blamed, if the engine blames some; else by instance, if there are a few; else in halves.
 */
static void split(pool *p, const classification *st, const u32_vec *group, const u32_vec *blamed, bool halve,
                  group_queue *queue) {
    u32_vec rest = without_sites(p, st, group, blamed);
    size_t half = group->count / 2;
    if (rest.count && rest.count < group->count) vec_push(p, queue, rest);
    if (rest.count < group->count || half < 2) return;
    size_t before = queue->count;
    partition(p, st, group, instance_of, queue);
    if (queue->count - before > 1 && queue->count - before < FEWEST_TRIES) return;
    queue->count = before;
    if (!halve) return;
    vec_push(p, queue, (u32_vec){group->at, half, half});
    vec_push(p, queue, (u32_vec){group->at + half, group->count - half, group->count - half});
}

/* A bounded number of tries, so that a group full of harmful faults costs little. */
static void prove_group(proof_context *ex, pool *p, u32_vec group, proof_plan how, bool persist) {
    group_queue queue = {0};
    if (group.count) vec_push(p, &queue, group);
    size_t tries = FEWEST_TRIES + (persist ? group.count / FAULTS_PER_TRY : 0);
    for (size_t i = 0; i < queue.count && i < tries; i++) {
        u32_vec part = queue.at[i], blamed = {0};
        how.engines = BY_INDUCTION;
        if (try_proof(ex, p, &part, &how, &blamed)) continue;
        /* Twin runs that exhaust their budget blame every site, and time redundancy has no other proof. */
        const testbench *s = ex->classification->testbench;
        bool is_too_large =
            how.approach == BY_STRIKES && s->power_up && s->monitor.problem.period > 1 && blamed.count >= part.count;
        if (is_too_large) blamed.count = 0;
        split(p, ex->classification, &part, &blamed, persist || is_too_large, &queue);
    }
}

void prove_by_copies(proof_context *ex, const u32_vec *indices, proof_plan how, bool persist) {
    pool *p = pool_new(ex->pool);
    group_queue islands = {0};
    partition(p, ex->classification, indices, island_of, &islands);
    vec_each (island, &islands) prove_group(ex, p, *island, how, persist);
    pool_free(p);
}

/* Which faults a group takes. */
typedef struct {
    kind_set kinds;
    question_set wanted; /* one of these is open */
    question_set seen;   /* and none of these has the answer yes */
} candidacy;

static u32_vec candidates(pool *p, const classification *st, const u32_vec *indices, candidacy rule) {
    u32_vec chosen = {0};
    vec_each (index, indices) {
        bool may_be_proved = classification_wants(st, *index) & rule.wanted && !(st->findings[*index].yes & rule.seen);
        if (may_be_proved && kind_in(st->faults.at[*index].kind, rule.kinds)) vec_push(p, &chosen, *index);
    }
    return chosen;
}

/* A loose site stands for every fault there, so it is no use where one of them has been seen to do harm. */
static u32_vec spare_harmful_sites(pool *p, const classification *st, const u32_vec *indices, u32_vec group,
                                   question_set seen) {
    u32_vec harmful = {0};
    vec_each (index, indices)
        if (st->findings[*index].yes & seen) vec_push(p, &harmful, st->faults.at[*index].site);
    return without_sites(p, st, &group, &harmful);
}

/* Glitches and other faults need different miters. Each question is tried with the sites at any values for good, and
 * the repair of transients by a lookahead. */
static void prove_island(proof_context *ex, pool *p, const u32_vec *island, bool persist) {
    const classification *st = ex->classification;
    const testbench *s = st->testbench;
    const kind_set families[] = {1 << FAULT_SET, ALL_KINDS & ~(1U << FAULT_SET)};
    const question_set questions[] = {ASK_LOSS, ASK_DANGER, ASK_INPUTS, ASK_OUTPUTS};
    for (size_t family = 0; family < COUNT_OF(families); family++) {
        for (size_t i = 0; i < COUNT_OF(questions); i++) {
            question_set asked = questions[i];
            if (asked == ASK_DANGER && !(testbench_can_excuse(s) && st->fault_free_proved)) continue;
            candidacy rule = {families[family], asked == ASK_LOSS ? ASK_LOSS | ASK_DANGER : asked, asked};
            u32_vec group = spare_harmful_sites(p, st, island, candidates(p, st, island, rule), asked);
            prove_group(ex, p, group,
                        (proof_plan){.approach = asked == ASK_DANGER ? BY_EVERY_LOSS : BY_RUN, .questions = asked},
                        persist);
        }
        kind_set transients = families[family] & TRANSIENT_KINDS;
        u32_vec group = candidates(p, st, island, (candidacy){transients, ASK_LINGER, ASK_LINGER});
        proof_plan how = {.approach = BY_LOOKAHEAD, .struck = 1, .calm = calm_cycles(s)};
        vec_each (index, &group)
            if (st->faults.at[*index].kind == FAULT_TRANSIENT) how.struck = s->timing.duration;
        if (how.struck + how.calm <= s->timing.repair && how.struck + how.calm <= longest_lookahead(s) &&
            !testbench_has_ticks(s))
            prove_group(ex, p, group, how, persist);
    }
}

/* The engines' own strikes are the way to prove time redundancy, and are slow among sites that do not recover. */
static void prove_by_strikes(proof_context *ex, pool *p, const u32_vec *indices, kind_set kinds, bool persist) {
    const classification *st = ex->classification;
    u32_vec group = candidates(p, st, indices, (candidacy){kinds, ASK_DANGER | ASK_LINGER, ASK_LOSS | ASK_LINGER});
    size_t harmful = 0;
    vec_each (index, indices)
        harmful += kind_in(st->faults.at[*index].kind, kinds) && st->findings[*index].yes & (ASK_LOSS | ASK_LINGER);
    bool is_the_only_way = persist && schemes[st->testbench->contract->scheme].period > 1;
    if (harmful * HARMLESS_PER_HARMFUL > group.count && !is_the_only_way) return;
    prove_group(ex, p, group, (proof_plan){.approach = BY_STRIKES, .questions = ASK_LOSS | (st->asked & ASK_LINGER)},
                persist);
}

void prove_groups(proof_context *ex, const u32_vec *indices, bool persist) {
    const classification *st = ex->classification;
    pool *p = pool_new(ex->pool);
    /* A burst of one cycle is a flip or nothing. */
    kind_set flips =
        1 << FAULT_FLIP | 1 << FAULT_SEU | (st->testbench->timing.duration == 1 ? 1 << FAULT_TRANSIENT : 0);
    bool islands_first = schemes[st->testbench->contract->scheme].period == 1;
    group_queue islands = {0};
    partition(p, st, indices, island_of, &islands);
    for (unsigned turn = 0; turn < 2; turn++) {
        if (islands_first == (turn == 0)) {
            vec_each (island, &islands) prove_island(ex, p, island, persist);
        } else {
            prove_by_strikes(ex, p, indices, 1 << FAULT_SET, persist);
            prove_by_strikes(ex, p, indices, flips, persist);
        }
    }
    pool_free(p);
}
