#include "formats/vhdl/sources.h"
#include "tests/fuzz/guard.h"

/* GHDL is the parser. This tries all that ftx itself does with the text. */
static void examine(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    vhdl_design *d = vhdl_design_new(p);
    vhdl_add_source(d, "fuzzed", NULL, file->bytes, file->size);
    vhdl_choose_libraries(d);
    vhdl_repair(d, 0);
    vhdl_examine(d, 0);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(examine, bytes, size); }
