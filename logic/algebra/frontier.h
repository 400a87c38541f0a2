#ifndef FTX_LOGIC_ALGEBRA_FRONTIER_H
#define FTX_LOGIC_ALGEBRA_FRONTIER_H
#include "logic/algebra/rule.h"

typedef struct {
    u32_vec terms;        /* the positions of those that have had it as a factor */
    uint32_t occurrences; /* those that have not cancelled */
    uint32_t readers;     /* live vertices whose rewriting may bring it in; a vertex is live if it has either */
    bool is_listed;
    bool tried_equality, tried_range; /* for the rewriting's own use */
} presence;

/* A polynomial on its way from a word back through the gates. A vertex is ready if it occurs and has no readers: its
 * coefficient is then final. */
typedef struct {
    const adders *adders;
    calculation *calculation;
    polynomial polynomial;
    text multiples; /* of equations: what has been taken from the polynomial so far */
    presence *of;   /* by vertex */
    u32_vec listed, stack;
    term_vec cofactor;
    size_t work; /* terms looked up or added */
} frontier;

frontier frontier_new(pool *p, const adders *a, calculation *c, unsigned width, const term_vec *start);
/* The ready gates. */
void frontier_list_ready(frontier *f, u32_vec *ready);
/* 0 if the vertex occurs in no term by itself. */
coefficient frontier_weight(const frontier *f, uint32_t id);
bool frontier_is_linear_in(const frontier *f, uint32_t id);

/* How many more terms the rule would leave; TOO_HIGH if their degree would be. Only its first `terms` are counted. */
#define TOO_HIGH INT32_MAX
int32_t frontier_growth(frontier *f, const rule *r, uint32_t terms);
/* The growth must not be TOO_HIGH. */
void frontier_substitute(frontier *f, const rule *r);
void frontier_subtract(frontier *f, uint32_t equation, const term_vec *zero, coefficient times);

static inline bool frontier_is_zero(const frontier *f, coefficient a) {
    return coefficient_is_zero(coefficient_reduced(a, f->polynomial.width));
}

static inline bool is_live(const frontier *f, uint32_t id) { return f->of[id].occurrences || f->of[id].readers; }

#endif
