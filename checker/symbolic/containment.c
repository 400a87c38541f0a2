/* A proof by containment. Each group of sites is struck, and the cells that it makes wrong are closed to a taint. If
 * some of those may last until another fault, each group is struck again from there, until no new taint comes up. A
 * chain of groups that fails is narrowed, to a group that must be split or to single sites that stay open. Where
 * several sites may be struck at once, so is each set of as many groups. */
#include "checker/symbolic/containment.h"

#include "certs/certificate.h"
#include "checker/symbolic/evidence.h"
#include "checker/symbolic/groups.h"
#include "checker/symbolic/unrepaired.h"

/* It gives up after so many cycles beside the twin, and as many more as that many evaluations of a node make. */
enum { MOST_CYCLES_RUN = 1000, MOST_EVALUATIONS = 10000000 };
enum { SAMPLED_SITES = 128, NO_TAINT = UINT32_MAX };

typedef struct {
    pool *pool;
    const problem *problem;
    const attempt_options *options;
    site_sieve *sieve;
    taint_prover *prover;
    grouping grouping; /* its groups are those still to be proved */
    bool *is_open;     /* by node */
    size_t failures;
} containment;

/* The numbers of groups that are struck at once; rising. */
typedef u32_vec burst;
/* Bursts that come in turn. */
typedef VEC(burst) burst_vec;

/* One try with the groups as they are. */
typedef struct {
    pool *pool;
    taint_vec taints;
    VEC(burst_vec) chains; /* by taint: the bursts that lead to it */
    text strikes[TWIN_KINDS];
    burst_vec failing; /* such a chain */
} proof;

static bool should_give_up(const containment *c) {
    size_t run = c->prover->cycles_run, most = MOST_CYCLES_RUN + MOST_EVALUATIONS / c->problem->net->nodes.count;
    bool is_spent =
        run / c->options->strikes.horizon >= c->options->most_strikes || (run >= most && !c->sieve->exhaustive);
    return c->sieve->finished || c->failures >= c->options->patience || is_spent;
}

/* Without a limit the count is of no use, and would only keep equal taints apart. */
static uint32_t faults_after(const problem *q, const taint *before, size_t groups) {
    return q->faults.most_faults ? (before ? before->faults : 0) + (uint32_t)groups : 1;
}

static u32_vec sites_of(pool *p, const u32_vec *groups, const burst *numbers) {
    u32_vec sites = {0};
    vec_each (number, numbers) u32_append(p, &sites, groups[*number].at, groups[*number].count);
    if (numbers->count > 1) u32_sort(sites.at, sites.count);
    return sites;
}

static bool lingers(const problem *q, const taint *x) { return x->lasting.count && allows_another_fault(q, x->faults); }

static uint32_t find_taint(const proof *f, const taint *wanted) {
    vec_each (x, &f->taints)
        if (x->faults <= wanted->faults && u32_is_subset(&wanted->cells, &x->cells)) return x->number;
    return wanted->number;
}

static void note_strikes(const containment *c, proof *f, uint32_t base, const burst *groups, uint32_t target,
                         const text *logs) {
    for (size_t i = 0; i < c->prover->phases.count && c->options->certify; i++) {
        text *out = &f->strikes[c->prover->phases.at[i].kind];
        text_printf(out, "strike %u", c->prover->phases.at[i].cycle);
        vec_each (group, groups) text_printf(out, group == groups->at ? " %u" : " + %u", *group);
        if (base != NO_TAINT) text_next_number(out, base);
        text_char(out, '\n');
        text_append(out, &logs[i]);
        text_put(out, target == NO_TAINT ? "agree" : "within");
        if (target != NO_TAINT) text_next_number(out, target);
        text_char(out, '\n');
    }
}

static bool strike_from(containment *c, proof *f, uint32_t base, const burst *groups) {
    const taint *before = base == NO_TAINT ? NULL : &f->taints.at[base];
    f->failing = (burst_vec){0};
    if (before)
        vec_each (earlier, &f->chains.at[base]) vec_push(f->pool, &f->failing, *earlier);
    vec_push(f->pool, &f->failing, (burst){0});
    u32_append(f->pool, &vec_last(&f->failing), groups->at, groups->count);
    taint after = {(uint32_t)f->taints.count, .faults = faults_after(c->problem, before, groups->count)};
    text *logs = taint_logs(f->pool, c->prover);
    u32_vec sites = sites_of(f->pool, c->grouping.groups.at, groups);
    bool is_safe = taint_strike(f->pool, c->prover, before, &sites, logs, &after.cells);
    pool_release(sites.at);
    if (!is_safe) return false;
    uint32_t target = after.cells.count ? find_taint(f, &after) : NO_TAINT;
    if (target == after.number) {
        if (!taint_close(f->pool, c->prover, &after)) return false;
        vec_push(f->pool, &f->taints, after);
        vec_push(f->pool, &f->chains, f->failing);
    }
    note_strikes(c, f, base, groups, target, logs);
    return true;
}

