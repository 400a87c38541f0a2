/* Finds the second faults that are dangerous beside the latent ones. The sieve proves most pairs harmless, and the rest
 * are simulated latent fault by latent fault, and then proved. Work is counted in steps, and is shared out in waves of
 * a fixed size, so the result does not depend on the clock or on the threads. */
#include "campaign/pairs/pairs.h"

#include "base/parallel.h"
#include "base/random.h"
#include "campaign/pairs/partners.h"
#include "campaign/pairs/sieve.h"

enum { WAVE = 8 };
static const uint64_t usual_work = UINT64_C(8000000000); /* for simulation, and again for proofs: some 15 s each */

typedef struct {
    const classification *classification;
    const pair_options *options;
    campaign_result *result;
    pair_sieve sieve;
    const node_id *region; /* by node: where its chain of gates without fan-out ends */
    /* Each task has equivalent latent faults, as positions in the result. */
    VEC(u32_vec) tasks;
    atomic_size_t next_task;
    size_t wave_end;
    bool is_proving;
    uint64_t most_work;
    _Atomic uint64_t work;
} pair_examiner;

static bool is_named(pool *p, const fault_row *row, const char *glob) {
    char *full = pool_printf(p, "%s:%s", row->site, fault_kind_names[row->model]);
    bool matches = glob_matches(glob, row->site) || glob_matches(glob, full);
    pool_release(full);
    return matches;
}

void pairs_require_options(pool *p, const campaign_result *r, const pair_options *options) {
    if (options->asked && r->header.shards > 1)
        fail_at(p, NOWHERE, "pairs need the class of every fault, which a shard does not have; leave out --shard");
    vec_each (glob, &options->latent) {
        bool matched = false;
        vec_each (row, &r->rows) matched = matched || is_named(p, row, *glob);
        if (!matched) fail_at(p, NOWHERE, "--pairs-of '%s' matches no fault of the campaign", *glob);
    }
}

static u32_vec list_faults(pool *p, campaign_result *r) {
    u32_vec seconds = {0};
    vec_each (row, &r->rows) {
        if (row->class == CLASS_DANGEROUS || row->class == CLASS_UNKNOWN || row->class == CLASS_SAFE) continue;
        if (kind_in(row->model, BRIDGE_KINDS)) {
            r->pairs.bridges++;
            continue;
        }
        vec_push(p, &seconds, row->index);
        if (row->class == CLASS_LATENT) vec_push(p, &r->pairs.latent, (latent_partners){.fault = row->index});
    }
    r->pairs.seconds = (uint32_t)seconds.count;
    return seconds;
}

/* In a shuffled order, so that those that the work allows are a fair sample. */
static void list_tasks(pool *p, pair_examiner *e) {
    const campaign_result *r = e->result;
    hash_map task_of = {.pool = p};
    vec_each (own, &r->pairs.latent) {
        bool is_wanted = !e->options->latent.count;
        vec_each (glob, &e->options->latent) is_wanted |= is_named(p, &r->rows.at[own->fault], *glob);
        if (!is_wanted) continue;
        uint32_t task = *map_at(&task_of, e->classification->facts[own->fault].leader, (uint32_t)e->tasks.count);
        if (task == e->tasks.count) vec_push(p, &e->tasks, (u32_vec){0});
        if (e->tasks.at) vec_push(p, &e->tasks.at[task], (uint32_t)(own - r->pairs.latent.at));
    }
    rng chance = {0};
    vec_each (task, &e->tasks) {
        u32_vec *other = &e->tasks.at[random_below(&chance, (size_t)(task - e->tasks.at) + 1)], moved = *other;
        *other = *task;
        *task = moved;
    }
}

/* The second faults that the sieve lets through; the others are counted. */
static u32_vec sift(partner_search *search, pool *p, const pair_examiner *e, latent_partners *own) {
    const fault_bucket *home = &e->sieve.buckets.at[e->sieve.bucket_of[own->fault]];
    u32_vec candidates = {0};
    vec_each (bucket, &e->sieve.buckets) {
        uint32_t others = (uint32_t)bucket->faults.count - (bucket == home);
        if (buckets_are_apart(e->classification, home, bucket)) {
            own->by_structure += others;
        } else if (buckets_share_copy(home, bucket)) {
            own->by_copy += others;
        } else {
            vec_each (second, &bucket->faults)
                if (*second != own->fault) vec_push(p, &candidates, *second);
        }
    }
    search->work += e->sieve.buckets.count + candidates.count;
    return candidates;
}

/* Equivalent faults stay so beside a second fault, unless that strikes the gates between them. */
static bool is_near(const pair_examiner *e, uint32_t latent, uint32_t second) {
    const fault *faults = e->classification->faults.at;
    for (uint32_t i = 0; i < fault_site_count(&faults[second]); i++)
        if (e->region[fault_site(&faults[second], i)] == e->region[faults[latent].site]) return true;
    return false;
}

