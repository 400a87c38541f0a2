#include "formats/vectors/vectors.h"
#include "tests/fuzz/guard.h"

static void read_vectors(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    netlist *n = netlist_new(p, "design");
    for (const char *const *name = (const char *[]){"go", "d[0]", "d_r1[1]", NULL}; *name; name++)
        netlist_input(n, names_add(n->names, *name));
    vec_push(p, &n->held, (held_port){.name = "rst", .is_reset = true});
    vectors_parse(p, n, "fuzzed", file->bytes, file->size, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(read_vectors, bytes, size); }
