#include "formats/hdl/slang.h"
#include "tests/fuzz/guard.h"

static place nowhere(const void *context, const char *module) {
    (void)context;
    return (place){.file = module};
}

/* The syntax tree that read_slang prints. */
static void examine(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    const json_t *root = json_parse(p, "fuzzed", file->bytes, file->size, "this is not valid JSON");
    slang_examine_tree(hdl_facts_new(p), root, nowhere, NULL, names_new(p));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(examine, bytes, size); }
