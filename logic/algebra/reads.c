/* The order of rewriting. A vertex waits for those that read it, and a sum reads its carry, which its rule cancels. A
 * carry that the SAT solver has matched may close a circle, which a depth-first walk then cuts. */
#include "logic/algebra/reads.h"

typedef enum { UNSEEN, OPEN, DONE } progress;

static void read_inputs(adders *a, const adder *own) {
    for (unsigned i = 0; i < CUT_LEAVES; i++) vec_push(a->survey->pool, &a->reads, own->inputs[i] / 2);
}

static void list_reads(adders *a, uint32_t id) {
    role *r = &a->roles[id];
    const vertex *v = &a->survey->aig->vertices.at[id];
    r->first_read = (uint32_t)a->reads.count;
    if (r->carry_of != NO_ADDER && !a->all.at[r->carry_of / 2].proofs)
        read_inputs(a, &a->all.at[r->carry_of / 2]);
    else if (!r->count)
        u32_append(a->survey->pool, &a->reads, (uint32_t[]){v->left / 2, v->right / 2}, 2);
    for (uint32_t i = 0; i < r->count; i++) {
        read_inputs(a, adder_of_sum(a, id, i));
        vec_push(a->survey->pool, &a->reads, adder_of_sum(a, id, i)->carry / 2);
    }
    r->read_count = (uint32_t)a->reads.count - r->first_read;
}

/* The stack holds pairs of a vertex and how many of its reads are done. A read that is cut becomes the constant. */
static void cut_circles(adders *a, uint32_t root, uint8_t *marks, u32_vec *stack) {
    u32_append(a->survey->pool, stack, (uint32_t[]){root, 0}, 2);
    while (stack->count) {
        uint32_t id = stack->at[stack->count - 2], done = vec_last(stack)++;
        marks[id] = done < a->roles[id].read_count ? OPEN : DONE;
        if (marks[id] == DONE) {
            stack->count -= 2;
            continue;
        }
        uint32_t *read = &a->reads.at[a->roles[id].first_read + done];
        if (marks[*read] == OPEN) *read = 0;
        if (marks[*read] == UNSEEN) u32_append(a->survey->pool, stack, (uint32_t[]){*read, 0}, 2);
    }
}

void reads_find(adders *a) {
    const survey *s = a->survey;
    vec_each (id, &s->cone.gates) list_reads(a, *id);
    uint8_t *marks = NEW_ARRAY(s->pool, uint8_t, aig_size(s->aig));
    u32_vec stack = {0};
    for (size_t i = s->cone.gates.count; i--;)
        if (marks[s->cone.gates.at[i]] == UNSEEN) cut_circles(a, s->cone.gates.at[i], marks, &stack);
    pool_release(marks);
    pool_release(stack.at);
}
