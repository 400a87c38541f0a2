#include <string.h>

#include "base/random.h"
#include "logic/aig/words.h"
#include "logic/count/count.h"
#include "logic/exhaustive/exhaustive.h"
#include "tests/support/testing.h"

enum { ROOTS = 3 };

typedef struct {
    aig *aig;
    unsigned inputs, counted; /* the vertices from 1 on; the counted ones come first */
    literal roots[ROOTS];
    bool *is_counted;
    uint64_t counts[ROOTS];
} sample;

static void enumerate(pool *p, sample *s) {
    bool *values = NEW_ARRAY(p, bool, aig_size(s->aig));
    for (uint32_t low = 0; low < 1u << s->counted; low++) {
        bool reached[ROOTS] = {0};
        for (uint32_t all = low; all < 1u << s->inputs; all += 1u << s->counted) {
            for (unsigned i = 0; i < s->inputs; i++) values[1 + i] = all >> i & 1;
            aig_evaluate(s->aig, values);
            for (unsigned i = 0; i < ROOTS; i++) reached[i] |= literal_value(values, s->roots[i]);
        }
        for (unsigned i = 0; i < ROOTS; i++) s->counts[i] += reached[i];
    }
}

static sample random_sample(pool *p, unsigned seed) {
    rng r = {.seed = seed};
    sample s = {.aig = aig_new(p), .inputs = 1 + seed % 15};
    s.counted = s.inputs - random_below(&r, s.inputs < 3 ? s.inputs + 1 : 3);
    u32_vec signals = {0};
    for (unsigned i = 0; i < s.inputs; i++) vec_push(p, &signals, aig_fresh(s.aig, false));
    for (unsigned i = 0; i < 36; i++) {
        literal a = signals.at[i] ^ random_below(&r, 2),
                b = signals.at[random_below(&r, signals.count)] ^ random_below(&r, 2);
        literal c = vec_last(&signals) ^ random_below(&r, 2);
        literal made[] = {aig_and(s.aig, a, c), bit_xor(s.aig, a, c), bit_choice(s.aig, a, b, c),
                          bit_xor(s.aig, aig_and(s.aig, a, b), c)};
        vec_push(p, &signals, made[random_below(&r, COUNT_OF(made))]);
    }
    for (unsigned i = 0; i < ROOTS; i++) s.roots[i] = signals.at[signals.count - 1 - 15 * i] ^ random_below(&r, 2);
    s.is_counted = NEW_ARRAY(p, bool, aig_size(s.aig));
    memset(s.is_counted + 1, true, s.counted);
    enumerate(p, &s);
    return s;
}

static void check_kernels(pool *p, const sample *s, unsigned seed) {
    const exhaustive_program *counting = exhaustive_compile(p, s->aig, s->roots, ROOTS, s->is_counted);
    const exhaustive_program *finding = exhaustive_compile(p, s->aig, s->roots, 1, NULL);
    for (exhaustive_options options = {"", KERNEL_AVX512}; options.kernel < KERNEL_COUNT; options.kernel++) {
        if (!kernel_of(options.kernel)) continue;
        uint64_t counts[ROOTS];
        exhaustive_count(p, counting, &options, counts);
        for (unsigned i = 0; i < ROOTS; i++)
            cr_assert_eq(counts[i] << (s->counted + counting->hidden - exhaustive_inputs(counting)), s->counts[i],
                         "seed %u, kernel %d", seed, options.kernel);
        bool *values = NEW_ARRAY(p, bool, aig_size(s->aig));
        cr_assert_eq(exhaustive_find(p, finding, &options, values), s->counts[0] > 0, "seed %u", seed);
        aig_evaluate(s->aig, values);
        cr_assert_eq(literal_value(values, s->roots[0]), s->counts[0] > 0, "seed %u", seed);
    }
}

static void check_diagram(pool *p, const sample *s, unsigned seed) {
    u32_vec order = {0};
    for (unsigned i = 0; i < s->inputs; i++) vec_push(p, &order, 1 + (i + seed / 2) % s->inputs);
    mpz_t counts[ROOTS];
    for (unsigned i = 0; i < ROOTS; i++) mpz_init(counts[i]);
    cr_assert(
        bdd_count(p, &(count_query){s->aig, s->roots, ROOTS, s->is_counted, s->counted, counts}, &order, 1 << 20));
    for (unsigned i = 0; i < ROOTS; i++) {
        cr_assert_eq(mpz_get_ui(counts[i]), s->counts[i], "seed %u", seed);
        mpz_clear(counts[i]);
    }
}

POOL_TEST(exhaustive, every_kernel_and_the_diagram_count_as_enumeration_does) {
    EACH_IN_POOL (seed, 60, scratch) {
        sample s = random_sample(scratch, seed);
        check_kernels(scratch, &s, seed);
        check_diagram(scratch, &s, seed);
    }
}

enum { FACTOR_BITS = 13, PRODUCT_BITS = 2 * FACTOR_BITS };

/* Whether the inputs, as two factors, give that product. */
static literal multiplies_to(aig *g, int64_t product) {
    literal a[PRODUCT_BITS] = {0}, b[PRODUCT_BITS] = {0}, out[PRODUCT_BITS];
    for (unsigned i = 0; i < FACTOR_BITS; i++) a[i] = aig_fresh(g, false);
    for (unsigned i = 0; i < FACTOR_BITS; i++) b[i] = aig_fresh(g, false);
    word_multiply(g, out, a, b, PRODUCT_BITS);
    return word_is(g, out, PRODUCT_BITS, false, product);
}

static unsigned first_factor(pool *p, int64_t product, unsigned jobs) {
    aig *g = aig_new(p);
    literal goal = multiplies_to(g, product);
    bool *values = NEW_ARRAY(p, bool, aig_size(g));
    pool_supervisor(p)->jobs = jobs;
    unsigned factor = 0;
    if (exhaustive_find(p, exhaustive_compile(p, g, &goal, 1, NULL), &(exhaustive_options){.title = ""}, values))
        for (unsigned i = 0; i < FACTOR_BITS; i++) factor |= (unsigned)values[1 + i] << i;
    return factor;
}

POOL_TEST(exhaustive, finds_one_assignment_in_millions_whatever_the_threads) {
    cr_assert_eq(first_factor(p, 8191 * 8191, 3), 8191);
    cr_assert_eq(first_factor(p, 4099 * 4099, 2), 4099);
    cr_assert_eq(first_factor(p, 8209 * 4099, 2), 0, "the prime 8209 has 14 bits");
    unsigned alone = first_factor(p, 720720, 1);
    cr_assert(alone && 720720 % alone == 0);
    cr_assert_eq(first_factor(p, 720720, 4), alone);
}

POOL_TEST(exhaustive, a_diagram_gives_up_at_its_limit_and_evaluation_counts_instead) {
    aig *g = aig_new(p);
    literal goal = multiplies_to(g, 720720);
    unsigned long pairs = 0;
    for (unsigned a = 1; a < 1 << FACTOR_BITS; a++) pairs += 720720 % a == 0 && 720720 / a < 1 << FACTOR_BITS;
    mpz_t count;
    mpz_init(count);
    count_query query = {g, &goal, 1, memset(NEW_ARRAY(p, bool, aig_size(g)), true, aig_size(g)), PRODUCT_BITS, &count};
    cone c = cone_of(p, g, &goal, 1);
    cr_assert_not(bdd_count(p, &query, &c.variables, 1000));
    cr_assert(count_assignments(p, &query, NEW_ARRAY(p, uint32_t, aig_size(g)), ""));
    cr_assert_eq(mpz_get_ui(count), pairs);
    mpz_clear(count);
}
