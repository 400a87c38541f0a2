#ifndef FTX_PROPERTIES_EVALUATE_H
#define FTX_PROPERTIES_EVALUATE_H
#include "properties/assertion.h"
#include "properties/leaves.h"
#include "properties/window.h"

/* From expressions to gates. */

/* Who reads the design. A view below VIEW_CONSEQUENT is that fault's observer, which sees the faults before it. */
typedef uint32_t view;
enum {
    VIEW_CONSEQUENT = MOST_FAULTS, /* all faults, but inputs as they are driven */
    VIEW_ANTECEDENT,               /* the same, and cells as they start */
    VIEW_STIMULUS                  /* the antecedent without the design: all other signals are tainted variables */
};

typedef struct {
    pool *pool;
    const assertion *assertion;
    leaf_table *leaves;
    aig *aig;
    window *window; /* NULL unless cycles are counted in a window; the design then has the present alone */
    on_demand *design;
    hash_map known, has_come;
    VEC(const literal *) words;
    literal *room;
    size_t room_left, steps, passed_down;
} evaluator;

evaluator *evaluator_new(pool *p, const assertion *a, leaf_table *leaves);
evaluator *evaluator_on_window(pool *p, const assertion *a, leaf_table *leaves, window *w);
/* The expression's bits, which last as long as the pool. The cycle leaves room for those that the expression needs
 * after it. */
const literal *evaluate(evaluator *e, const expression *t, uint32_t cycle, view from);
/* How many cycles after this one a DURING, ALWAYS or UNTIL looks at its operands. */
uint32_t evaluate_span(const evaluator *e, const expression *t, uint32_t cycle);
/* The cycle as the design and the leaves number it. In a window, only the present has a number. */
static inline uint32_t evaluator_frame(const evaluator *e, uint32_t cycle) { return e->window ? 0 : cycle; }
/* Polls the limits now and then. */
void evaluator_step(evaluator *e);

#endif
