#include "campaign/input/decimal.h"
#include "campaign/input/rates.h"
#include "tests/fuzz/campaign.h"

static void read_rates(pool *p, void *argument) {
    const text *file = argument;
    sheet table = sheet_parse(p, "fuzzed", file->at, file->count);
    rate_table rates = rates_read(p, &table);
    mpq_ptr value = ratio_new(p);
    vec_each (rule, &rates.rules)
        if (!decimal_value(value, rule->rate) || mpq_sgn(value) < 0) abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_campaign_file(read_rates, bytes, size); }
