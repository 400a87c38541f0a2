#include <string.h>

#include "base/decimal.h"
#include "campaign/model/rates.h"
#include "tests/support/testing.h"

static rate_table parse(pool *p, const char *file) {
    csv_table table = csv_parse(p, "rates.csv", file, strlen(file), NULL);
    return rates_read(p, &table);
}

static void parse_only(pool *p, void *file) { parse(p, file); }

static void expect_rate(pool *p, const char *file, const char *site, fault_kind kind, const char *ratio) {
    rate_table rates = parse(p, file);
    const char *found = rates_find(&rates, site, kind);
    mpq_ptr value = ratio_new(p), expected = ratio_new(p);
    mpq_set_str(expected, ratio, 10);
    cr_assert(found && ratio_value(value, found), "no rate for %s in:\n%s", site, file);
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

POOL_TEST(rates, are_turned_into_fit_exactly) {
    static const char *const units[][2] = {{"FIT", "3"},
                                           {"1/h", "3000000000"},
                                           {"/hr", "3000000000"},
                                           {"per hour", "3000000000"},
                                           {"h^-1", "3000000000"},
                                           {"h⁻¹", "3000000000"},
                                           {"1e-9/h", "3"},
                                           {"×10⁻⁶/h", "3000"},
                                           {"per 10^6 h", "3000"},
                                           {"per 1,000,000 hours", "3000"},
                                           {"failures per billion hours", "3"},
                                           {"1/1E9 h", "3"},
                                           {"FPMH", "3000"},
                                           {"%/1000 h", "30000"},
                                           {"mFIT", "3/1000"},
                                           {"per year", "25000000/73"},
                                           {"1/a", "25000000/73"},
                                           {"per day", "125000000"},
                                           {"1/s", "10800000000000"}};
    static const char *const layouts[] = {"site;failure rate (%s)\na;3\n",
                                          "site;λ [%s]\na;3\n",
                                          "site;rate in %s\na;3\n",
                                          "site;%s\na;3\n",
                                          "site;rate\n;%s\na;3\n",
                                          "site;rate\n-;[%s]\na;3\n",
                                          "site;rate;unit\na;3;%s\n",
                                          "site;rate\na;3 %s\n",
                                          "a;3 %s\n",
                                          "Rates of the core in %s\nsite;rate\na;3\n",
                                          "# unit: %s\na;3\n"};
    for (size_t i = 0; i < COUNT_OF(units); i++)
        for (size_t j = 0; j < COUNT_OF(layouts); j++) {
            const char *gap = strstr(layouts[j], "%s");
            char *file = pool_printf(p, "%.*s%s%s", (int)(gap - layouts[j]), layouts[j], units[i][0], gap + 2);
            expect_rate(p, file, "a", FAULT_SET, units[i][1]);
        }
    expect_rate(p, "site rate (1/h)\na 2e-9\n", "a", FAULT_SET, "2");
    expect_rate(p, "site,Hourly failure rate\na,2e-9\n", "a", FAULT_SET, "2");
    expect_rate(p, "site,annual failure rate\na,876e-8\n", "a", FAULT_SET, "1");
    expect_rate(p, "FMEDA,Failure rates\nDate,2024-01-02\nsite,failures in time\na,2\n", "a", FAULT_SET, "2");
    expect_rate(p, "a 2e-9 /h\n", "a", FAULT_SET, "2");
    expect_rate(p, "site,FIT (1e-9/h)\na,2\n", "a", FAULT_SET, "2");
    expect_rate(p, "site,FIT\na,2e-9/h\n", "a", FAULT_SET, "2");
}

POOL_TEST(rates, apply_to_the_models_however_they_are_named) {
    static const char *const files[] = {"site,failure mode,FIT\n*,,1\na,Single-event upset,5\n",
                                        "Fault type,site,FIT\nany,*,1\nsoft errors,a,5\n",
                                        "site,effect,FIT\n*,hard error,1\na,SET/SEU,5\n", "*,1,stuck-at\na,5,SEU\n"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        expect_rate(p, files[i], "a", FAULT_SEU, "5");
        expect_rate(p, files[i], "a", FAULT_STUCK1, "1");
    }
    rate_table upsets = parse(p, "site,SEU rate (FIT)\n*,5\n");
    cr_expect(rates_find(&upsets, "a", FAULT_SEU) && !rates_find(&upsets, "a", FAULT_STUCK0));
}

POOL_TEST(rates, name_what_they_do_not_read) {
    static const char *const files[][2] = {{"site,FIT,Comment\na,1,50% of SEU\n", "the column 'Comment'"},
                                           {"No.,site,FIT\n7,a,1\n", "the column 'No.'"},
                                           {"site,cell type,FIT\na,AND,1\n", "the column 'cell type'"},
                                           {"site,FIT\na,1,checked\n", "column 3"},
                                           {"site,FIT (SN 29500)\na,1\n", "'SN 29500'"},
                                           {"site,FIT per bit\na,1\n", "'per bit'"},
                                           {"# 400 hours per year\nsite,rate\na,1\n", "no unit is taken"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        string_vec notes = parse(p, files[i][0]).notes;
        cr_expect(notes.count == 1 && strstr(notes.at[0], files[i][1]), "%s", files[i][0]);
        expect_rate(p, files[i][0], "a", FAULT_SET, "1");
    }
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
        {"site,fit,share\na,1,50%\n", "'share' may bear", 1, 10},
        {"site,permanent FIT,transient FIT\na,1,2\n", "'transient FIT' may bear", 1, 20},
        {"site,rate per fortnight\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,FIT/Mbit\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,FIT (x1000)\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,FIT (1/h)\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,rate (10e-9/h)\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,MTBF (h)\na,1\n", "no unit of a failure rate", 1, 6},
        {"site,rate\n,ppm\na,1\n", "no unit of a failure rate", 2, 2},
        {"site,rate\na,1 Bq\n", "no unit of a failure rate", 2, 3},
        {"site,rate\na,1e-9/h\nb,2e-9\n", "needs a unit", 3, 3},
        {"site,fit\n", "no failure rates", 0, 0},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        ftx_diag diag = expect_refusal(p, parse_only, (void *)cases[i].file, cases[i].cause);
        cr_expect(diag.line == cases[i].line && diag.column == cases[i].column, "%s is refused at %zu:%zu",
                  cases[i].file, diag.line, diag.column);
    }
}
