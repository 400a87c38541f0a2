/* The order of a campaign's work. Cheap methods go first, over all faults: simulation finds the runs that exist, and
 * proofs of whole groups exclude those that do not. Only what is left is examined fault by fault. */
#include "campaign/schedule.h"

#include <stdlib.h>

#include "base/parallel.h"
#include "campaign/model/stimulus.h"
#include "campaign/solve/details.h"
#include "campaign/solve/prove_columns.h"
#include "campaign/solve/prove_copies.h"
#include "campaign/solve/prove_cores.h"
#include "campaign/solve/simulate.h"

enum { USUAL_UNITS = 16, SMALLEST_UNIT = 32, LARGEST_UNIT = 4096, FAULTS_PER_TASK = 8 };
enum { MOST_REFINED_WORK = 10000000 /* faults times nodes */, MOST_NODES_TO_PERSIST = 20000 };
/* Journals have the numbers of the stages. The one that comes first is not recorded: each shard and each run repeats
 * it. */
enum { STAGE_QUICK, STAGE_THOROUGH, STAGE_SINGLE, STAGE_COPIES = STAGE_SINGLE + MOST_ROUNDS };
enum { STAGE_DETAILS = STAGE_COPIES + 1, STAGE_DEEP_DETAILS, STAGE_EXACT_DETAILS };
/* Version 1 let a false alarm excuse a loss. Where there can be one, stages have other numbers than it recorded. */
enum { WITH_FALSE_ALARMS = 100 };

/* Faults that one proof can cover stand together. */
static uint32_t sort_key(const classification *st, uint32_t index) {
    const fault *f = &st->faults.at[index];
    uint32_t family = f->kind == FAULT_SET ? 2 : kind_in(f->kind, TRANSIENT_KINDS);
    return family << 30 | st->islands[f->site];
}

/* Deals the units out to the shards, unless the faults have their shards already. */
static void cut_units(pool *p, schedule *plan, const u32_vec *faults, bool deals, unit_vec *units) {
    size_t count = faults->count, size = count / USUAL_UNITS + 1;
    size = size < SMALLEST_UNIT ? SMALLEST_UNIT : size > LARGEST_UNIT ? LARGEST_UNIT : size;
    for (size_t first = 0; first < count; first += size) {
        u32_vec unit = {0};
        for (size_t i = first; i < first + size && i < count; i++) {
            if (deals) plan->own[faults->at[i]] = first / size % plan->terms.shards == plan->terms.shard - 1;
            if (plan->own[faults->at[i]]) vec_push(p, &unit, faults->at[i]);
        }
        if (unit.count) vec_push(p, units, unit);
    }
}

static void add_deputies(pool *p, const classification *st, schedule *plan) {
    uint32_t *unit_of = NEW_ARRAY(p, uint32_t, st->faults.count); /* counted from 1 */
    vec_each (unit, &plan->detail_units)
        vec_each (index, unit) unit_of[*index] = (uint32_t)(unit - plan->detail_units.at) + 1;
    for (uint32_t i = 0; i < st->faults.count; i++) {
        const structural_facts *own = &st->facts[i];
        if (own->deputy == i && own->leader != i && unit_of[own->leader] && plan->detail_units.at)
            vec_push(p, &plan->detail_units.at[unit_of[own->leader] - 1], i);
    }
    pool_release(unit_of);
}

schedule schedule_make(pool *p, const classification *st, schedule_terms terms) {
    schedule plan = {terms, .own = NEW_ARRAY(p, bool, st->faults.count)};
    uint32_t *keys = NEW_ARRAY(p, uint32_t, st->faults.count);
    classification later = *st;
    later.asked = ASK_DETAILS;
    u32_vec for_details = {0};
    for (uint32_t i = 0; i < st->faults.count; i++) {
        plan.own[i] = i % terms.shards == terms.shard - 1;
        bool needs_vectors = st->testbench->vectors && !st->facts[i].reduction;
        keys[i] = sort_key(st, i);
        if (st->facts[i].leader != i) continue;
        if (classification_wants(st, i) || needs_vectors)
            vec_push(p, &plan.examined, i);
        else if (classification_wants(&later, i))
            vec_push(p, &for_details, i);
    }
    u32_sort_by(&plan.examined, keys);
    u32_sort_by(&for_details, keys);
    cut_units(p, &plan, &plan.examined, true, &plan.units);
    cut_units(p, &plan, &plan.examined, false, &plan.detail_units);
    cut_units(p, &plan, &for_details, !terms.of_version_1, &plan.detail_units);
    add_deputies(p, st, &plan);
    for (size_t i = 0; i < st->faults.count; i++) plan.own[i] = plan.own[st->facts[i].leader];
    pool_release(keys);
    return plan;
}