/* Strikes each burst of that size that begins with the chosen groups. */
static bool strike_bursts(containment *c, proof *f, uint32_t base, burst *chosen, size_t size) {
    if (chosen->count == size) return !should_give_up(c) && strike_from(c, f, base, chosen);
    for (uint32_t group = chosen->count ? vec_last(chosen) + 1 : 0; group < c->grouping.groups.count; group++) {
        vec_push(f->pool, chosen, group);
        if (!strike_bursts(c, f, base, chosen, size)) return false;
        chosen->count--;
    }
    return true;
}

static bool strike_groups(containment *c, proof *f, uint32_t base) {
    uint32_t spent = base == NO_TAINT ? 0 : f->taints.at[base].faults, most = most_at_once(&c->problem->faults);
    for (uint32_t size = 1; size <= most && size <= c->grouping.groups.count; size++)
        if (allows_another_fault(c->problem, spent + size - 1) && !strike_bursts(c, f, base, &(burst){0}, size))
            return false;
    return true;
}

static bool try_proof(containment *c, proof *f) {
    report_progress(c->pool, "containing the faults of %zu groups of sites", c->grouping.groups.count);
    if (!strike_groups(c, f, NO_TAINT)) return false;
    for (uint32_t base = 0; base < f->taints.count; base++)
        if (lingers(c->problem, &f->taints.at[base]) && !strike_groups(c, f, base)) return false;
    return true;
}

/* `chain` has what is left of each group of the bursts, in turn. */
static bool chain_is_contained(containment *c, const burst_vec *bursts, const group_vec *chain) {
    pool *scratch = pool_new(c->pool);
    text *logs = taint_logs(scratch, c->prover);
    const taint *before = NULL;
    bool is_safe = true;
    uint32_t passed = 0;
    for (size_t i = 0; i < bursts->count && is_safe && (!before || lingers(c->problem, before)); i++) {
        burst places = {0};
        while (places.count < bursts->at[i].count) vec_push(scratch, &places, passed++);
        u32_vec sites = sites_of(scratch, chain->at, &places);
        taint *after = NEW(scratch, taint);
        after->faults = faults_after(c->problem, before, places.count);
        is_safe = taint_strike(scratch, c->prover, before, &sites, logs, &after->cells) &&
                  taint_close(scratch, c->prover, after);
        before = after;
    }
    pool_free(scratch);
    return is_safe;
}

/* Returns whether there were any. If not, a chain that shares the groups' sites stays valid. */
static bool drop_open_sites(containment *c) {
    group_vec *groups = &c->grouping.groups;
    size_t kept = 0, dropped = 0;
    vec_each (group, groups) {
        u32_vec rest = {group->at, 0, group->capacity};
        vec_each (site, group)
            if (!c->is_open[*site] && !c->sieve->refuted[*site]) rest.at[rest.count++] = *site;
        dropped += group->count - rest.count;
        if (rest.count) groups->at[kept++] = rest;
    }
    groups->count = kept;
    return dropped > 0;
}

static void sift_chain(containment *c, const group_vec *chain) {
    u32_vec suspects = {0};
    vec_each (group, chain) {
        size_t taken = group->count < SAMPLED_SITES || c->sieve->exhaustive ? group->count : SAMPLED_SITES;
        for (size_t i = 0; i < taken; i++) vec_push(c->pool, &suspects, group->at[i * group->count / taken]);
    }
    c->sieve->sift(c->sieve, &suspects);
    pool_release(suspects.at);
}

/* The new groups come first, since the next try is most likely to fail there. */
static void split_group(containment *c, uint32_t number, const u32_vec halves[2]) {
    group_vec split = {0};
    u32_vec rest = c->grouping.groups.at[number];
    for (int i = 0; i < 2; i++) {
        vec_push(c->pool, &split, halves[i]);
        rest = u32_without(c->pool, &rest, &halves[i]);
    }
    if (rest.count) vec_push(c->pool, &split, rest);
    for (size_t i = 1; i < c->grouping.groups.count; i++)
        vec_push(c->pool, &split, c->grouping.groups.at[(number + i) % c->grouping.groups.count]);
    c->grouping.groups = split;
}

