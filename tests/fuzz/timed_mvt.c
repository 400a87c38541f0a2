#include "tests/fuzz/timed.h"

static void check(pool *p, void *file) { fuzz_check(p, fuzz_read(p, timed_mvt_parse, *(fuzzed_bytes *)file)); }

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_briefly(check, bytes, size); }
