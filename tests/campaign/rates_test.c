#include <string.h>

#include "base/decimal.h"
#include "campaign/model/rates.h"
#include "tests/support/testing.h"

static rate_table parse(pool *p, const char *file) {
    csv_table table = csv_parse(p, "rates.csv", file, strlen(file));
    return rates_read(p, &table);
}

static void parse_only(pool *p, void *file) { parse(p, file); }

static void expect_rate(pool *p, const char *file, const char *site, fault_kind kind, const char *ratio) {
    rate_table rates = parse(p, file);
    const char *found = rates_find(&rates, site, kind);
    mpq_ptr value = ratio_new(p), expected = ratio_new(p);
    mpq_set_str(expected, ratio, 10);
    cr_assert(found && decimal_value(value, found), "no rate for %s in:\n%s", site, file);
    cr_expect(mpq_equal(value, expected), "%s has the rate %s, not %s, in:\n%s", site, found, ratio, file);
}

POOL_TEST(rates, are_read_however_they_are_saved) {
    static const char *const files[] = {
        "cpu.*,1234.5\n*,1",
        "pattern,fit\r\n\r\n,\r\n  cpu.* , 1234.50 \r\n*,1\r\n",
        "pattern,fit\rcpu.*,1.2345E+03\r*,1\r",
        "cpu.*;1234,5\n*;1\n",
        "Muster;Ausfallrate\n\"cpu.*\";\"1.234,5\"\n;\n*;1\n",
        "sep=;\nsite;FIT\ncpu.*;1\302\240234,5 FIT\n",
        "site,rate\ncpu.*,\"1,234.5\"\n",
        "site,rate\ncpu.*,\"1234,5\"\n",
        "Failure rates, second draft\n\n# from the foundry\nsite\trate\tnote\ncpu.*\t1234,5\t\"two\nlines\"\n*\t1\n",
        ",FIT,Comment,Site name,\n,1234.5,,cpu.*,\n",
        "site,rate\n,(FIT)\ncpu.*,1234.5\n",
        "cpu.*    1234.5\n*  1\n",
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) expect_rate(p, files[i], "cpu.pc[3]", FAULT_STUCK0, "2469/2");
}

POOL_TEST(rates, take_a_doubtful_mark_from_the_rest_of_the_file) {
    expect_rate(p, "a;1.234\nb;0,5\n", "a", FAULT_SET, "1234");
    expect_rate(p, "a;1.234\nb;0.5\n", "a", FAULT_SET, "617/500");
    expect_rate(p, "a;1,234\n", "a", FAULT_SET, "617/500");
    expect_rate(p, "a,1.234\n", "a", FAULT_SET, "617/500");
    expect_rate(p, "a;0.001\nb;0,5\n", "a", FAULT_SET, "1/1000");
}

POOL_TEST(rates, come_from_the_most_specific_row) {
    const char *file = "site,model,fit\n*,,1\n*,transient,2\n*,seu,3\ncpu.*,permanent,4\ncpu.pc*,,5\ncpu.pc,,6\n";
    expect_rate(p, file, "x", FAULT_STUCK0, "1");
    expect_rate(p, file, "cpu.x", FAULT_SET, "2");
    expect_rate(p, file, "x", FAULT_SEU, "3");
    expect_rate(p, file, "cpu.x", FAULT_INTERMITTENT, "4");
    expect_rate(p, file, "cpu.pc2", FAULT_STUCK1, "5");
    expect_rate(p, file, "cpu.pc", FAULT_STUCK1, "6");
}

POOL_TEST(rates, are_refused_with_a_place_and_a_cause) {
    static const struct {
        const char *file, *cause;
        size_t line, column;
    } cases[] = {
        {"a;1.234\n", "may be decimal or group thousands", 1, 3},
        {"a,1\nb,-2\n", "'-2' is no failure rate", 2, 3},
        {"a,1\nb,1e99999\n", "is no failure rate", 2, 3},
        {"a,1\nb\n", "a failure rate is expected", 2, 2},
        {"a,0,5\n", "a decimal comma needs quotes", 1, 5},
        {"site,fit\na,0,5\n", "a decimal comma needs quotes", 2, 5},
        {"a,1\n\"b,2\n", "never closed", 2, 1},
        {"a,1\na,2\n", "another rate", 2, 1},
        {"a,O.5\nb,1\n", "'O.5' is no failure rate", 1, 3},
        {"site,fit\n", "no failure rates", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ftx_diag diag = expect_refusal(p, parse_only, (void *)cases[i].file, cases[i].cause);
        cr_expect(diag.line == cases[i].line && diag.column == cases[i].column, "%s is refused at %zu:%zu",
                  cases[i].file, diag.line, diag.column);
    }
}
