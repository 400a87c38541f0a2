/* The inner loop of exhaustive evaluation, for each width of vector that a processor may have. */
#include "logic/exhaustive/kernel.h"

#include <stddef.h>

#define PIN(number, inversions) (pins[number][w] ^ -(uint64_t)((inversions) >> (number)&1))

#define CASE(opcode, formula)                                                                                          \
    case (opcode):                                                                                                     \
        _Pragma("GCC unroll 4") for (size_t w = 0; w < sizeof(block) / sizeof(vector); w++) {                          \
            __attribute__((unused)) vector a = PIN(0, opcode), b = PIN(1, opcode), c = PIN(2, opcode);                 \
            result[w] = (formula);                                                                                     \
        }                                                                                                              \
        break

#define TWO_CASES(opcode, formula)                                                                                     \
    CASE(opcode, formula);                                                                                             \
    CASE((opcode) + 1, formula)

#define CASES(shape, formula)                                                                                          \
    TWO_CASES(INVERSIONS *(shape), formula);                                                                           \
    TWO_CASES(INVERSIONS *(shape) + 2, formula);                                                                       \
    TWO_CASES(INVERSIONS *(shape) + 4, formula);                                                                       \
    TWO_CASES(INVERSIONS *(shape) + 6, formula);

/* The same loop for each vector size. */
#define RUN_ON_VECTORS(bytes)                                                                                          \
    typedef uint64_t vector __attribute__((vector_size(bytes), may_alias));                                            \
    for (char *base = (char *)blocks; op < end; op++) {                                                                \
        const vector *pins[] = {(vector *)(base + op->pins[0]), (vector *)(base + op->pins[1]),                        \
                                (vector *)(base + op->pins[2])};                                                       \
        vector *result = (vector *)(base + op->result);                                                                \
        switch (op->opcode) {                                                                                          \
            SHAPES(CASES)                                                                                              \
        default: __builtin_unreachable();                                                                              \
        }                                                                                                              \
    }

static void run_portably(const instruction *op, const instruction *end, block *blocks) { RUN_ON_VECTORS(16); }

#if defined(__x86_64__)
__attribute__((target("avx2"))) static void run_avx2(const instruction *op, const instruction *end, block *blocks) {
    RUN_ON_VECTORS(32);
}

__attribute__((target("avx512f"))) static void run_avx512(const instruction *op, const instruction *end,
                                                          block *blocks) {
    RUN_ON_VECTORS(64);
}
#endif

kernel *kernel_of(kernel_kind kind) {
#if defined(__x86_64__)
    if ((kind == KERNEL_BEST || kind == KERNEL_AVX512) && __builtin_cpu_supports("avx512f")) return run_avx512;
    if ((kind == KERNEL_BEST || kind == KERNEL_AVX2) && __builtin_cpu_supports("avx2")) return run_avx2;
#endif
    return kind == KERNEL_BEST || kind == KERNEL_PORTABLE ? run_portably : NULL;
}
