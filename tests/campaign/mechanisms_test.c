/* The proofs for all faults of a code or a lockstep at once, on random mechanisms of which many are flawed. */
#include <string.h>

#include "base/random.h"
#include "campaign/campaign.h"
#include "campaign/solve/prove_columns.h"
#include "campaign/solve/prove_cores.h"
#include "exhaustive.h"
#include "formats/formats.h"
#include "tests/support/testing.h"

enum { DATA_BITS = 3, CHECK_BITS = 3 };

static void put_parity(text *out, const char *result, const char *first, const char *stem, const unsigned *columns,
                       unsigned row) {
    text_printf(out, "%s%u = XOR(%s, zero", result, row, first);
    for (unsigned bit = 0; bit < DATA_BITS; bit++)
        if (columns[bit] >> row & 1) text_printf(out, ", %s%u", stem, bit);
    text_put(out, ")\n");
}

static void put_alarm(text *out, rng *r, const char *raised) {
    text_printf(out, "err = %s(%s)\n", random_below(r, 2) ? "DFF" : "BUF", raised);
}

/* A register whose code may have equal columns. It corrects the first bit, or only reports. */
static void put_coded_register(text *out, rng *r) {
    unsigned columns[DATA_BITS];
    for (unsigned bit = 0; bit < DATA_BITS; bit++) columns[bit] = (unsigned[]){3, 5, 6, 7}[random_below(r, 4)];
    text_put(out, "INPUT(w0)\nINPUT(w1)\nINPUT(write)\nw2 = DFF(w0)\nidle = NOT(write)\nzero = AND(write, idle)\n");
    for (unsigned i = 0; i < CHECK_BITS; i++) {
        put_parity(out, "e", "zero", "w", columns, i);
        put_parity(out, "s", pool_printf(out->pool, "c%u", i), "d", columns, i);
        text_printf(out, "d%u = DFF(nd%u)\nnd%u = MUX(write, d%u, w%u)\n", i, i, i, i, i);
        text_printf(out, "c%u = DFF(nc%u)\nnc%u = MUX(write, c%u, e%u)\n", i, i, i, i, i);
        text_printf(out, "m%u = %s(s%u)\n", i, columns[0] >> i & 1 ? "BUF" : "NOT", i);
    }
    text_printf(out, "fix = AND(m0, m1, m2)\ny = XOR(d0, %s)\n", random_below(r, 2) ? "fix" : "d1");
    text_printf(out, "any = OR(s0, s1%s)\n", random_below(r, 3) ? ", s2" : "");
    put_alarm(out, r, "any");
}

static void put_core(text *out, uint64_t seed, const char *core, const char *input) {
    rng r = {.seed = seed};
    const char *kinds[] = {"XOR", "AND", "NAND", "OR", "XNOR"};
    text_printf(out, "%sa = DFF(%sf)\n%sb = DFF(%sg)\n", core, core, core, core);
    text_printf(out, "%sf = %s(%sb, %s)\n", core, kinds[random_below(&r, 5)], core, input);
    text_printf(out, "%sg = %s(%sa, %sb)\n", core, kinds[random_below(&r, 2)], core, core);
    text_printf(out, "%so = XOR(%sa, %sb)\n", core, core, core);
}

/* A shadow that waits for its first input. The comparator may see the output, or only a part of it. */
static void put_lockstep(text *out, rng *r) {
    uint64_t seed = random_word(r);
    const char *compared = random_below(r, 3) ? "o" : "a";
    text_put(out, "INPUT(x)\nnx = NOT(x)\none = OR(x, nx)\nruns = DFF(one)\nlate = DFF(x)\n");
    put_core(out, seed, "m", "x");
    text shadow = {.pool = out->pool};
    put_core(&shadow, seed, "s", "late");
    text_printf(out, "sa = DFF(sh)\nsh = AND(sf, runs)\n%s", strchr(shadow.at, '\n') + 1);
    text_printf(out, "y = BUF(mo)\nseen = DFF(m%s)\napart = XOR(seen, s%s)\n", compared, compared);
    put_alarm(out, r, "apart");
}

typedef struct {
    size_t proved, dangerous;
} tally;

static void compare(pool *p, unsigned seed, void (*put)(text *, rng *), void (*prove)(proof_context *, const u32_vec *),
                    tally *counts) {
    rng r = {.seed = seed};
    text bench = {.pool = p};
    text_put(&bench, "OUTPUT(y)\nOUTPUT(err)\n");
    put(&bench, &r);
    const netlist *n = circuit_parse(p, format_named("bench"), "mechanism", bench.at, bench.count);
    small_design d = {SCHEME_NONE,
                      n,
                      n,
                      .feeds = {0, 1, 2},
                      .outputs = 1,
                      .replicas = 1,
                      .ports = {{n->outputs.at[0].node}},
                      .alarm = n->outputs.at[1].node,
                      .notice = NO_NODE,
                      .safe_state = NO_NODE,
                      .alarm_level = true,
                      .duration = 1,
                      .gap = 1,
                      .within = random_below(&r, 3),
                      .repair = 2};
    campaign_options options = {.testbench.timing = {0, d.duration, d.gap, d.within, d.repair},
                                .population.kinds =
                                    1 << FAULT_STUCK0 | 1 << FAULT_STUCK1 | 1 << FAULT_SET | 1 << FAULT_SEU,
                                .header = {.shard = 1, .shards = 1, .effort = 1}};
    vec_push(p, &options.testbench.alarms, "err");
    contract_options terms = contract_defaults(SCHEME_NONE);
    contract c = contract_make(p, NULL, n, &terms);
    campaign *run = campaign_prepare(p, &c, &options);
    classification *st = run->classification;
    prove(&(proof_context){.pool = p, .classification = st}, &run->plan.examined);
    vec_each (index, &run->plan.examined) {
        const fault *f = &st->faults.at[*index];
        node_id site = f->site - run->testbench->base;
        small_verdict truth = exhaustive_verdict(p, &d, (small_fault){fault_kind_names[f->kind], site, site});
        bool is_dangerous = strcmp(truth.class, "dangerous") == 0;
        bool is_proved = st->findings[*index].method == BY_GROUP;
        cr_assert(!(is_proved && is_dangerous), "seed %u: %s at %s", seed, fault_kind_names[f->kind],
                  node_name(n, site));
        counts->proved += is_proved;
        counts->dangerous += is_dangerous;
    }
}

POOL_TEST(mechanisms, no_dangerous_fault_of_a_code_is_proved_with_its_column) {
    tally counts = {0};
    EACH_IN_POOL (seed, seed_count(12), own) compare(own, seed, put_coded_register, prove_columns, &counts);
    cr_expect(counts.proved > 100 && counts.dangerous > 100, "%zu proved, %zu dangerous", counts.proved,
              counts.dangerous);
}

POOL_TEST(mechanisms, no_dangerous_fault_of_a_lockstep_is_proved_with_its_core) {
    tally counts = {0};
    EACH_IN_POOL (seed, seed_count(24), own) compare(own, seed, put_lockstep, prove_cores, &counts);
    cr_expect(counts.proved > 100 && counts.dangerous > 100, "%zu proved, %zu dangerous", counts.proved,
              counts.dangerous);
}
