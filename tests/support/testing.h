#ifndef FTX_TESTS_TESTING_H
#define FTX_TESTS_TESTING_H
#include <criterion/criterion.h>

#include "base/text.h"

/* A test whose body has a pool `p`. A failure that the body does not catch fails the test. */
#define POOL_TEST(suite, name)                                                                                         \
    static void suite##_##name##_body(pool *p, void *unused);                                                          \
    Test(suite, name) { run_in_pool(suite##_##name##_body); }                                                          \
    static void suite##_##name##_body(pool *p, __attribute__((unused)) void *unused)

void run_in_pool(void (*body)(pool *, void *));

/* A loop from 0 to before `end`, each turn of which has a new pool `own` under the pool `p`. */
#define EACH_IN_POOL(i, end, own)                                                                                      \
    for (unsigned(i) = 0; (i) < (end); (i)++)                                                                          \
        for (pool * (own) = pool_new(p); own; pool_free(own), (own) = NULL)

/* FTX_SEEDS=N tries N times as many circuits. */
unsigned seed_count(unsigned usual);

const char *repeated(pool *p, const char *piece, size_t count);
/* Asserts that the body fails with FTX_BAD_INPUT and a message that contains `fragment`, and returns the message. */
ftx_diag expect_refusal(pool *p, void (*body)(pool *, void *), void *argument, const char *fragment);

#endif
