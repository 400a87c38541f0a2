#include "tests/fuzz/reader.h"

/* With no Yosys to be found, a file that needs it is refused, and only ftx's own code runs. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    setenv("PATH", "/nonexistent", 1);
    return fuzz_reader("json", bytes, size);
}