typedef struct {
    classification *classification;
    const schedule *plan;
    unsigned rounds, stage;
    journal *journal;
    VEC(u32_vec) tasks;
    atomic_size_t next_task, faults_done;
    size_t faults;
    bool *is_spared; /* by fault: it is not dangerous, and only a short simulation is spent on its other questions */
} scheduler;

static uint64_t seed_of(const scheduler *c, const u32_vec *task) {
    return FIRST_RANDOM_SEED + 2 * ((uint64_t)task->at[0] * 16 + c->stage);
}

/* A circuit of few cells has little to show in a long run. */
static void search(pool *p, const scheduler *c, const u32_vec *task, uint32_t cycles, unsigned lanes_each) {
    const testbench *s = c->classification->testbench;
    uint64_t useful = 32 + 16 * (uint64_t)s->hardened->cells.count;
    uint32_t lead_in = s->timing.quiet + s->timing.within;
    if (useful < cycles) cycles = (uint32_t)useful;
    if (s->timing.repair < 1024 && cycles < s->timing.repair + 16) cycles = s->timing.repair + 16;
    simulate_search(p, c->classification, task,
                    (simulation){seed_of(c, task), cycles + (lead_in < MOST_CYCLES / 8 ? lead_in : 0), lanes_each});
}

/* A part of them first, which leaves fewer faults for the whole. */
static void follow_test_sequences(pool *p, const scheduler *c, const u32_vec *task, uint32_t divisor) {
    simulate_search(p, c->classification, task,
                    (simulation){TEST_SEQUENCES_SEED, c->classification->test_sequences.cycles / divisor, LANE_WORDS});
}

static void prove_each(proof_context *ex, const u32_vec *task, check_options engines) {
    vec_each (index, task) {
        prove_harmless(ex, *index, engines);
        prove_single(ex, *index, engines);
    }
}

static u32_vec without_spared(pool *p, const scheduler *c, const u32_vec *task) {
    u32_vec rest = {0};
    vec_each (index, task)
        if (!c->is_spared[*index]) vec_push(p, &rest, *index);
    return rest;
}

static budget budget_of_round(unsigned round) {
    return round ? (budget)BUDGET_SECOND << 2 * (round - 1) : BUDGET_GLANCE;
}

/* The search for a loss has also been one for a report, so it is not repeated where it has found neither. */
static void find_details(proof_context *ex, const scheduler *c, const u32_vec *task) {
    pool *p = ex->pool;
    u32_vec promising = {0};
    vec_each (index, task) {
        const finding *found = &c->classification->findings[*index];
        if ((found->yes | found->no) & ASK_LOSS || found->yes & ASK_REPORT) vec_push(p, &promising, *index);
    }
    bool persists = c->rounds > 1 || c->classification->testbench->net->nodes.count < MOST_NODES_TO_PERSIST;
    if (c->stage >= STAGE_EXACT_DETAILS) {
        budget units = budget_of_round(c->stage - STAGE_EXACT_DETAILS);
        prove_details_exactly(ex, task, (check_options){.engine = c->classification->engine, .budget = units});
    } else if (c->stage == STAGE_DETAILS && promising.count) {
        search(p, c, &promising, 80, 1);
        search(p, c, &promising, 256, 4);
        if (persists) prove_details_by_induction(ex, task, true);
    } else if (promising.count) {
        follow_test_sequences(p, c, &promising, 16);
        prove_details_by_induction(ex, task, persists);
    }
    pool_release(promising.at);
}

