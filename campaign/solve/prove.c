#include "campaign/solve/prove.h"

#include "base/hash.h"
#include "campaign/solve/witness.h"

enum {
    LONGEST_LOOKAHEAD = 64,
    MOST_UNROLLED_NODES = 500000,
    FEWEST_TRIES = 8,
    FAULTS_PER_TRY = 16,
    HARMLESS_PER_HARMFUL = 16
};

typedef enum { BY_STRIKES, BY_LOOKAHEAD, BY_EVERY_LOSS, BY_FIRST_ERROR, BY_RUN } approach;

typedef struct {
    approach approach;
    question_set questions;
    uint32_t struck, calm; /* of a lookahead */
    bool exact;
    check_options engines;
} proof_plan;

static const char *what_it_shows(pool *p, const proof_plan *how) {
    if (how->approach == BY_STRIKES) return "no safety output is lost, when these sites are struck far apart";
    if (how->approach == BY_EVERY_LOSS) return "every loss is followed by an alarm or a safe state in time";
    if (how->approach == BY_FIRST_ERROR)
        return "struck in any state of a fault-free run, the circuit raises the alarm in time, or loses no safety "
               "output and is in the fault-free state again";
    if (how->approach == BY_LOOKAHEAD)
        return pool_printf(p,
                           "struck in any state of a fault-free run, the circuit loses no safety output and is in the "
                           "fault-free state again after %u cycle%s",
                           how->struck + how->calm, plural(how->struck + how->calm));
    return how->questions == ASK_LOSS ? "no safety output is lost"
                                      : "no safety output is lost without an alarm or a safe state in time";
}

static problem build_miter(pool *p, const classification *st, const u32_vec *indices, const proof_plan *how) {
    fault *faults = NEW_ARRAY(p, fault, indices->count);
    for (size_t i = 0; i < indices->count; i++) faults[i] = st->faults.at[indices->at[i]];
    fault_group who = {faults, indices->count, how->exact};
    switch (how->approach) {
    case BY_STRIKES: return miter_strikes(p, st->testbench, who, how->questions & ASK_LINGER);
    case BY_LOOKAHEAD: return miter_lookahead(p, st->testbench, who, how->questions, how->struck, how->calm);
    case BY_EVERY_LOSS: return miter_every_loss(p, st->testbench, who);
    case BY_FIRST_ERROR: return miter_first_error(p, st->testbench, who);
    default: return miter_run(p, st->testbench, who, how->questions);
    }
}

static void take_proof(proof_context *ex, const u32_vec *indices, const proof_plan *how, const check_result *result) {
    const testbench *s = ex->classification->testbench;
    question_set refuted = how->questions;
    if (how->approach == BY_STRIKES && result->repair > s->timing.repair) refuted &= ~(question_set)ASK_LINGER;
    if (how->approach == BY_LOOKAHEAD && how->struck + how->calm <= s->timing.repair) refuted |= ASK_LINGER;
    vec_each (index, indices)
        finding_refute(s, &ex->classification->findings[*index], refuted, how->exact ? BY_SINGLE : BY_GROUP);
}

static void take_trace(proof_context *ex, uint32_t index, question_set question, const problem *q, const trace *t) {
    finding *found = &ex->classification->findings[index];
    if (question == ASK_DANGER) found->witness = witness_of_trace(ex->pool, q, t);
    finding_confirm(found, question, BY_SINGLE);
}

/* The sites that the engine blames for a failure, if it is one of their own sites. */
static void blame(pool *p, const check_result *result, u32_vec *blamed) {
    vec_each (cycle, &result->trace)
        if (cycle->site != NO_NODE) vec_push(p, blamed, cycle->site);
    if (result->verdict == VERDICT_UNDECIDED && result->fault_free_safe)
        u32_append(p, blamed, result->open_sites.at, result->open_sites.count);
}

