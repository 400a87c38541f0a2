#include <string.h>

#include "tests/fuzz/guard.h"
#include "timed/refine/hints.h"
#include "timed/tchecker/tchecker.h"

static const char model[] = "system:s event:e process:P clock:1:x clock:2:y location:P:A{initial: : invariant:x<=2}\n"
                            "location:P:B edge:P:A:B:e{provided:x>1 && x-y[0]==1}";

static void parse(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    const timed_model *m = timed_tchecker_parse(p, "model", model, strlen(model));
    timed_hints_lines(p, m, timed_hints_parse(p, m, "fuzzed", file->bytes, file->size));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(parse, bytes, size); }
