/* libftx validates timed certificates, and never calls one masked. */
#include <criterion/criterion.h>
#include <ftx/ftx.h>
#include <stdio.h>
#include <stdlib.h>

static const char *certificate(const char *name) {
    static char path[4096];
    snprintf(path, sizeof path, "%s/tests/verifier/timed/%s.cert", getenv("FTX_SOURCE"), name);
    return path;
}

Test(timed_verify, a_certificate_gives_a_verdict_of_its_own_kind) {
    static const struct {
        const char *name, *word;
        ftx_verdict verdict;
        ftx_answer as_expected;
    } cases[] = {{"never", "holds", FTX_HOLDS, FTX_YES},
                 {"ranks", "holds", FTX_HOLDS, FTX_YES},
                 {"run", "fails", FTX_FAILS, FTX_NO},
                 {"loop", "fails", FTX_FAILS, FTX_NO}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *path = certificate(cases[i].name);
        ftx_verdict verdict;
        ftx_diag diag;
        cr_assert_eq(ftx_verify(path, &verdict, &diag), FTX_OK, "%s", diag.text);
        cr_assert_eq(verdict, cases[i].verdict);
        ftx_result *result;
        cr_assert_eq(ftx_verify_files((const char *[]){path, "--expect", "holds", NULL}, &result, &diag), FTX_OK);
        cr_assert_eq(ftx_result_answer(result), cases[i].as_expected);
        cr_assert_str_eq(ftx_result_string(result, "claims/0/verdict"), cases[i].word);
        ftx_result_free(result);
    }
}
