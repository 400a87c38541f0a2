#include <string.h>

#include "tests/fuzz/reader.h"

/* Yosys is the parser. With none to be found, this tries what ftx does to the text before it. Texts that could include
 * a file from outside the working folder are left out. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    setenv("PATH", "/nonexistent", 1);
    return memmem(bytes, size, "\"/", 2) || memmem(bytes, size, "..", 2) ? 0 : fuzz_reader("v", bytes, size);
}
