/* Chooses how to count models: on decision diagrams of growing size, until exhaustive evaluation would be cheaper. */
#include "logic/count/count.h"

#include "logic/exhaustive/exhaustive.h"

enum { FEWEST_NODES = 1 << 16, MOST_NODES_TRIED = 1 << 24, GROWTH = 4 };
static const double nodes_per_second = 5e5;

/* The most significant bits first, so that a carry chain grows at its top. */
static u32_vec interleaved_order(pool *p, const count_query *q, const uint32_t *significance) {
    u32_vec order = cone_of(p, q->aig, q->roots, q->root_count).variables;
    uint32_t *keys = NEW_ARRAY(p, uint32_t, aig_size(q->aig));
    vec_each (id, &order) keys[*id] = ~significance[*id];
    u32_sort_by(&order, keys);
    return order;
}

/* As a depth-first walk from the roots meets them. */
static u32_vec structural_order(pool *p, const count_query *q) {
    u32_vec order = {0}, stack = {0};
    u32_append(p, &stack, q->roots, q->root_count);
    cone_walk(p, q->aig, &stack, NEW_ARRAY(p, bool, aig_size(q->aig)), &order);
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