static bool try_proof(proof_context *ex, pool *p, const u32_vec *indices, const proof_plan *how, u32_vec *blamed) {
    pool *scratch = pool_new(p);
    problem q = build_miter(scratch, ex->classification, indices, how);
    check_options options = how->engines;
    options.certify = ex->on_proof != NULL;
    check_result result = check_problem(scratch, &q, &options);
    /* An answer that the clock has cut short would differ from run to run. */
    if (result.verdict == VERDICT_UNDECIDED && result.stopped != FTX_OK)
        fail(scratch, result.stopped, "%s", result.reason);
    if (result.verdict == VERDICT_MASKED) {
        if (ex->on_proof) ex->on_proof(ex, &q, &result.evidence, what_it_shows(scratch, how), indices);
        take_proof(ex, indices, how, &result);
    } else if (result.verdict == VERDICT_NOT_MASKED && how->exact && how->approach == BY_RUN) {
        take_trace(ex, indices->at[0], how->questions, &q, &result.trace);
    } else if (blamed) {
        blame(p, &result, blamed);
    }
    pool_free(scratch);
    return result.verdict == VERDICT_MASKED;
}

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
    return (uint64_t)st->islands[f->site] << 32 | st->islands[strikes_both(f) ? f->other : f->site];
}

static uint64_t instance_of(const classification *st, uint32_t index) {
    return st->testbench->net->nodes.at[st->faults.at[index].site].block;
}

/* Into the faults that are not blamed, if the engine blames some; else by instance, if there are a few; else in halves.
 */
