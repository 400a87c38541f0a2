#ifndef FTX_TESTS_FUZZ_CAMPAIGN_H
#define FTX_TESTS_FUZZ_CAMPAIGN_H
#include <stdlib.h>

#include "base/text.h"

/* A file may be refused, and nothing worse. The body gets it as a text. */
static int fuzz_campaign_file(void (*body)(pool *, void *), const uint8_t *bytes, size_t size) {
    supervisor limits = {.jobs = 1};
    pool *p = pool_root(&limits);
    ftx_diag diag;
    ftx_status status = pool_try(p, body, &(text){.at = size ? (char *)bytes : "", .count = size}, &diag);
    pool_free(p);
    if (status != FTX_OK && status != FTX_BAD_INPUT) abort();
    return 0;
}

#endif
