#include "tests/fuzz/reader.h"

/* With no Yosys to be found, the cells are those that are built in. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    setenv("PATH", "/nonexistent", 1);
    return fuzz_reader("edif", bytes, size);
}
