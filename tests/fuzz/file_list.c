#include <string.h>

#include "formats/file_list.h"
#include "tests/fuzz/guard.h"

static void read_list(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    sources_add_list(p, &(read_options){0}, "fuzzed", &(text){.at = (char *)file->bytes, .count = file->size});
}

/* Lists that could read another list are left out. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    clearenv();
    setenv("IP", "ip", 1);
    for (size_t i = 0; i + 1 < size; i++)
        if (bytes[i] == '-' && strchr("fFc\"", bytes[i + 1])) return 0;
    return fuzz_bytes(read_list, bytes, size);
}
