/* Substitution in a polynomial, with a count for each vertex of what may still bring it in. */
#include "logic/algebra/frontier.h"

static bool is_ready(const frontier *f, uint32_t id) {
    return f->of[id].occurrences && !f->of[id].readers && is_and(&f->adders->survey->aig->vertices.at[id]);
}

static void change_count(frontier *f, uint32_t id, uint32_t *count, int change) {
    bool was_live = is_live(f, id);
    *count += (uint32_t)change;
    const role *r = &f->adders->roles[id];
    if (is_live(f, id) != was_live)
        u32_append(f->polynomial.pool, &f->stack, f->adders->reads.at + r->first_read, r->read_count);
    if (f->of[id].is_listed || !is_ready(f, id)) return;
    f->of[id].is_listed = true;
    vec_push(f->polynomial.pool, &f->listed, id);
}

static void add_term(frontier *f, const term *t) {
    int change;
    size_t known = f->polynomial.terms.count;
    uint32_t position = polynomial_add(&f->polynomial, t, &change);
    f->work++;
    for (uint32_t i = 0; i < t->of.degree; i++) {
        presence *factor = &f->of[t->of.factors[i]];
        if (position == known) vec_push(f->polynomial.pool, &factor->terms, position);
        change_count(f, t->of.factors[i], &factor->occurrences, change);
    }
    while (f->stack.count) {
        uint32_t id = vec_pop(&f->stack);
        change_count(f, id, &f->of[id].readers, change);
    }
}

frontier frontier_new(pool *p, const adders *a, calculation *c, unsigned width, const term_vec *start) {
    frontier f = {a, c, polynomial_new(p, width), {.pool = p}, .of = NEW_ARRAY(p, presence, aig_size(a->survey->aig))};
    vec_each (t, start) add_term(&f, t);
    return f;
}

void frontier_list_ready(frontier *f, u32_vec *ready) {
    size_t kept = 0;
    vec_each (id, &f->listed) {
        f->of[*id].is_listed = is_ready(f, *id);
        if (f->of[*id].is_listed) f->listed.at[kept++] = *id;
    }
    f->listed.count = kept;
    ready->count = 0;
    vec_each (id, &f->listed) vec_push(f->polynomial.pool, ready, *id);
}

coefficient frontier_weight(const frontier *f, uint32_t id) {
    monomial alone = monomial_of(id);
    const term *t = polynomial_find(&f->polynomial, &alone);
    return t ? t->times : coefficient_of(0);
}

bool frontier_is_linear_in(const frontier *f, uint32_t id) {
    return f->of[id].occurrences == 1 && !coefficient_is_zero(frontier_weight(f, id));
}

/* What the vertex is multiplied by. */
static void find_cofactor(frontier *f, uint32_t id) {
    f->cofactor.count = 0;
    vec_each (position, &f->of[id].terms) {
        const term *t = &f->polynomial.terms.at[*position];
        if (!coefficient_is_zero(t->times))
            vec_push(f->polynomial.pool, &f->cofactor, (term){t->times, monomial_without(&t->of, id)});
    }
}

static bool multiply(const frontier *f, const term *a, const term *b, term *product) {
    *product = (term){coefficient_reduced(coefficient_product(a->times, b->times), f->polynomial.width), a->of};
    return coefficient_is_zero(product->times) || monomial_multiply(&product->of, &b->of);
}

static int32_t growth_by(const frontier *f, const term *t) {
    if (coefficient_is_zero(t->times) || !t->of.degree) return 0;
    const term *like = polynomial_find(&f->polynomial, &t->of);
    if (!like || coefficient_is_zero(like->times)) return 1;
    return -frontier_is_zero(f, coefficient_sum(like->times, t->times));
}

int32_t frontier_growth(frontier *f, const rule *r, uint32_t terms) {
    find_cofactor(f, r->vertex);
    int32_t growth = -(int32_t)f->cofactor.count;
    f->work += f->cofactor.count * terms;
    term product;
    vec_each (t, &f->cofactor)
        for (uint32_t i = 0; i < terms; i++) {
            if (!multiply(f, t, &r->terms[i], &product)) return TOO_HIGH;
            growth += growth_by(f, &product);
        }
    return growth;
}

/* The old terms go last, or else all that is below the vertex would die and come to life again. */
void frontier_substitute(frontier *f, const rule *r) {
    find_cofactor(f, r->vertex);
    calculation_note_multiple(f->calculation, &f->multiples, calculation_add_rule(f->calculation, r), &f->cofactor);
    term product, old = {coefficient_of(-1), monomial_of(r->vertex)};
    for (uint32_t i = 0; i <= r->term_count; i++)
        vec_each (t, &f->cofactor) {
            if (!multiply(f, t, i < r->term_count ? &r->terms[i] : &old, &product))
                fail(f->polynomial.pool, FTX_INTERNAL, "a polynomial's degree is too high");
            if (!coefficient_is_zero(product.times)) add_term(f, &product);
        }
}

void frontier_subtract(frontier *f, uint32_t equation, const term_vec *zero, coefficient times) {
    calculation_note_multiple(f->calculation, &f->multiples, equation, &(term_vec){&(term){.times = times}, 1, 1});
    for (size_t i = zero->count; i--;)
        add_term(f, &(term){coefficient_product(coefficient_negated(times), zero->at[i].times), zero->at[i].of});
}
