#include <stdlib.h>

#include "faultsem/simulator.h"
#include "formats/formats.h"
#include "tests/support/testing.h"

/* Assertions read Verilog in a way of their own, which keeps every name. That must not change what it does. */
static void compare_readings(pool *p, const char *file) {
    const char *path = pool_printf(p, "%s/tests/formats/designs/%s", getenv("FTX_SOURCE"), file);
    const netlist *plain = circuit_read(p, NULL, path, NULL);
    const netlist *whole = circuit_read(p, NULL, path, &(read_options){.whole = true});
    cr_assert(plain->inputs.count == whole->inputs.count && plain->outputs.count == whole->outputs.count);
    simulator *a = simulator_new(p, plain), *b = simulator_new(p, whole);
    rng random = {0};
    for (unsigned cycle = 0; cycle < 100; cycle++) {
        for (size_t i = 0; i < plain->inputs.count; i++) a->inputs[i] = b->inputs[i] = lanes_biased(&random);
        simulator_evaluate(a, NULL, 0);
        simulator_evaluate(b, NULL, 0);
        for (size_t i = 0; i < plain->outputs.count; i++)
            if (lanes_any(lanes_xor(a->low[plain->outputs.at[i].node], b->low[whole->outputs.at[i].node])))
                cr_assert_fail("%s: %s differs in cycle %u", file, output_name(plain, i), cycle);
        simulator_latch(a, NULL);
        simulator_latch(b, NULL);
    }
}

POOL_TEST(whole_reading, behaves_as_the_plain_one) {
    static const char *const files[] = {"control.v", "structure.v", "typed.sv"};
    for (size_t i = 0; i < COUNT_OF(files); i++) compare_readings(p, files[i]);
}
