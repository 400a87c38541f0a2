/* Local proofs. Where two functions share a vertex, what lies below it seldom matters. So the solver gets the gates
 * that only one of them has, and a margin. That is the carry logic of a fast adder, without the multiplier before it.
 */
#include "logic/algebra/window.h"

enum { ONE_SIDE = 1, OTHER_SIDE = 2, BOTH_SIDES = 3 };
enum { MARGIN = 4, DEPTH_FOR_CONSTANT = 10, MOST_GATES = 3000, MOST_CONFLICTS = 500 };

typedef struct {
    const survey *survey;
    size_t pending;     /* gates of one side alone that the walk has yet to pass */
    uint32_t lowest;    /* gate that it has reached */
    u32_vec gates;      /* that it has passed, of one side alone; it stops at too many */
    size_t of_one_side; /* among those */
} walk;

static bool is_one_sided(const survey *s, uint32_t id) { return s->sides[id] && s->sides[id] != BOTH_SIDES; }

static void reach(walk *w, literal x, uint8_t sides) {
    if (!is_and(aig_vertex(w->survey->aig, x))) return;
    w->pending -= is_one_sided(w->survey, x / 2);
    w->survey->sides[x / 2] |= sides;
    w->pending += is_one_sided(w->survey, x / 2);
    if (x / 2 < w->lowest) w->lowest = x / 2;
}

static walk walk_difference(const survey *s, literal x, const literal *others, size_t count, size_t most_gates) {
    walk w = {s, .lowest = x / 2};
    uint32_t id = x / 2;
    reach(&w, x, ONE_SIDE);
    for (size_t i = 0; i < count; i++) {
        reach(&w, others[i], OTHER_SIDE);
        if (others[i] / 2 > id) id = others[i] / 2;
    }
    for (; id >= w.lowest; id--) {
        const vertex *v = &s->aig->vertices.at[id];
        if (s->sides[id] && w.pending && w.gates.count <= most_gates) {
            if (is_one_sided(s, id)) vec_push(s->pool, &w.gates, 2 * id);
            w.of_one_side += s->sides[id] == ONE_SIDE;
            w.pending -= is_one_sided(s, id);
            reach(&w, v->left, s->sides[id]);
            reach(&w, v->right, s->sides[id]);
        }
        s->sides[id] = 0;
    }
    return w;
}

uint32_t window_size(const survey *s, literal x, const literal inputs[CUT_LEAVES], size_t most) {
    u32_vec gates = walk_difference(s, x, inputs, CUT_LEAVES, most).gates;
    pool_release(gates.at);
    return (uint32_t)gates.count;
}

size_t window_smaller_side(const survey *s, literal x, literal y) {
    walk w = walk_difference(s, x, &y, 1, SIZE_MAX);
    pool_release(w.gates.at);
    return 2 * w.of_one_side < w.gates.count ? w.of_one_side : w.gates.count - w.of_one_side;
}

static bool focus_on_difference(survey *s, literal x, const literal *others, size_t count) {
    u32_vec gates = walk_difference(s, x, others, count, MOST_GATES).gates;
    if (gates.count <= MOST_GATES) prover_focus(s->prover, gates.at, gates.count, MARGIN, false);
    pool_release(gates.at);
    return gates.count <= MOST_GATES;
}

bool window_proves_majority(survey *s, literal x, const literal inputs[CUT_LEAVES], lemma proofs[MAJORITY_CLAUSES]) {
    bool proved = focus_on_difference(s, x, inputs, CUT_LEAVES);
    for (unsigned i = 0; i < MAJORITY_CLAUSES && proved; i++) {
        literal value = i & 1, a = inputs[i / 2], b = inputs[(i / 2 + 1) % CUT_LEAVES];
        literal clause[] = {a ^ value, b ^ value, x ^ value ^ 1};
        proved = prover_prove(s->prover, clause, COUNT_OF(clause), MOST_CONFLICTS, &proofs[i]) == PROOF_FOUND;
    }
    prover_forget(s->prover);
    return proved;
}

bool window_proves_equal(survey *s, literal x, literal y, equality *e) {
    if (is_constant(y)) prover_focus(s->prover, &x, 1, DEPTH_FOR_CONSTANT, false);
    bool proved = (is_constant(y) || focus_on_difference(s, x, &y, 1)) &&
                  prover_prove_between(s->prover, x, x, y, MOST_CONFLICTS, e) == PROOF_FOUND;
    prover_forget(s->prover);
    return proved;
}
