/* Finds the equalities of an antecedent that fix an input or a start value, and gives the leaves those values. */
#include "properties/stimulus.h"

#include "logic/aig/cone.h"
#include "properties/evaluate.h"

/* Beyond this many vertices in all, what remains stays a constraint. */
enum { MOST_VISITS = 50000000 };

typedef struct {
    pool *pool;
    aig *aig;
    bool *is_free;     /* for each vertex: an unknown that nothing drives yet */
    literal *driver;   /* or NO_LITERAL */
    uint32_t *visited; /* by which search */
    uint32_t searches;
    size_t visits;
    u32_vec stack;
} driver_search;

static literal behind_copies(const driver_search *s, literal x) {
    while (s->driver[x / 2] != NO_LITERAL) x = s->driver[x / 2] ^ (x & 1);
    return x;
}

static bool may_depend_on(driver_search *s, literal root, uint32_t unknown) {
    s->searches++;
    s->stack.count = 0;
    vec_push(s->pool, &s->stack, root);
    while (s->stack.count) {
        literal x = behind_copies(s, vec_pop(&s->stack));
        const vertex *v = aig_vertex(s->aig, x);
        if (x / 2 == unknown || (is_and(v) && ++s->visits > MOST_VISITS)) return true;
        if (!is_and(v) || s->visited[x / 2] == s->searches) continue;
        s->visited[x / 2] = s->searches;
        vec_push(s->pool, &s->stack, v->left);
        vec_push(s->pool, &s->stack, v->right);
    }
    return false;
}

static bool drive(driver_search *s, literal target, literal value) {
    if (!s->is_free[target / 2] || is_tainted(s->aig, value) || may_depend_on(s, value, target / 2)) return false;
    s->is_free[target / 2] = false;
    s->driver[target / 2] = value ^ (target & 1);
    return true;
}

static void equate(driver_search *s, literal a, literal b) {
    a = behind_copies(s, a);
    b = behind_copies(s, b);
    if (!drive(s, b, a)) drive(s, a, b);
}

/* Whether the vertex is the exclusive or of *a and *b. */
static bool is_xor(const aig *g, const vertex *v, literal *a, literal *b) {
    const vertex *both = aig_vertex(g, v->left), *neither = aig_vertex(g, v->right);
    *a = both->left;
    *b = both->right;
    return v->left & v->right & 1 && is_and(both) && neither->left == (*a ^ 1) && neither->right == (*b ^ 1);
}

static void solve_conjuncts(driver_search *s, literal antecedent) {
    bool *seen = NEW_ARRAY(s->pool, bool, aig_size(s->aig));
    u32_vec required = {0};
    vec_push(s->pool, &required, antecedent);
    while (required.count) {
        literal x = vec_pop(&required), a, b;
        const vertex *v = aig_vertex(s->aig, x);
        if (seen[x / 2]) continue;
        seen[x / 2] = true;
        if (!is_and(v)) {
            equate(s, LITERAL_1, x);
        } else if (is_xor(s->aig, v, &a, &b)) {
            equate(s, a, b ^ 1 ^ (x & 1));
        } else if (!(x & 1)) {
            vec_push(s->pool, &required, v->right);
            vec_push(s->pool, &required, v->left);
        }
    }
}

void stimulus_apply(pool *p, const assertion *a, leaf_table *leaves) {
    pool *scratch = pool_new(p);
    literal antecedent = *evaluate(evaluator_new(scratch, a, leaves), a->antecedent, 0, VIEW_STIMULUS);
    substitution driven = substitution_new(scratch, leaves->aig);
    driver_search s = {.pool = scratch,
                       .aig = leaves->aig,
                       .is_free = NEW_ARRAY(scratch, bool, aig_size(leaves->aig)),
                       .driver = driven.replacement,
                       .visited = NEW_ARRAY(scratch, uint32_t, aig_size(leaves->aig))};
    vec_each (l, &leaves->all) s.is_free[l->own / 2] = l->kind != LEAF_VARIABLE;
    solve_conjuncts(&s, antecedent);
    vec_each (l, &leaves->all) l->value = substitute(&driven, l->own);
    pool_free(scratch);
}
