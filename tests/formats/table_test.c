#include "formats/core/table.h"

#include "tests/support/reading.h"

/* The function's value if it is the same however the glitching pins settle. */
static char steady_value(truth_table truth, const char *pins) {
    bool seen[2] = {false, false};
    for (unsigned row = 0; row < 64; row++) {
        bool fits = true;
        for (unsigned i = 0; i < TABLE_PINS; i++) fits &= pins[i] == 'g' || pins[i] == "01"[row >> i & 1];
        if (fits) seen[truth >> row & 1] = true;
    }
    return (char)(seen[0] && seen[1] ? 'g' : seen[1] ? '1' : '0');
}

static void assert_no_hazard(pool *p, table_cache *cache, truth_table truth) {
    netlist *n = netlist_new(p, "table");
    for (unsigned i = 0; i < TABLE_PINS; i++) netlist_input(n, NO_NAME);
    node_id result = table_lower(cache, n, truth, n->inputs.at);
    char *values = pool_alloc(p, n->nodes.count, 1), *pins = values + n->inputs.at[0];
    for (unsigned code = 0; code < 729; code++) {
        for (unsigned i = 0, rest = code; i < TABLE_PINS; i++, rest /= 3) pins[i] = "01g"[rest % 3];
        evaluate_values(n, values, NO_NODE, 0);
        if (values[result] != steady_value(truth, pins)) cr_assert_fail("table %lx at %.6s", truth, pins);
    }
}

POOL_TEST(table, glitches_only_where_its_function_can) {
    table_cache cache = {.known.pool = p};
    rng r = {.seed = 1};
    for (unsigned truth = 0; truth < 256; truth += 3) assert_no_hazard(p, &cache, truth_widen(truth, 3));
    for (unsigned i = 0; i < 60; i++) {
        truth_table truth = random_word(&r);
        assert_no_hazard(p, &cache, truth_widen(i % 2 ? truth : truth | random_word(&r), 4 + i % 3));
    }
    assert_no_hazard(p, &cache, 0x6996966996696996); /* parity */
}

POOL_TEST(table, the_function_with_the_most_primes_fits) {
    truth_table two_to_four = 0;
    for (unsigned row = 0; row < 64; row++) two_to_four |= (truth_table)(abs(__builtin_popcount(row) - 3) <= 1) << row;
    implicant primes[MOST_PRIMES];
    cr_assert_eq(truth_primes(two_to_four, primes), 90); /* two ones and two zeros: C(6,2) C(4,2) */
    assert_no_hazard(p, &(table_cache){.known.pool = p}, two_to_four);
}
