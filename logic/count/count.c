/* Chooses how to count models: on decision diagrams of growing size, until exhaustive evaluation would be cheaper. */
#include "logic/count/count.h"

#include <stdlib.h>

#include "logic/exhaustive/exhaustive.h"

enum { FEWEST_NODES = 1 << 16, MOST_NODES_TRIED = 1 << 24, GROWTH = 4 };
static const double nodes_per_second = 5e5;

static int rising(const void *a, const void *b) {
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

/* The most significant bits first, so that a carry chain grows at its top. */
static u32_vec interleaved_order(pool *p, const count_query *q, const uint32_t *significance) {
    u32_vec order = cone_of(p, q->aig, q->roots, q->root_count).variables;
    uint64_t *keys = NEW_ARRAY(p, uint64_t, order.count);
    for (size_t i = 0; i < order.count; i++) keys[i] = (uint64_t)~significance[order.at[i]] << 32 | order.at[i];
    qsort(keys, order.count, sizeof *keys, rising);
    for (size_t i = 0; i < order.count; i++) order.at[i] = (uint32_t)keys[i];
    return order;
}

/* As a depth-first walk from the roots meets them. */
static u32_vec structural_order(pool *p, const count_query *q) {
    bool *seen = NEW_ARRAY(p, bool, aig_size(q->aig));
    u32_vec order = {0}, stack = {0};
    u32_append(p, &stack, q->roots, q->root_count);
    while (stack.count) {
        uint32_t id = vec_pop(&stack) / 2;
        const vertex *v = &q->aig->vertices.at[id];
        if (!id || seen[id]) continue;
        seen[id] = true;
        if (is_and(v))
            u32_append(p, &stack, (literal[]){v->right, v->left}, 2);
        else
            vec_push(p, &order, id);
    }
    return order;
}

static void count_exhaustively(pool *p, const count_query *q, const exhaustive_program *program, const char *title) {
    uint64_t *counts = NEW_ARRAY(p, uint64_t, q->root_count);
    exhaustive_count(p, program, &(exhaustive_options){.title = title}, counts);
    for (size_t i = 0; i < q->root_count; i++) {
        mpz_import(q->counts[i], 1, 1, sizeof *counts, 0, 0, &counts[i]);
        mpz_mul_2exp(q->counts[i], q->counts[i], q->counted_bits - (exhaustive_inputs(program) - program->hidden));
    }
}

bool count_assignments(pool *p, const count_query *q, const uint32_t *significance, const char *title) {
    pool *scratch = pool_new(p);
    const exhaustive_program *program = exhaustive_compile(scratch, q->aig, q->roots, q->root_count, q->is_counted);
    u32_vec orders[] = {interleaved_order(scratch, q, significance), structural_order(scratch, q)};
    bool counted = false;
    for (size_t nodes = FEWEST_NODES; nodes <= MOST_NODES_TRIED && !counted; nodes *= GROWTH) {
        if (program && exhaustive_seconds(program) < GROWTH * (double)nodes / nodes_per_second) break;
        report_progress(p, "%s: counting on decision diagrams of up to %zu nodes", title, nodes);
        for (size_t i = 0; i < COUNT_OF(orders) && !counted; i++) counted = bdd_count(scratch, q, &orders[i], nodes);
    }
    if (!counted && program) count_exhaustively(scratch, q, program, title);
    counted |= program != NULL;
    pool_free(scratch);
    return counted;
}
