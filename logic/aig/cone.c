/* Cones of a graph, and substitution in them. */
#include "logic/aig/cone.h"

#include <string.h>

cone cone_of(pool *p, const aig *g, const literal *roots, size_t count) {
    bool *needed = NEW_ARRAY(p, bool, aig_size(g));
    for (size_t i = 0; i < count; i++) needed[roots[i] / 2] = true;
    for (uint32_t id = aig_size(g); id-- > 1;)
        if (needed[id]) needed[g->vertices.at[id].left / 2] = needed[g->vertices.at[id].right / 2] = true;
    cone c = {0};
    for (uint32_t id = 1; id < aig_size(g); id++)
        if (needed[id]) vec_push(p, is_and(&g->vertices.at[id]) ? &c.gates : &c.variables, id);
    pool_release(needed);
    return c;
}

void cone_walk(pool *p, const aig *g, u32_vec *roots, bool *seen, u32_vec *variables) {
    while (roots->count) {
        uint32_t id = vec_pop(roots) / 2;
        const vertex *v = &g->vertices.at[id];
        if (!id || seen[id]) continue;
        seen[id] = true;
        if (is_and(v))
            u32_append(p, roots, (literal[]){v->right, v->left}, 2);
        else
            vec_push(p, variables, id);
    }
}

static literal *no_literals(pool *p, size_t count) {
    return memset(NEW_ARRAY(p, literal, count), UINT8_MAX, count * sizeof(literal));
}

substitution substitution_new(pool *p, aig *g) {
    return (substitution){p, g, no_literals(p, aig_size(g)), .image = no_literals(p, aig_size(g))};
}

/* NO_LITERAL if it is not built yet; it is then next on the stack. */
static literal demand(substitution *s, literal x) {
    if (s->image[x / 2] != NO_LITERAL) return s->image[x / 2] ^ (x & 1);
    vec_push(s->pool, &s->stack, x / 2);
    return NO_LITERAL;
}

static literal image_of(substitution *s, uint32_t id) {
    vertex v = s->aig->vertices.at[id];
    if (s->replacement[id] != NO_LITERAL) return demand(s, s->replacement[id]);
    if (!is_and(&v)) return 2 * id;
    literal left = demand(s, v.left);
    if (left == NO_LITERAL || left == LITERAL_0) return left;
    literal right = demand(s, v.right);
    return right == NO_LITERAL ? right : aig_and(s->aig, left, right);
}

literal substitute(substitution *s, literal x) {
    demand(s, x);
    while (s->stack.count) {
        literal image = image_of(s, vec_last(&s->stack));
        if (image != NO_LITERAL) s->image[vec_pop(&s->stack)] = image;
    }
    return demand(s, x);
}
