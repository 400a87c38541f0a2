#include <string.h>

#include "campaign/model/population.h"
#include "formats/formats.h"
#include "tests/fuzz/guard.h"

static const char design[] = "INPUT(x)\nOUTPUT(y)\nOUTPUT(err)\nq[0] = DFF(x)\nq[1] = DFF(x)\ny = NOT(q[0])\n"
                             "alias = BUFF(q[1])\nerr = XOR(q[0], alias)\n";

/* The first byte says what the rest is: a list of faults, a list of bridges or of neighbours, or a safe state. */
static void read_list(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    if (!file->size) return;
    const netlist *n = circuit_parse(p, format_named("bench"), "design", design, strlen(design));
    contract_options terms = contract_defaults(SCHEME_NONE);
    contract c = contract_make(p, NULL, n, &terms);
    testbench_options options = {0};
    if (file->bytes[0] == 's') {
        char *condition = memcpy(NEW_ARRAY(p, char, file->size), file->bytes + 1, file->size - 1);
        vec_push(p, &options.safe_states, condition);
        testbench_make(p, &c, &options);
        return;
    }
    testbench *s = testbench_make(p, &c, &options);
    csv_table table = csv_parse(p, "fuzzed", file->bytes + 1, file->size - 1, NULL);
    population_options bridges = {.kinds = BRIDGE_KINDS, .bridges = &table},
                       sites = {.kinds = TRANSIENT_KINDS, .list = &table};
    if (file->bytes[0] == 'n') sites = (population_options){.neighbours = {&table, .at_once = 3}};
    fault_vec faults = population_make(p, s, file->bytes[0] == 'b' ? &bridges : &sites);
    vec_each (f, &faults)
        if (!testbench_holds(s, f->site) || !testbench_holds(s, f->other)) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(read_list, bytes, size); }
