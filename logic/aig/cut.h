#ifndef FTX_LOGIC_AIG_CUT_H
#define FTX_LOGIC_AIG_CUT_H
#include <stdbool.h>
#include <stdint.h>

/* Bit i of this word is that bit of the number first + i, where 64 divides `first`. From 0 on, it is the truth table
 * of a variable. */
static inline uint64_t counting_word(uint64_t first, uint64_t bit) {
    static const uint64_t within_word[] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                           0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
    return bit < sizeof within_word / sizeof *within_word ? within_word[bit] : -(first >> bit & 1);
}

/* A vertex or node as a function of up to three earlier ones. */
enum { CUT_LEAVES = 3 };
typedef struct {
    uint32_t leaves[CUT_LEAVES]; /* rising */
    uint8_t count, truth;
} cut;

/* Gives an empty cut the leaves of two others. False if they are too many. */
static inline bool cut_merge_leaves(cut *merged, const cut *a, const cut *b) {
    for (unsigned i = 0, j = 0; i < a->count || j < b->count;) {
        if (merged->count == CUT_LEAVES) return false;
        uint32_t x = i < a->count ? a->leaves[i] : UINT32_MAX, y = j < b->count ? b->leaves[j] : UINT32_MAX;
        merged->leaves[merged->count++] = x < y ? x : y;
        i += x <= y;
        j += y <= x;
    }
    return true;
}

/* The truth table of `part` over the leaves of `whole`. */
static inline uint8_t cut_truth_over(const cut *part, const cut *whole) {
    uint64_t pins[CUT_LEAVES] = {0}, truth = 0;
    for (unsigned i = 0, j = 0; i < part->count; j++)
        if (whole->leaves[j] == part->leaves[i]) pins[i++] = counting_word(0, j);
    for (unsigned row = 0; row < 1u << part->count; row++)
        if (part->truth >> row & 1)
            truth |= (row & 1 ? pins[0] : ~pins[0]) & (row & 2 ? pins[1] : ~pins[1]) & (row & 4 ? pins[2] : ~pins[2]);
    return (uint8_t)truth;
}

#endif
