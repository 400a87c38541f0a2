#include <criterion/criterion.h>
#include <string.h>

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
