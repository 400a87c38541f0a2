#include "base/random.h"
#include "logic/sat/prover.h"
#include "tests/support/testing.h"

enum { VARIABLES = 6 };

typedef struct {
    literal x;
    uint64_t truth; /* worked out beside the graph, not from it */
} function;

typedef VEC(function) function_vec;

static function_vec random_functions(pool *p, aig *g, rng *r, size_t count) {
    function_vec made = {0};
    for (unsigned i = 0; i < VARIABLES; i++) {
        uint64_t truth = 0;
        for (unsigned row = 0; row < 64; row++) truth |= (uint64_t)(row >> i & 1) << row;
        vec_push(p, &made, (function){aig_fresh(g, false), truth});
    }
    while (made.count < count) {
        function operands[2];
        for (int side = 0; side < 2; side++) {
            operands[side] = made.at[random_below(r, made.count)];
            if (random_below(r, 2)) operands[side] = (function){operands[side].x ^ 1, ~operands[side].truth};
        }
        vec_push(p, &made, (function){aig_and(g, operands[0].x, operands[1].x), operands[0].truth & operands[1].truth});
    }
    return made;
}

POOL_TEST(aig, rewrites_without_changing_the_function) {
    aig *g = aig_new(p);
    function_vec made = random_functions(p, g, &(rng){.seed = 1}, 3000);
    bool *values = NEW_ARRAY(p, bool, aig_size(g));
    for (unsigned row = 0; row < 64; row++) {
        for (unsigned i = 0; i < VARIABLES; i++) values[i + 1] = row >> i & 1;
        aig_evaluate(g, values);
        vec_each (f, &made) cr_assert_eq(literal_value(values, f->x), f->truth >> row & 1);
    }
}

POOL_TEST(aig, is_built_the_same_way_after_a_truncation) {
    aig *g = aig_new(p);
    function_vec first = random_functions(p, g, &(rng){.seed = 2}, 5000);
    aig_truncate(g, 1);
    function_vec second = random_functions(p, g, &(rng){.seed = 2}, 5000);
    for (size_t i = 0; i < first.count; i++) cr_assert_eq(first.at[i].x, second.at[i].x);
}

POOL_TEST(prover, decides_implications_as_truth_tables_do) {
    aig *g = aig_new(p);
    rng r = {.seed = 3};
    function_vec made = random_functions(p, g, &r, 300);
    text log = {.pool = p};
    prover *pr = prover_new(p, g, &log);
    unsigned proved = 0;
    for (int i = 0; i < 3000; i++) {
        function a = made.at[random_below(&r, made.count)], b = made.at[random_below(&r, made.count)];
        proof_outcome outcome = prover_prove(pr, (literal[]){a.x ^ 1, b.x}, 2, NO_CONFLICT_LIMIT, &(lemma){0});
        cr_assert_eq(outcome, a.truth & ~b.truth ? PROOF_REFUTED : PROOF_FOUND);
        proved += outcome == PROOF_FOUND;
        unsigned row = 0;
        for (unsigned v = 0; v < VARIABLES && outcome == PROOF_REFUTED; v++)
            row |= (unsigned)prover_value(pr, made.at[v].x) << v;
        cr_assert(outcome == PROOF_FOUND || (a.truth & ~b.truth) >> row & 1);
    }
    cr_assert(proved > 100 && proved < 2900);
}
