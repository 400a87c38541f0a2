#include "checker/least_k.h"
#include "checker/unprotected.h"
#include "faultsem/monitor.h"
#include "tests/support/oracle.h"
#include "tests/support/testing.h"

static bool masks(pool *p, const contract *c) { return plain_search(p, c, &(size_t){0}) == ORACLE_MASKED; }

POOL_TEST(least_k, is_the_first_k_that_a_plain_search_finds_masked) {
    unsigned found_some = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        contract c = random_contract(p, seed, seed % 4 ? SCHEME_TMR : SCHEME_TTR, 2);
        problem q = monitor_build(p, &c).problem;
        least_k found = least_k_find(p, &q, &(check_options){0}, 6);
        for (c.faults.k = 1; c.faults.k <= 6 && !masks(p, &c);) c.faults.k++;
        cr_assert_eq(found.masked, c.faults.k <= 6 ? c.faults.k : 0, "seed %lu", seed);
        cr_assert(found.masked ? least_k_is_exact(&found) : found.refuted >= 6, "seed %lu", seed);
        found_some += found.masked > 1;
    }
    cr_assert_gt(found_some, 5);
}

/* The contract with only the chosen nodes of the hardened circuit as sites. */
static contract striking(pool *p, contract c, const bool *chosen) {
    netlist *n = netlist_copy(p, c.hardened);
    for (node_id id = 0; id < netlist_size(n); id++) n->nodes.at[id].site = chosen[id];
    c.hardened = n;
    return c;
}

POOL_TEST(unprotected, lists_each_site_that_fails_alone_and_leaves_the_rest_masked) {
    unsigned tried = 0;
    for (uint64_t seed = 0; seed < 150; seed++) {
        contract c = random_contract(p, seed, SCHEME_TMR, 2);
        c.faults = (fault_rules){seed % 2 ? FAULT_SET : FAULT_FLIP, 2, .quiet = 0};
        c.strike_inputs = false;
        monitored m = monitor_build(p, &c);
        check_result result = check_problem(p, &m.problem, &(check_options){0});
        size_t nodes = c.hardened->nodes.count;
        contract unstruck = striking(p, c, NEW_ARRAY(p, bool, nodes));
        if (result.verdict != VERDICT_NOT_MASKED || !masks(p, &unstruck)) continue;
        unprotected_sites found = unprotected_find(p, &m, &result.trace, false);
        bool *spared = NEW_ARRAY(p, bool, nodes);
        for (node_id id = 0; id < nodes; id++) {
            cause why = found.causes[m.hardened_base + id];
            spared[id] = c.hardened->nodes.at[id].site && why == CAUSE_NONE;
            bool *alone = NEW_ARRAY(p, bool, nodes);
            alone[id] = true;
            contract single = striking(p, c, alone);
            if (why == CAUSE_AT_ONCE || why == CAUSE_LATCHED)
                cr_assert_not(masks(p, &single), "seed %lu, node %u", seed, id);
        }
        contract rest = striking(p, c, spared);
        cr_assert(found.complete && found.count > 0 && masks(p, &rest), "seed %lu", seed);
        tried++;
    }
    cr_assert_gt(tried, 8);
}
