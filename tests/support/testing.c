#include "tests/support/testing.h"

#include <stdlib.h>
#include <string.h>

void run_in_pool(void (*body)(pool *, void *)) {
    static supervisor limits;
    pool *p = pool_root(&limits);
    ftx_diag diag = {0};
    ftx_status status = pool_try(p, body, NULL, &diag);
    pool_free(p);
    cr_assert_eq(status, FTX_OK, "%s:%zu:%zu: %s", diag.file, diag.line, diag.column, diag.text);
}

ftx_diag expect_refusal(pool *p, void (*body)(pool *, void *), void *argument, const char *fragment) {
    ftx_diag diag = {0};
    cr_assert_eq(pool_try(p, body, argument, &diag), FTX_BAD_INPUT, "expected an error about '%s'", fragment);
    cr_assert(strstr(diag.text, fragment), "the error '%s' lacks '%s'", diag.text, fragment);
    return diag;
}

unsigned seed_count(unsigned usual) {
    const char *factor = getenv("FTX_SEEDS");
    return usual * (factor ? (unsigned)strtoul(factor, NULL, 10) : 1);
}

const char *repeated(pool *p, const char *piece, size_t count) {
    text out = {.pool = p};
    while (count--) text_put(&out, piece);
    return text_string(&out);
}