/* Halves the largest group of the chain for as long as one half still fails. */
static void narrow(containment *c, const burst_vec *bursts, const u32_vec *numbers, group_vec *chain) {
    while (chain->at && !should_give_up(c)) {
        u32_vec *largest = chain->at, halves[2];
        vec_each (group, chain)
            if (group->count > largest->count) largest = group;
        if (largest->count == 1) {
            sift_chain(c, chain);
            if (drop_open_sites(c)) return;
            c->is_open[vec_last(chain).at[0]] = true;
            c->failures++;
            return;
        }
        groups_halve(c->pool, &c->grouping, largest, halves);
        *largest = halves[0];
        if (!chain_is_contained(c, bursts, chain)) continue;
        *largest = halves[1];
        if (!chain_is_contained(c, bursts, chain)) continue;
        split_group(c, numbers->at[largest - chain->at], halves);
        return;
    }
}

static void learn_from_failure(containment *c, const proof *f) {
    group_vec chain = {0};
    size_t refuted = 0;
    u32_vec numbers = {0};
    vec_each (groups, &f->failing) u32_append(f->pool, &numbers, groups->at, groups->count);
    vec_each (number, &numbers) vec_push(f->pool, &chain, c->grouping.groups.at[*number]);
    sift_chain(c, &chain);
    vec_each (group, &chain)
        vec_each (site, group) refuted += c->sieve->refuted[*site];
    if (!refuted) narrow(c, &f->failing, &numbers, &chain);
    drop_open_sites(c);
}

static void write_evidence(const containment *c, const proof *f, text *out) {
    const taint_prover *t = c->prover;
    text runs[TWIN_KINDS];
    for (twin_kind kind = 0; kind < TWIN_KINDS; kind++) {
        runs[kind] = (text){.pool = f->pool};
        text_append(&runs[kind], &t->twins[kind]->steps);
        text_append(&runs[kind], &f->strikes[kind]);
    }
    write_invariant(out, t->structure->invariant, 0, &t->facts);
    vec_each (group, &c->grouping.groups) write_gaps(out, "group", group->at, group->count);
    write_taints(out, t, &f->taints, runs);
    write_runs(out, t->structure->invariant, runs);
}

/* Returns whether all sites are proved. */
static bool note_progress(const containment *c, site_progress *progress) {
    u32_vec sites = problem_sites(c->pool, c->problem);
    size_t earlier = 0, now = 0;
    vec_each (site, &sites) earlier += site_is_proved(progress, *site);
    vec_each (group, &c->grouping.groups) now += group->count;
    if (now < earlier) return false;
    progress->cycles_needed = 1;
    vec_each (site, &sites) progress->cycles_proved[*site] = 0;
    vec_each (group, &c->grouping.groups)
        vec_each (site, group) progress->cycles_proved[*site] = 1;
    return now == sites.count;
}

static void conclude(const containment *c, const proof *f, check_result *result) {
    pool *kept = result->evidence.pool;
    size_t groups = c->grouping.groups.count, taints = f->taints.count;
    result->method =
        pool_printf(kept, "an invariant, and the faults of %zu group%s of sites contained in %zu set%s of cells",
                    groups, plural(groups), taints, plural(taints));
    result->repair = unrepaired_find(kept, c->prover, &f->taints, &result->unrepaired);
    if (c->options->certify) write_evidence(c, f, &result->evidence);
}

bool attempt_containment(pool *p, const structure *s, const attempt_options *options, site_sieve *sieve,
                         site_progress *progress, check_result *result) {
    pool *own = pool_new(p);
    roles cast = roles_find(own, s);
    containment c = {own,
                     s->problem,
                     options,
                     sieve,
                     taint_prover_new(own, s, &options->strikes, options->certify),
                     groups_guess(own, s, &cast, 0),
                     .is_open = NEW_ARRAY(own, bool, s->problem->net->nodes.count)};
    drop_open_sites(&c);
    bool is_contained = false, all_proved = false;
    while (!is_contained && !should_give_up(&c)) {
        pool *scratch = pool_new(own);
        proof f = {scratch, .strikes = {{.pool = scratch}, {.pool = scratch}}};
        is_contained = try_proof(&c, &f);
        all_proved = is_contained && note_progress(&c, progress);
        if (all_proved) conclude(&c, &f, result);
        if (!is_contained && !should_give_up(&c)) learn_from_failure(&c, &f);
        pool_free(scratch);
    }
    pool_free(own);
    return all_proved;
}