static void split(pool *p, const classification *st, const u32_vec *group, const u32_vec *blamed, bool halve,
                  group_queue *queue) {
    hash_map is_blamed = {.pool = p};
    u32_vec rest = {0};
    vec_each (site, blamed) map_at(&is_blamed, *site, 0);
    vec_each (index, group)
        if (!map_find(&is_blamed, st->faults.at[*index].site)) vec_push(p, &rest, *index);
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

static void prove_group(proof_context *ex, pool *p, u32_vec group, proof_plan how, bool persist) {
    group_queue queue = {0};
    if (group.count) vec_push(p, &queue, group);
    size_t tries = FEWEST_TRIES + (persist ? group.count / FAULTS_PER_TRY : 0);
    for (size_t i = 0; i < queue.count && i < tries; i++) {
        u32_vec part = queue.at[i], blamed = {0};
        how.engines = BY_INDUCTION;
        if (!try_proof(ex, p, &part, &how, &blamed)) split(p, ex->classification, &part, &blamed, persist, &queue);
    }
}

typedef struct {
    kind_set kinds;
    question_set wanted; /* one of these is open */
    question_set seen;   /* and none of these has the answer yes */
} candidacy;

static u32_vec candidates(pool *p, const classification *st, const u32_vec *indices, candidacy rule) {
    u32_vec chosen = {0};
    vec_each (index, indices)
        if (kind_in(st->faults.at[*index].kind, rule.kinds) && classification_wants(st, *index) & rule.wanted &&
            !(st->findings[*index].yes & rule.seen))
            vec_push(p, &chosen, *index);
    return chosen;
}

/* A loose site stands for every fault there, so it is no use where one of them has been seen to do harm. */
static u32_vec spare_harmful_sites(pool *p, const classification *st, const u32_vec *indices, u32_vec group,
                                   question_set seen) {
    hash_map harmful = {.pool = p};
    vec_each (index, indices)
        if (st->findings[*index].yes & seen) map_at(&harmful, st->faults.at[*index].site, 0);
    u32_vec kept = {0};
    vec_each (index, &group)
        if (!map_find(&harmful, st->faults.at[*index].site)) vec_push(p, &kept, *index);
    return kept;
}

static uint32_t calm_cycles(const testbench *s) { return 2 * schemes[s->contract->scheme].period - 1; }

static uint32_t longest_lookahead(const testbench *s) {
    size_t cycles = MOST_UNROLLED_NODES / s->net->nodes.count + 2 * calm_cycles(s) + 4;
    return cycles < LONGEST_LOOKAHEAD ? (uint32_t)cycles : LONGEST_LOOKAHEAD;
}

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
        if (how.struck + how.calm <= s->timing.repair && how.struck + how.calm <= longest_lookahead(s))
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
    if (harmful * HARMLESS_PER_HARMFUL > group.count &&
        !(persist && schemes[st->testbench->contract->scheme].period > 1))
        return;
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

static void look_ahead(proof_context *ex, uint32_t index, uint32_t struck, uint32_t calm, check_options engines) {
    const classification *st = ex->classification;
    question_set wanted = classification_wants(st, index);
    proof_plan how = {BY_LOOKAHEAD, wanted & (ASK_INPUTS | ASK_OUTPUTS), struck, calm, true, engines};
    if (wanted & (ASK_DANGER | ASK_LOSS) && st->fault_free_proved && !(st->findings[index].yes & ASK_LOSS))
        how.questions |= ASK_LOSS;
    bool shows_repair = wanted & ASK_LINGER && struck + calm <= st->testbench->timing.repair;
    if ((how.questions || shows_repair) && struck + calm <= longest_lookahead(st->testbench))
        try_proof(ex, ex->pool, &(u32_vec){&index, 1, 1}, &how, NULL);
}

void prove_harmless(proof_context *ex, uint32_t index, check_options engines) {
    const classification *st = ex->classification;
    const fault_timing *timing = &st->testbench->timing;
    const finding *found = &st->findings[index];
    fault_kind kind = st->faults.at[index].kind;
    uint32_t struck = kind_in(kind, BURST_KINDS) ? timing->duration : 1, calm = calm_cycles(st->testbench) + 1;
    /* What leaves no mark in one cycle leaves none however long it acts. */
    if (!(found->yes & SEEN_IN_CELLS))
        look_ahead(ex, index, 1, 0, engines);
    else if (kind == FAULT_INTERMITTENT && struck <= timing->gap) /* even the shortest burst must be over by the next */
        look_ahead(ex, index, struck, struck + calm <= timing->gap ? calm : timing->gap + 1 - struck, engines);
    else if (kind_in(kind, TRANSIENT_KINDS) && !(found->yes & ASK_LINGER))
        look_ahead(ex, index, struck, calm, engines);
    /* A pipeline flushes itself, which an unrolling shows at once, however long it is. */
    uint32_t longest =
        longest_lookahead(st->testbench) < timing->repair ? longest_lookahead(st->testbench) : timing->repair;
    if (engines.budget == BUDGET_GLANCE && classification_wants(st, index) & ASK_LINGER && longest > struck + calm)
        look_ahead(ex, index, struck, longest - struck, BY_INDUCTION);
    for (approach way = BY_EVERY_LOSS; way <= BY_FIRST_ERROR && st->fault_free_proved; way++) {
        bool applies = way == BY_EVERY_LOSS ? testbench_can_excuse(st->testbench) : st->testbench->alarm != CONSTANT_0;
        proof_plan how = {.approach = way, .questions = ASK_DANGER, .exact = true, .engines = engines};
        if (applies && classification_wants(st, index) & ASK_DANGER)
            try_proof(ex, ex->pool, &(u32_vec){&index, 1, 1}, &how, NULL);
    }
}

void prove_single(proof_context *ex, uint32_t index, check_options engines) {
    const classification *st = ex->classification;
    const question_set order[] = {ASK_DANGER, ASK_LINGER, ASK_LOSS, ASK_INPUTS, ASK_OUTPUTS};
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        const finding *found = &st->findings[index];
        bool is_moot = order[i] & (ASK_LINGER | ASK_LOSS) && !(found->no & ASK_DANGER);
        if (!(classification_wants(st, index) & order[i]) || is_moot) continue;
        proof_plan how = {.approach = BY_RUN, .questions = order[i], .exact = true, .engines = engines};
        try_proof(ex, ex->pool, &(u32_vec){&index, 1, 1}, &how, NULL);
    }
}
