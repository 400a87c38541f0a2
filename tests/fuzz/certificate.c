#include <string.h>

#include "certs/certificate.h"
#include "certs/manifest.h"
#include "faultsem/monitor.h"
#include "tests/fuzz/guard.h"

/* Whatever claim is accepted must be sound enough to build on. */
static void read_claim(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    if (file->size > strlen(MANIFEST_HEADER) && memcmp(file->bytes, MANIFEST_HEADER, strlen(MANIFEST_HEADER)) == 0) {
        bundle_manifest m = manifest_parse(p, "fuzzed", file->bytes, file->size, &(size_t){0});
        manifest_text(p, &m);
        manifest_shortfall(p, &m);
        return;
    }
    claim c = certificate_read_claim(p, "fuzzed", file->bytes, file->size, &(const char *){NULL});
    certificate_text(p, &c, &(text){.pool = p});
    if (!c.contract) return;
    contract_is_own_source(c.contract);
    monitor_build(p, c.contract);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_bytes(read_claim, bytes, size); }
