#include <jansson.h>
#include <string.h>

#include "tests/fuzz/reader.h"

enum { ATTEMPTS = 8 };

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

/* Most changes break the syntax, and would only try the JSON library. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
    (void)seed;
    uint8_t *original = malloc(size + 1);
    if (!original) return size;
    memcpy(original, bytes, size);
    size_t changed = size;
    json_t *valid = NULL;
    for (unsigned attempt = 0; attempt < ATTEMPTS && !valid; attempt++) {
        memcpy(bytes, original, size);
        changed = LLVMFuzzerMutate(bytes, size, room);
        valid = json_loadb((const char *)bytes, changed, 0, NULL);
    }
    json_decref(valid);
    free(original);
    return changed;
}

/* With no Yosys to be found, a file that needs it is refused, and only ftx's own code runs. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    setenv("PATH", "/nonexistent", 1);
    return fuzz_reader("json", bytes, size);
}