/* Only whole results are stored, since the pool's limits may end the work at any time. */
static void store(const pair_examiner *e, uint32_t position, latent_partners own) {
    own.harmless = e->result->pairs.seconds - 1 - (uint32_t)(own.dangerous.count + own.open.count);
    e->result->pairs.latent.at[position] = own;
}

static void simulate_task(partner_search *search, const pair_examiner *e, const u32_vec *task) {
    vec_each (position, task) {
        if (search->work >= search->most_work) return;
        pool *scratch = pool_new(search->pool);
        latent_partners own = {e->result->pairs.latent.at[*position].fault, .examined = true};
        u32_vec candidates = sift(search, scratch, e, &own);
        partners_simulate(search, &own, &candidates);
        store(e, *position, own);
        pool_free(scratch);
    }
}

/* What the engines say of the first fault holds for the others: it is the runs that each needs for itself. */
static void prove_task(partner_search *search, const pair_examiner *e, const u32_vec *task) {
    enum { IS_OPEN, IS_DANGEROUS };
    pool *scratch = pool_new(search->pool);
    hash_map beside_first = {.pool = scratch};
    vec_each (position, task) {
        const latent_partners *before = &e->result->pairs.latent.at[*position];
        if (!before->examined) break;
        latent_partners own = {before->fault, true, .by_structure = before->by_structure, .by_copy = before->by_copy};
        u32_vec candidates = {0};
        vec_each (pair, &before->dangerous) vec_push(search->pool, &own.dangerous, *pair);
        vec_each (second, &before->open) {
            const uint32_t *known = map_find(&beside_first, *second);
            if (position == task->at || is_near(e, own.fault, *second) || (known && *known == IS_DANGEROUS))
                vec_push(scratch, &candidates, *second);
            else if (known)
                vec_push(search->pool, &own.open, *second);
        }
        partners_prove(search, &own, &candidates);
        store(e, *position, own);
        if (position != task->at) continue;
        vec_each (pair, &own.dangerous) map_at(&beside_first, pair->second, IS_DANGEROUS);
        vec_each (second, &own.open) map_at(&beside_first, *second, IS_OPEN);
    }
    pool_free(scratch);
}

static void take_tasks(pool *own, void *argument, unsigned worker) {
    (void)worker;
    pair_examiner *e = argument;
    for (size_t i; (i = e->next_task++) < e->wave_end;) {
        partner_search search = {own, e->classification, e->result->header.effort, .most_work = e->most_work / WAVE};
        (e->is_proving ? prove_task : simulate_task)(&search, e, &e->tasks.at[i]);
        e->work += search.work;
    }
}

/* Returns how many of the first `count` tasks it has done. */
static size_t run_waves(pool *p, pair_examiner *e, size_t count) {
    unsigned workers = parallel_jobs(p) < WAVE ? parallel_jobs(p) : WAVE;
    pool *pools[WAVE];
    for (unsigned i = 0; i < workers; i++) pools[i] = pool_new(p);
    size_t done = 0;
    for (e->work = 0; done < count && e->work < e->most_work; done = e->wave_end) {
        pool_poll(p);
        report_progress(p, "%s pairs: %zu of %zu latent faults", e->is_proving ? "proving" : "simulating", done, count);
        e->next_task = done;
        e->wave_end = done + WAVE < count ? done + WAVE : count;
        parallel_resume(p, pools, workers, take_tasks, e);
    }
    return done;
}

static void examine(pool *p, void *argument) {
    pair_examiner *e = argument;
    u32_vec seconds = list_faults(p, e->result);
    list_tasks(p, e);
    if (!e->tasks.count) return;
    e->sieve = pair_sieve_make(p, e->classification, &seconds);
    e->region = regions_without_fanout(p, e->classification->testbench);
    e->most_work = e->options->latent.count ? UINT64_MAX : usual_work;
    size_t simulated = run_waves(p, e, e->tasks.count);
    e->is_proving = true;
    run_waves(p, e, simulated);
}

void pairs_examine(pool *p, const classification *st, const pair_options *options, campaign_result *r) {
    if (!options->asked || r->header.stopped) return;
    r->pairs.asked = r->header.has_pairs = true;
    r->pairs.wanted = options->latent;
    ftx_diag diag;
    ftx_status status = pool_try(p, examine, &(pair_examiner){st, options, .result = r}, &diag);
    if (status == FTX_BAD_INPUT || status == FTX_INTERNAL) fail_again(p, status, &diag);
    if (status != FTX_OK) r->header.stopped = pool_printf(p, "%s", diag.text);
}
