#include "base/random.h"
#include "campaign/campaign.h"
#include "campaign/pairs/pair_runs.h"
#include "campaign/pairs/pairs.h"
#include "formats/formats.h"
#include "tests/support/testing.h"
#include "two_faults.h"

/* The same seed gives the same machine: the cells q[0] and perhaps q[1], and the gate `out`. */
static void put_machine(text *out, uint64_t seed, char copy, unsigned cells) {
    static const char *const gates[] = {"AND", "OR", "XOR", "NAND"};
    rng r = {.seed = seed};
    text_printf(out, "%c.g = %s(x, %c.q[0])\n", copy, gates[random_below(&r, 4)], copy);
    text_printf(out, random_below(&r, 2) ? "%c.q[0] = DFF(%c.g)\n" : "%c.q[0] = DFF(x)\n", copy, copy);
    if (cells > 1) text_printf(out, "%c.q[1] = DFF(%c.%s)\n", copy, copy, random_below(&r, 2) ? "g" : "q[0]");
    text_printf(out, "%c.out = %s(%c.g, %c.q[%u])\n", copy, gates[random_below(&r, 3)], copy, copy, cells - 1);
}

/* Two copies with a comparator, or three with a voter; and beside them a second output from a redundant pair of cells.
 */
static guarded_design random_design(pool *p, unsigned seed) {
    rng r = {.seed = seed};
    unsigned copies = 2 + seed % 2, cells = copies == 2 ? 1 + random_below(&r, 2) : 1;
    guarded_design d = {.has_alarm = copies == 2 || random_below(&r, 2)};
    text out = {.pool = p};
    text_put(&out, "INPUT(x)\nOUTPUT(y)\nOUTPUT(z)\nd.q[0] = DFF(x)\nd.q[1] = DFF(x)\n");
    text_printf(&out, "z = %s(d.q[0], d.q[1])\n", random_below(&r, 2) ? "AND" : "OR");
    for (unsigned i = 0; i < copies; i++) put_machine(&out, seed, "abc"[i], cells);
    text_put(&out, copies == 2 ? "y = BUFF(a.out)\n" : "y = LUT 0xe8 (a.out, b.out, c.out)\n");
    if (d.has_alarm) {
        d.within = random_below(&r, 2);
        text_printf(&out, "OUTPUT(alarm)\ndiffer = XOR(a.out, b.out)\nalarm = %s(differ)\n", d.within ? "DFF" : "BUFF");
    }
    d.net = circuit_parse(p, format_named("bench"), "guarded", out.at, out.count);
    return d;
}

static campaign *classified(pool *p, guarded_design *d, unsigned seed) {
    static const kind_set transients[] = {1 << FAULT_SET, 1 << FAULT_SEU, 1 << FAULT_FLIP, 1 << FAULT_TRANSIENT};
    campaign_options options = {.testbench.timing = {.duration = 1, .gap = 1, .within = d->within, .repair = 4},
                                .population.kinds = STUCK_KINDS | transients[seed / 2 % 4],
                                .header = {.shard = 1, .shards = 1, .effort = 2}};
    const char groups[] = "d.q\na.q, b.q[0], d.q[0]\n";
    csv_table table = csv_parse(p, "groups", groups, sizeof groups - 1, NULL);
    options.population.neighbours.table = &table;
    if (d->has_alarm) vec_push(p, &options.testbench.alarms, "alarm");
    contract_options terms = contract_defaults(SCHEME_NONE);
    terms.branches = seed % 5 == 0;
    contract *c = NEW(p, contract);
    *c = contract_make(p, NULL, d->net, &terms);
    d->net = c->hardened;
    cr_assert(d->net->nodes.count <= MOST_GUARDED_NODES && d->net->cells.count <= MOST_GUARDED_CELLS);
    campaign *run = campaign_prepare(p, c, &options);
    campaign_run(p, run);
    return run;
}

static struck_nodes *describe_faults(pool *p, const campaign *c) {
    struck_nodes *all = NEW_ARRAY(p, struck_nodes, c->faults.count);
    vec_each (f, &c->faults) {
        struck_nodes *own = &all[f - c->faults.at];
        own->model = fault_kind_names[f->kind];
        own->strikes[f->site - c->testbench->base] = true;
        for (uint32_t i = 0; i < f->cell_count; i++) own->strikes[f->cells[i] - c->testbench->base] = true;
    }
    return all;
}

POOL_TEST(upsets, are_dangerous_where_the_search_says_so) {
    unsigned counts[2] = {0};
    EACH_IN_POOL (seed, seed_count(24), own) {
        guarded_design d = random_design(own, seed);
        const campaign *c = classified(own, &d, seed);
        const struck_nodes *faults = describe_faults(own, c);
        vec_each (row, &c->result.rows) {
            bool expected = are_dangerous(own, &d, &faults[row->index], NULL);
            if (row->class == CLASS_UNKNOWN || (row->class == CLASS_DANGEROUS) != expected)
                cr_assert_fail("seed %u: %s at %s is %s", seed, faults[row->index].model, row->site,
                               class_names[row->class]);
            if (row->model != FAULT_MCU) continue;
            counts[expected]++;
            if (expected) witness_run(own, c->classification, row->index);
        }
    }
    cr_expect(counts[false] > 10 && counts[true] > 10, "the seeds must exercise both answers");
}

static void compare_partners(pool *p, const campaign *c, const guarded_design *d, const latent_partners *own,
                             unsigned seed) {
    const struck_nodes *faults = describe_faults(p, c);
    const fault_row *latent = &c->result.rows.at[own->fault];
    size_t listed = 0;
    cr_assert(own->examined && !own->open.count, "seed %u: pairs of %s are open", seed, latent->site);
    vec_each (row, &c->result.rows) {
        if (row->class == CLASS_DANGEROUS || row == latent) continue;
        bool is_listed = listed < own->dangerous.count && own->dangerous.at[listed].second == row->index;
        if (is_listed != are_dangerous(p, d, &faults[own->fault], &faults[row->index]))
            cr_assert_fail("seed %u: %s at %s and then %s at %s is %s", seed, faults[own->fault].model, latent->site,
                           faults[row->index].model, row->site, is_listed ? "harmless" : "dangerous");
        if (is_listed) pair_replay(p, c->classification, own->fault, &own->dangerous.at[listed++]);
    }
    cr_assert_eq(listed, own->dangerous.count);
}

POOL_TEST(pairs, agree_with_exhaustive_search) {
    pair_counts sum = {0};
    EACH_IN_POOL (seed, seed_count(8), own) {
        guarded_design d = random_design(own, seed);
        campaign *c = classified(own, &d, seed);
        pairs_examine(own, c->classification, &(pair_options){.asked = true}, &c->result);
        vec_each (partners, &c->result.pairs.latent) compare_partners(own, c, &d, partners, seed);
        pair_counts counts = pairs_count(&c->result.pairs);
        sum.dangerous += counts.dangerous;
        sum.by_structure += counts.by_structure;
        sum.by_copy += counts.by_copy;
        sum.harmless += counts.harmless - counts.by_structure - counts.by_copy;
    }
    cr_expect(sum.dangerous && sum.by_structure && sum.by_copy && sum.harmless, "the seeds must exercise every method");
}
