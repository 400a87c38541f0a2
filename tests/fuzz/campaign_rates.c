#include "base/decimal.h"
#include "campaign/model/rates.h"
#include "tests/fuzz/guard.h"

static void read_rates(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    csv_table table = csv_parse(p, "fuzzed", file->bytes, file->size, NULL);
    rate_table rates = rates_read(p, &table);
    mpq_ptr value = ratio_new(p);
    vec_each (rule, &rates.rules)
        if (!ratio_value(value, rule->rate) || mpq_sgn(value) < 0) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(read_rates, bytes, size); }
