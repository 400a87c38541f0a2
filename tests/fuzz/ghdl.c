#include <string.h>

#include "formats/vhdl/translator.h"
#include "tests/fuzz/guard.h"

/* The input is GHDL's netlist, and then its simulator's declarations. */
static void translate(pool *p, void *argument) {
    static const char mark[] = "DISP_RTI";
    const fuzzed_bytes *file = argument;
    const char *second = memmem(file->bytes, file->size, mark, strlen(mark));
    size_t length = second ? (size_t)(second - file->bytes) : file->size;
    vhdl_design *d = vhdl_design_new(p);
    vhdl_add_source(d, "fuzzed", NULL, "", 0);
    vhdl_translate(d, ghdl_parse_gates(d, file->bytes, length), declarations_parse(p, second, file->size - length),
                   "top", &(vhdl_doubts){0});
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(translate, bytes, size); }