static void do_task(pool *p, const scheduler *c, const u32_vec *task) {
    proof_context ex = {.pool = p, .classification = c->classification};
    const testbench *s = c->classification->testbench;
    if (c->stage == STAGE_COPIES) {
        prove_copy(p, c->classification, task);
    } else if (c->stage >= STAGE_DETAILS) {
        find_details(&ex, c, task);
    } else if (c->stage == STAGE_QUICK) {
        if (s->vectors) simulate_vectors(p, c->classification, task);
        if (s->vectors) simulate_search(p, c->classification, task, (simulation){VECTORS_SEED, s->vector_cycles, 1});
        search(p, c, task, 80, 1);
        u32_vec rest = without_spared(p, c, task);
        prove_groups(&ex, &rest, false);
    } else if (c->stage == STAGE_THOROUGH) {
        search(p, c, task, 256, 4);
        follow_test_sequences(p, c, task, 16);
        follow_test_sequences(p, c, task, 4);
        prove_groups(&ex, task, true);
        follow_test_sequences(p, c, task, 1);
    } else {
        unsigned round = c->stage - STAGE_SINGLE;
        check_options engines = {.engine = c->classification->engine, .budget = budget_of_round(round)};
        if (!round) prove_each(&ex, task, BY_INDUCTION);
        search(p, c, task, 512U << round, 64);
        simulate_search(p, c->classification, task,
                        (simulation){seed_of(c, task) + 1, c->classification->test_sequences.cycles, 32});
        prove_each(&ex, task, engines);
    }
}

static const char *activity(unsigned stage) {
    if (stage >= STAGE_DETAILS) return "asking what is reported or latched";
    if (stage == STAGE_QUICK) return "simulating";
    return stage == STAGE_THOROUGH || stage == STAGE_COPIES ? "proving in groups" : "proving fault by fault";
}

static unsigned recorded_stage(const scheduler *c) {
    return c->stage + (c->classification->testbench->alarms_are_silent ? 0 : WITH_FALSE_ALARMS);
}

static void take_tasks(pool *p, void *argument) {
    scheduler *c = argument;
    for (size_t i; (i = c->next_task++) < c->tasks.count;) {
        const u32_vec *task = &c->tasks.at[i];
        pool_poll(p);
        report_progress(p, "%s: %zu of %zu faults", activity(c->stage), (size_t)c->faults_done, c->faults);
        do_task(p, c, task);
        if (c->journal && c->stage != STAGE_COPIES)
            journal_record(p, c->journal, recorded_stage(c), task, c->classification->findings);
        c->faults_done += task->count;
    }
}

/* When one worker fails, the others finish their tasks and take no more. */
static void work(pool *own, void *argument, unsigned worker) {
    (void)worker;
    scheduler *c = argument;
    ftx_diag diag;
    ftx_status status = pool_try(own, take_tasks, c, &diag);
    if (status == FTX_OK) return;
    c->next_task = c->tasks.count;
    fail_again(own, status, &diag);
}

/* Version 1 did not ask whether a transient that is repaired loses an output. */
static bool recall_task(pool *p, const scheduler *c, const u32_vec *task) {
    const classification *st = c->classification;
    if (!c->journal || !journal_recall(p, c->journal, recorded_stage(c), task, st->findings)) return false;
    if (!c->plan->terms.of_version_1 || c->stage < STAGE_SINGLE) return true;
    vec_each (index, task)
        if (classification_wants(st, *index) & ASK_LOSS && st->findings[*index].no & ASK_LINGER) return false;
    return true;
}

static void add_task(pool *p, scheduler *c, u32_vec *task) {
    if (task->count && !recall_task(p, c, task)) {
        vec_push(p, &c->tasks, *task);
        c->faults += task->count;
    }
    *task = (u32_vec){0};
}

static bool any_open(const scheduler *c) {
    vec_each (unit, &c->plan->units)
        vec_each (index, unit)
            if (classification_wants(c->classification, *index) && !c->is_spared[*index]) return true;
    return false;
}

static void run_tasks(pool *p, scheduler *c) {
    unsigned jobs = parallel_jobs(p);
    c->next_task = 0;
    c->faults_done = 0;
    if (c->tasks.count) parallel_run(p, c->tasks.count < jobs ? (unsigned)c->tasks.count : jobs, work, c);
    c->tasks.count = c->faults = 0;
}

