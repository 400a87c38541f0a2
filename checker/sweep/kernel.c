#include "checker/sweep/kernel.h"

#include <stddef.h>

#define PIN(number, inversions) (pins[number][w] ^ -(uint64_t)((inversions) >> (number)&1))

#define CASE(shape, inversions, formula)                                                                               \
    case (shape)*INVERSIONS + (inversions):                                                                            \
        _Pragma("GCC unroll 4") for (size_t w = 0; w < sizeof(block) / sizeof(vector); w++) {                          \
            __attribute__((unused)) vector a = PIN(0, inversions), b = PIN(1, inversions), c = PIN(2, inversions);     \
            result[w] = (formula);                                                                                     \
        }                                                                                                              \
        break;

#define CASES(shape, formula)                                                                                          \
    CASE(shape, 0, formula)                                                                                            \
    CASE(shape, 1, formula)                                                                                            \
    CASE(shape, 2, formula) CASE(shape, 3, formula) CASE(shape, 4, formula) CASE(shape, 5, formula)                    \
        CASE(shape, 6, formula) CASE(shape, 7, formula)

/* The same loop for each vector size. The sanitizers would take a minute to compile it. */
#define KERNEL(name, bytes)                                                                                            \
    __attribute__((no_sanitize("address", "undefined"))) static void name(const instruction *op,                       \
                                                                          const instruction *end, block *blocks) {     \
        typedef uint64_t vector __attribute__((vector_size(bytes), may_alias));                                        \
        for (char *base = (char *)blocks; op < end; op++) {                                                            \
            const vector *pins[] = {(vector *)(base + op->pins[0]), (vector *)(base + op->pins[1]),                    \
                                    (vector *)(base + op->pins[2])};                                                   \
            vector *result = (vector *)(base + op->result);                                                            \
            switch (op->opcode) {                                                                                      \
                SHAPES(CASES)                                                                                          \
            default: __builtin_unreachable();                                                                          \
            }                                                                                                          \
        }                                                                                                              \
    }

KERNEL(run_portably, 16)

#if defined(__x86_64__)
__attribute__((target("avx2"))) KERNEL(run_avx2, 32) __attribute__((target("avx512f"))) KERNEL(run_avx512, 64)
#endif

    kernel *kernel_of(kernel_kind kind) {
#if defined(__x86_64__)
    if ((kind == KERNEL_BEST || kind == KERNEL_AVX512) && __builtin_cpu_supports("avx512f")) return run_avx512;
    if ((kind == KERNEL_BEST || kind == KERNEL_AVX2) && __builtin_cpu_supports("avx2")) return run_avx2;
#endif
    return kind == KERNEL_BEST || kind == KERNEL_PORTABLE ? run_portably : NULL;
}
