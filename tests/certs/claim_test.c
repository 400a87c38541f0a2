#include <string.h>

#include "certs/certificate.h"
#include "faultsem/monitor.h"
#include "tests/support/oracle.h"
#include "tests/support/testing.h"

static text with_no_evidence(pool *p, const claim *c) {
    text evidence = {.pool = p};
    text_put(&evidence, "evidence trace\n");
    return certificate_text(p, c, &evidence);
}

POOL_TEST(claims, are_read_back_as_they_were_written) {
    for (uint64_t seed = 0; seed < 30; seed++) {
        contract c = random_contract(p, seed, (scheme)(SCHEME_TMR + seed % 3), 3);
        vec_push(p, &c.assumptions, "a \"quoted\" \\ name\nend-of-certificate");
        vec_push(p, &c.excluded, c.hardened->cells.at[1]);
        problem q = monitor_build(p, &c).problem;
        claim original = seed % 2 ? (claim){.masked = true, .contract = &c} : (claim){.problem = &q};
        text written = with_no_evidence(p, &original);
        const char *kind;
        claim read = certificate_read_claim(p, "c", written.at, written.count, &kind);
        cr_assert_str_eq(kind, "trace");
        cr_assert_str_eq(with_no_evidence(p, &read).at, written.at);
        if (read.contract) cr_assert(netlist_equal(read.contract->hardened, c.hardened));
    }
}

static void read_claim(pool *p, void *content) {
    certificate_read_claim(p, "c", content, strlen(content), &(const char *){NULL});
}

POOL_TEST(claims, that_are_malformed_are_refused_with_their_place) {
    expect_refusal(p, read_claim, "ftx-certificate 3\n", "format 3");
    const char *head = "ftx-certificate 1\nclaim problem\nverdict masked\nmodel set\nk 1\nquiet 0\ncircuit 3 1\n0\n1\n";
    ftx_diag diag = expect_refusal(p, read_claim, pool_printf(p, "%sa 1 2\n", head), "a number below 2");
    cr_assert(diag.line == 10 && diag.column == 5);
    expect_refusal(p, read_claim, pool_printf(p, "%si \"x", head), "cut short");
}