/* Time redundancy has no copies, and a small campaign has no need of this. */
static void prove_whole_copies(pool *p, scheduler *c) {
    const classification *st = c->classification;
    bool is_small = c->plan->examined.count < (size_t)USUAL_UNITS * SMALLEST_UNIT;
    if (is_small || schemes[st->testbench->contract->scheme].period > 1) return;
    u32_vec copies[UINT8_MAX + 1] = {0};
    vec_each (index, &c->plan->examined) vec_push(p, &copies[st->islands[st->faults.at[*index].site]], *index);
    c->stage = STAGE_COPIES;
    for (size_t i = 0; i < COUNT_OF(copies); i++)
        if (copies[i].count < c->plan->examined.count) add_task(p, c, &copies[i]);
    run_tasks(p, c);
}

/* Whether a fault of a processor ever shows takes a long search for each, and decides only between detected and latent.
 * So where one proof has settled the danger of very many, that is left to a higher effort. */
static void prove_whole_cores(pool *p, scheduler *c) {
    classification *st = c->classification;
    u32_vec open = {0}, settled = {0};
    vec_each (index, &c->plan->examined)
        if (classification_wants(st, *index) & ASK_DANGER) vec_push(p, &open, *index);
    if (open.count < (size_t)USUAL_UNITS * SMALLEST_UNIT) return;
    prove_cores(&(proof_context){.pool = p, .classification = st}, &open);
    vec_each (index, &open)
        if (st->findings[*index].no & ASK_DANGER) vec_push(p, &settled, *index);
    if (c->rounds > 1 || settled.count * st->testbench->net->nodes.count < MOST_REFINED_WORK) return;
    vec_each (index, &settled) c->is_spared[*index] = true;
}

/* The exact problems cost as much as a round of the other questions, and so come one round of the effort later. */
static void run_detail_stages(pool *p, scheduler *c) {
    classification *st = c->classification;
    st->asked = ASK_DETAILS;
    for (uint32_t i = 0; i < st->faults.count; i++) {
        if (st->facts[i].deputy != i || st->facts[i].leader == i) continue;
        st->findings[i] = st->findings[st->facts[i].leader];
    }
    for (c->stage = STAGE_DETAILS; c->stage < STAGE_EXACT_DETAILS + c->rounds - 1; c->stage++) {
        vec_each (unit, &c->plan->detail_units) {
            u32_vec task = {0};
            vec_each (index, unit) {
                if (classification_wants(st, *index) && !c->is_spared[st->facts[*index].leader])
                    vec_push(p, &task, *index);
                if (c->stage >= STAGE_EXACT_DETAILS && task.count == FAULTS_PER_TASK) add_task(p, c, &task);
            }
            add_task(p, c, &task);
        }
        if (c->stage == STAGE_DEEP_DETAILS && c->tasks.count && !st->test_sequences.cycles)
            st->test_sequences = test_sequences_generate(p, st->testbench);
        run_tasks(p, c);
    }
}

static void run_stages(pool *p, void *argument) {
    scheduler *c = argument;
    c->is_spared = NEW_ARRAY(p, bool, c->classification->faults.count);
    prove_whole_copies(p, c);
    prove_whole_cores(p, c);
    prove_columns(&(proof_context){.pool = p, .classification = c->classification}, &c->plan->examined);
    for (c->stage = STAGE_QUICK; c->stage < STAGE_SINGLE + c->rounds; c->stage++) {
        if (c->stage == STAGE_THOROUGH && any_open(c))
            c->classification->test_sequences = test_sequences_generate(p, c->classification->testbench);
        vec_each (unit, &c->plan->units) {
            u32_vec task = {0};
            vec_each (index, unit) {
                if (c->stage > STAGE_QUICK && c->is_spared[*index]) continue;
                /* Groups are formed with an eye on the faults that are decided too. */
                if (c->stage < STAGE_SINGLE || classification_wants(c->classification, *index))
                    vec_push(p, &task, *index);
                if (c->stage >= STAGE_SINGLE && task.count == FAULTS_PER_TASK) add_task(p, c, &task);
            }
            add_task(p, c, &task);
        }
        run_tasks(p, c);
    }
    run_detail_stages(p, c);
}

const char *schedule_run(pool *p, classification *st, const schedule *plan, unsigned rounds, journal *j) {
    scheduler c = {.classification = st, .plan = plan, .rounds = rounds, .journal = j};
    ftx_diag diag;
    ftx_status status = pool_try(p, run_stages, &c, &diag);
    st->asked = ASK_ALL;
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    return status == FTX_OK ? NULL : pool_printf(p, "%s", diag.text);
}
