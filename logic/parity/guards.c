/* Follows a fault's guard through the gates, with a pair of lemmas for each. So the solver never has to look into a
 * memory to see that the columns which no fault has struck are read and written rightly. */
#include "logic/parity/guards.h"

typedef struct {
    guarded of_plain;
    bool is_visited, is_exit;
} vertex_facts;

struct guards {
    pool *pool;
    prover *prover;
    derivation *derivation;
    VEC(vertex_facts) facts;
    u32_vec mixed, exits;
};

guards *guards_new(pool *p, prover *pr, derivation *d) {
    guards *g = NEW(p, guards);
    *g = (guards){.pool = p, .prover = pr, .derivation = d};
    return g;
}

const u32_vec *guards_mixed(const guards *g) { return &g->mixed; }
const u32_vec *guards_exits(const guards *g) { return &g->exits; }

static guarded as_it_is(literal x, literal guard) { return (guarded){{x, x, NO_LEMMA, NO_LEMMA}, guard}; }
static bool is_visited(const guards *g, literal x) { return x / 2 < g->facts.count && g->facts.at[x / 2].is_visited; }

guarded guards_of(const guards *g, literal x) {
    if (!is_visited(g, x)) return as_it_is(x, LITERAL_0);
    guarded known = g->facts.at[x / 2].of_plain;
    return (guarded){equality_negated(known.with_image, x & 1), known.guard};
}

static void note(guards *g, guarded of_plain) {
    uint32_t id = of_plain.with_image.from / 2;
    while (g->facts.count <= id) vec_push(g->pool, &g->facts, (vertex_facts){0});
    g->facts.at[id] = (vertex_facts){of_plain, .is_visited = true};
}

void guards_declare(guards *g, literal guard) {
    if (!is_constant(guard)) note(g, (guarded){{guard & ~1u, guard & 1, NO_LEMMA, NO_LEMMA}, guard});
}

static void note_exit(guards *g, guarded operand) {
    literal plain = operand.with_image.from & ~1u;
    if (is_constant(operand.guard) || g->facts.at[plain / 2].is_exit) return;
    g->facts.at[plain / 2].is_exit = true;
    vec_push(g->pool, &g->exits, plain);
}

void guards_visit(guards *g, literal x) {
    literal plain = x & ~1u;
    vertex v = *aig_vertex(g->prover->aig, x);
    if (!is_and(&v) || is_visited(g, x)) return;
    guarded left = guards_of(g, v.left), right = guards_of(g, v.right);
    literal guard = left.guard == LITERAL_0 ? right.guard : left.guard;
    if (guard == LITERAL_0) return;
    if (guard == LITERAL_1 || (right.guard != LITERAL_0 && right.guard != guard)) {
        note_exit(g, left);
        note_exit(g, right);
        note(g, as_it_is(plain, LITERAL_1));
        vec_push(g->pool, &g->mixed, plain);
        return;
    }
    derivation *d = g->derivation;
    derivation_begin(d);
    derivation_use_equality(d, left.with_image, guard);
    derivation_use_equality(d, right.with_image, guard);
    derivation_use_vertex(d, plain);
    literal image = derivation_and(d, left.with_image.to, right.with_image.to);
    note(g, (guarded){derive_equality(d, plain, image, guard), guard});
}

bool guards_prove_constant(guards *g, literal x, equality *e) {
    literal plain = x & ~1u;
    guarded known = guards_of(g, plain);
    const vertex *v = aig_vertex(g->prover->aig, x);
    bool needs_no_fault = is_and(v) && (v->left == (known.guard ^ 1) || v->right == (known.guard ^ 1));
    if (known.with_image.to != LITERAL_0 || !needs_no_fault) return false;
    derivation_begin(g->derivation);
    derivation_use_equality(g->derivation, known.with_image, known.guard);
    derivation_use_vertex(g->derivation, plain);
    *e = equality_negated(derive_equality(g->derivation, plain, LITERAL_0, LITERAL_0), x & 1);
    return true;
}
