#include "tests/fuzz/guard.h"
#include "timed/certificate/certificate.h"

static void parse(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    timed_certificate_parse(p, "fuzzed", file->bytes, file->size);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(parse, bytes, size); }
