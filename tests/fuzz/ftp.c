#include <string.h>

#include "formats/formats.h"
#include "properties/run.h"
#include "tests/fuzz/guard.h"

/* A file may only be refused; and what is accepted must be checked without an internal error, which is what a
 * counterexample that does not replay, or a count that contradicts its verdict, would give. */
static const char design_text[] = "INPUT(d[0])\nINPUT(d[1])\nINPUT(load)\nOUTPUT(out)\nkeep = NOT(load)\n"
                                  "t0 = AND(load, d[0])\nh0 = AND(keep, u.q[0])\nn0 = OR(t0, h0)\nu.q[0] = DFF(n0)\n"
                                  "u.q[1] = DFF(d[1])\nalias = BUFF(keep)\nout = XOR(u.q[0], u.q[1])\n"
                                  "m[0][0] = DFF(t0)\nm[0][1] = DFF(h0)\nm[1][0] = DFF(out)\nm[1][1] = DFF(n0)\n";

static const double fuzz_seconds = 0.2;

static void check(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    const netlist *design = circuit_parse(p, format_named("bench"), "design", design_text, strlen(design_text));
    assertion_vec assertions = assertions_parse(p, design, "fuzzed", file->bytes, file->size);
    assertions_check(p, assertions, &(assert_options){.engine = DECIDE_SWEEP, .count = true, .waveform = true});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    run_until(clock_seconds() + fuzz_seconds, check, &(fuzzed_bytes){size ? (const char *)bytes : "", size});
    return 0;
}
