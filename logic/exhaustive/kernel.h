#ifndef FTX_LOGIC_EXHAUSTIVE_KERNEL_H
#define FTX_LOGIC_EXHAUSTIVE_KERNEL_H
#include <stdbool.h>
#include <stdint.h>

#include "logic/exhaustive/shapes.h"

/* One signal in 2^LANE_INPUTS assignments. */
enum { LANE_INPUTS = 11, BLOCK_WORDS = (1 << LANE_INPUTS) / 64, BLOCK_ALIGNMENT = 64 };

typedef struct {
    _Alignas(BLOCK_ALIGNMENT) uint64_t word[BLOCK_WORDS];
} block;

/* Operands are byte offsets into an array of blocks. */
typedef struct {
    uint32_t opcode, result, pins[SHAPE_PINS];
} instruction;

typedef void kernel(const instruction *first, const instruction *end, block *blocks);
typedef enum { KERNEL_BEST, KERNEL_AVX512, KERNEL_AVX2, KERNEL_PORTABLE, KERNEL_COUNT } kernel_kind;

/* NULL if this processor cannot run it. */
kernel *kernel_of(kernel_kind kind);

#endif
