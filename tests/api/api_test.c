#include <criterion/criterion.h>
#include <math.h>
#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "ftx/ftx.h"

static ftx_circuit *parsed(const char *format, const char *content) {
    ftx_circuit *circuit;
    ftx_diag diag;
    cr_assert_eq(ftx_parse(format, content, strlen(content), &circuit, &diag), FTX_OK, "%s", diag.text);
    return circuit;
}

static ftx_verdict verdict_of(const ftx_circuit *source, const ftx_circuit *hardened, ftx_scheme scheme,
                              ftx_check_options options) {
    ftx_verdict verdict;
    ftx_diag diag;
    cr_assert_eq(ftx_check(source, hardened, scheme, &options, &verdict, &diag), FTX_OK, "%s", diag.text);
    return verdict;
}

static const char parity[] = "INPUT(x) OUTPUT(y) q = DFF(y) y = XOR(q, x)";

Test(api, a_hardened_circuit_outlives_its_source_and_masks_faults) {
    for (ftx_scheme scheme = FTX_TMR; scheme <= FTX_DTR; scheme++) {
        ftx_circuit *source = parsed("bench", parity), *hardened;
        cr_assert_eq(ftx_harden(source, scheme, &hardened, NULL), FTX_OK);
        ftx_circuit_free(source);
        source = parsed("bench", parity);
        cr_assert_eq(verdict_of(source, hardened, scheme, (ftx_check_options){0}), FTX_MASKED);
        cr_assert_eq(verdict_of(source, hardened, scheme, (ftx_check_options){.k = 1}), FTX_NOT_MASKED);
        ftx_circuit_free(source);
        ftx_circuit_free(hardened);
    }
}

Test(api, options_reach_the_check) {
    ftx_circuit *plain = parsed("bench", parity);
    const char *cell[] = {"q", NULL};
    cr_assert_eq(verdict_of(NULL, plain, FTX_NO_SCHEME, (ftx_check_options){.exclude = cell}), FTX_NOT_MASKED);
    cr_assert_eq(verdict_of(NULL, plain, FTX_NO_SCHEME, (ftx_check_options){.model = FTX_SEU, .exclude = cell}),
                 FTX_MASKED);
    ftx_circuit_free(plain);
}

Test(api, assumptions_are_listed) {
    ftx_circuit *circuit = parsed("blif", ".inputs d\n.outputs q\n.latch d q 3\n.end\n");
    cr_assert(strstr(ftx_circuit_assumption(circuit, 0), "q"));
    cr_assert_null(ftx_circuit_assumption(circuit, 1));
    ftx_circuit_free(circuit);
}

Test(api, failures_are_returned) {
    ftx_circuit *good = parsed("bench", parity), *circuit = good;
    ftx_verdict verdict = FTX_MASKED;
    ftx_diag diag;
    cr_assert_eq(ftx_parse("lddl", "\ncircuit", 8, &circuit, &diag), FTX_BAD_INPUT);
    cr_assert(!circuit && diag.line == 2);
    cr_assert_eq(ftx_read("no/such/file.blif", NULL, &circuit, NULL), FTX_BAD_INPUT);
    cr_assert_eq(ftx_harden(NULL, FTX_TMR, &circuit, &diag), FTX_BAD_INPUT);
    cr_assert_eq(ftx_write(good, "circuit.unknown", NULL, &diag), FTX_BAD_INPUT);
    cr_assert_eq(ftx_check(good, good, (ftx_scheme)9, NULL, &verdict, &diag), FTX_BAD_INPUT);
    cr_assert_eq(verdict, FTX_UNDECIDED);
    cr_assert_eq(ftx_verify("no/such.cert", &verdict, &diag), FTX_BAD_INPUT);
    ftx_circuit_free(good);
}

Test(api, a_result_has_the_counterexample) {
    ftx_circuit *circuit = parsed("bench", "INPUT(x) OUTPUT(q) q = DFF(x)");
    ftx_check_options options = {.model = FTX_FLIP, .quiet_cycles = 3};
    ftx_result *r;
    cr_assert_eq(ftx_check_circuits(NULL, circuit, FTX_NO_SCHEME, &options, &r, NULL), FTX_OK);
    ftx_circuit_free(circuit);
    cr_assert_eq(ftx_result_answer(r), FTX_NO);
    cr_assert_eq(ftx_result_count(r, "run/faults"), 1);
    cr_assert_str_eq(ftx_result_string(r, "run/faults/0/site"), "q");
    cr_assert_eq(ftx_result_number(r, "run/faults/0/cycle"), 3);
    cr_assert_eq(ftx_result_number(r, "validated"), 0);
    cr_assert(strstr(ftx_result_text(r), "cycle 3: a flip at q") && strstr(ftx_result_json(r), "\"not masked\""));
    const char *absent[] = {"run/faults/1/site", "run/faults/x/site", "run/faults//site", "verdict/0", "none/of/it"};
    for (size_t i = 0; i < sizeof absent / sizeof *absent; i++)
        cr_assert(!ftx_result_string(r, absent[i]) && isnan(ftx_result_number(r, absent[i])), "%s", absent[i]);
    ftx_result_free(r);
}

Test(api, a_limit_on_faults_reaches_circuits_in_memory) {
    ftx_circuit *circuit =
        parsed("bench", "INPUT(x) OUTPUT(y) a = DFF(a) b = DFF(b) both = AND(a, b) y = AND(x, both)");
    ftx_check_options options = {.model = FTX_SEU};
    for (unsigned most = 0; most < 3; most++) {
        ftx_result *r;
        cr_assert_eq(ftx_check_few_faults(NULL, circuit, FTX_NO_SCHEME, &options, most, &r, NULL), FTX_OK);
        cr_assert_eq(ftx_result_answer(r), most == 1 ? FTX_YES : FTX_NO, "at most %u", most);
        cr_assert_eq(ftx_result_count(r, "unrepaired_cells"), most == 1 ? 2 : 0);
        ftx_result_free(r);
    }
    ftx_circuit_free(circuit);
}

