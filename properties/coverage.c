/* Counts the assignments of an assertion's variables that fail. */
#include "properties/coverage.h"

#include "logic/count/count.h"

enum { ADMITTED, FAILING, PASSING, SURELY, UNKNOWN, SHARE, NUMBERS };
enum { PERCENT_DECIMALS = 4, PARTS_OF_A_PERCENT = 10000 };

static void clear_numbers(void *numbers) {
    for (size_t i = 0; i < NUMBERS; i++) mpz_clear(((mpz_t *)numbers)[i]);
}

static const char *decimal(pool *p, const mpz_t number) {
    return mpz_get_str(NEW_ARRAY(p, char, mpz_sizeinbase(number, 10) + 2), 10, number);
}

/* The index in a name such as "a[7]"; 0 if it has none. */
static uint32_t index_in(const char *name) {
    uint32_t index = 0;
    for (; *name; name++)
        index = *name == ']' ? index : *name >= '0' && *name <= '9' ? 10 * index + (uint32_t)(*name - '0') : 0;
    return index;
}

static bool count(pool *p, const obligation *o, bool proved, mpz_t *numbers) {
    bool *is_counted = NEW_ARRAY(p, bool, aig_size(o->aig));
    uint32_t *significance = NEW_ARRAY(p, uint32_t, aig_size(o->aig));
    literal roots[] = {[ADMITTED] = o->admitted, [FAILING] = o->fails, [PASSING] = o->passes};
    count_query query = {o->aig, roots, proved ? 1 : COUNT_OF(roots), is_counted, 0, numbers};
    vec_each (l, &o->leaves->all) {
        query.counted_bits += is_counted[l->own / 2] = l->kind == LEAF_VARIABLE;
        significance[l->own / 2] = l->source ? l->position : index_in(node_name(o->assertion->design, l->position));
    }
    if (!count_assignments(p, &query, significance, o->assertion->name)) return false;
    if (proved) mpz_set(numbers[PASSING], numbers[ADMITTED]);
    return true;
}

coverage coverage_count(pool *kept, pool *p, const obligation *o, bool proved) {
    mpz_t *n = NEW_ARRAY(p, mpz_t, NUMBERS);
    for (size_t i = 0; i < NUMBERS; i++) mpz_init(n[i]);
    pool_defer(p, clear_numbers, n);
    if (!count(p, o, proved, n))
        return (coverage){.reason = "there are too many to sweep, and their decision diagram is too large"};
    if (!mpz_sgn(n[ADMITTED]) || proved == (mpz_sgn(n[FAILING]) != 0))
        fail(p, FTX_INTERNAL, "the count of '%s' contradicts its verdict", o->assertion->name);
    mpz_sub(n[SURELY], n[ADMITTED], n[PASSING]);
    mpz_sub(n[UNKNOWN], n[FAILING], n[SURELY]);
    mpz_sub(n[SHARE], n[ADMITTED], n[FAILING]);
    mpz_mul_ui(n[SHARE], n[SHARE], 100UL * PARTS_OF_A_PERCENT);
    mpz_fdiv_q(n[SHARE], n[SHARE], n[ADMITTED]);
    unsigned long share = mpz_get_ui(n[SHARE]);
    return (coverage){decimal(kept, n[ADMITTED]), decimal(kept, n[FAILING]), decimal(kept, n[SURELY]),
                      decimal(kept, n[UNKNOWN]),
                      .percent_passing = pool_printf(kept, "%lu.%0*lu", share / PARTS_OF_A_PERCENT, PERCENT_DECIMALS,
                                                     share % PARTS_OF_A_PERCENT)};
}
