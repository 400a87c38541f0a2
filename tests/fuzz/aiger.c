#include "tests/fuzz/reader.h"

/* The header chooses between the two forms. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_reader("aig", bytes, size); }