static supervisor no_limits;
static pool *files;
static ftx_result *last;

static void write_text(const char *path, const char *content) { file_write(files, path, content, strlen(content)); }

static void make_files(void) {
    files = pool_root(&no_limits);
    cr_assert_eq(chdir(file_scratch_folder(files)), 0);
    write_text("parity.bench", parity);
    write_text("delay.blif", ".inputs d\n.outputs q\n.latch d q 3\n.end\n");
}

static void remove_files(void) {
    ftx_result_free(last);
    pool_free(files);
}

TestSuite(api_files, .init = make_files, .fini = remove_files);

static ftx_answer answer_of(ftx_status (*run)(const char *const *, ftx_result **, ftx_diag *), const char **words) {
    ftx_diag diag;
    ftx_result_free(last);
    cr_assert_eq(run(words, &last, &diag), FTX_OK, "%s", diag.text);
    return ftx_result_answer(last);
}
#define ANSWER(run, ...) answer_of(run, (const char *[]){__VA_ARGS__, NULL})

Test(api_files, a_certificate_is_held_against_files_and_an_expected_claim) {
    cr_assert_eq(ANSWER(ftx_check_files, "--tmr", "parity.bench", "-k", "3", "--cert", "c"), FTX_YES);
    cr_assert_eq(ANSWER(ftx_verify_files, "c", "parity.bench", "--expect", "masked", "--tmr", "-k", "3"), FTX_YES);
    cr_assert_eq(ANSWER(ftx_verify_files, "c", "parity.bench", "--expect", "masked", "--tmr"), FTX_NO);
    cr_assert_eq(ftx_result_number(last, "valid"), 1);
    cr_assert_eq(ANSWER(ftx_verify_files, "c", "delay.blif"), FTX_NO);
    cr_assert(strstr(ftx_result_string(last, "reason"), "another circuit"));
    cr_assert(strstr(ftx_result_warning(last, 0)->text, "start value of 'q'") && !ftx_result_warning(last, 1));
}

Test(api_files, a_campaigns_result_does_not_hold_its_journal) {
    const char *words[] = {"delay.blif", "--model", "stuck", "--journal", "j", NULL};
    ftx_result *first;
    cr_assert_eq(ftx_campaign(words, &first, NULL), FTX_OK);
    cr_assert_eq(answer_of(ftx_campaign, words), FTX_YES);
    cr_assert_str_eq(ftx_result_json(first), ftx_result_json(last));
    cr_assert_eq(ftx_result_number(first, "classes/dangerous"), 2);
    cr_assert_str_eq(ftx_result_string(first, "faults/1/model"), "stuck1");
    ftx_result_free(first);
}

Test(api_files, assertions_are_proved_or_refuted) {
    write_text("a.ftp", "assert holds: d ==> next q;\nassert fails: d ==> next !q;\nassert empty: d and !d ==> q;\n");
    cr_assert_eq(ANSWER(ftx_assert, "delay.blif", "a.ftp", "--only", "holds"), FTX_YES);
    cr_assert_eq(ANSWER(ftx_assert, "delay.blif", "a.ftp", "--only", "fails"), FTX_NO);
    cr_assert_eq(ftx_result_number(last, "assertions/0/counterexample/cycle"), 1);
    cr_assert_eq(ANSWER(ftx_assert, "delay.blif", "a.ftp", "--only", "empty"), FTX_IN_ERROR);
}

Test(api_files, a_timed_model_gives_its_verdict_and_bounds) {
    write_text("late.v", "module late; reg q = 0; initial #(1:2.5) q = 1; endmodule\n");
    write_text("late.tesla", "assert !q => eventually q [0, 2];\n");
    cr_assert_eq(ANSWER(ftx_timed, "late.v", "--never", "$fell(q)"), FTX_YES);
    cr_assert_eq(ANSWER(ftx_timed, "late.v", "late.tesla"), FTX_NO);
    cr_assert_str_eq(ftx_result_string(last, "properties/0/bounds/most/time"), "5/2");
}

/* The phrase on the tie has the port's name in it, which must not make it pass for one on a start value. */
Test(api_files, only_start_values_are_left_out_of_an_assertion_that_needs_none) {
    write_text("delay.aag", "aag 3 2 1 1 0\n2\n4\n6 2 6\n6\ni0 d\ni1 it starts at once\no0 q\n");
    write_text("a.ftp", "assert holds: d ==> next q;\n");
    cr_assert_eq(ANSWER(ftx_assert, "delay.aag", "a.ftp", "--tie", "it starts at once=1"), FTX_YES);
    cr_assert_eq(ftx_result_count(last, "assumptions"), 1);
    cr_assert(strstr(ftx_result_string(last, "assumptions/0"), "at once"));
}

Test(api_files, bad_words_are_refused) {
    const char *const *refused[] = {NULL, (const char *[]){"--help", NULL},
                                    (const char *[]){"parity.bench", "--colour", NULL},
                                    (const char *[]){"parity.bench", "--csv", "-", NULL},
                                    (const char *[]){"parity.bench", "--csv", "parity.bench", NULL}};
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        ftx_diag diag;
        cr_assert_eq(ftx_campaign(refused[i], &last, &diag), FTX_BAD_INPUT, "case %zu", i);
        cr_assert(!last && diag.text[0]);
    }
}
