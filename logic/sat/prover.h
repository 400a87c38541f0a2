#ifndef FTX_LOGIC_SAT_PROVER_H
#define FTX_LOGIC_SAT_PROVER_H
#include "base/text.h"
#include "logic/sat/solver.h"

/* Proves clauses about a graph, and writes the lemmas of a certificate that repeat each proof. */
typedef uint32_t lemma;     /* its clause number */
#define NO_LEMMA UINT32_MAX /* the proof of a clause that is true as it stands */

typedef struct {
    aig *aig;
    text *log; /* NULL if no evidence is wanted; may be changed between proofs */
    uint32_t lemma_count;
    size_t conflicts; /* in all proofs so far */
    pool *pool;
    bool has_model;   /* the last proof failed on one, which in focus need be no counterexample */
    u32_vec premises; /* each as its number, its length and its literals */
    u32_vec variable_of;
    struct session *session;
} prover;

typedef enum { PROOF_UNKNOWN, PROOF_FOUND, PROOF_REFUTED } proof_outcome;

/* from = to, with its two lemmas. */
typedef struct {
    literal from, to;
    lemma forward, backward;
} equality;

static inline equality equality_reversed(equality e) { return (equality){e.to, e.from, e.backward, e.forward}; }
/* The same of both sides' negations, if `negate`. */
static inline equality equality_negated(equality e, bool negate) {
    return negate ? (equality){e.from ^ 1, e.to ^ 1, e.backward, e.forward} : e;
}

prover *prover_new(pool *p, aig *g, text *log);
/* Counts a lemma that a step of the certificate adds by itself. */
lemma prover_count_lemma(prover *pr);
/* Makes a gate for lemmas to speak of, and has the verifier make it too. */
literal prover_and(prover *pr, literal x, literal y);
/* The same, for a clause that all later proofs may use. */
lemma prover_add_premise(prover *pr, const literal *clause, size_t count);
/* Likewise, for a lemma that has been written already. */
void prover_take_lemma(prover *pr, lemma number, const literal *clause, size_t count);

/* Lets all later proofs use the two lemmas, each of which has the literal `unless` too. */
void prover_use_equality(prover *pr, equality e, literal unless);

/* With 0 conflicts, by a little unit propagation alone. */
proof_outcome prover_prove(prover *pr, const literal *clause, size_t count, uint32_t conflicts, lemma *proof);
/* Proves that `high` implies `to` and that `to` implies `low`; e->from is `low`. */
proof_outcome prover_prove_between(prover *pr, literal low, literal high, literal to, uint32_t conflicts, equality *e);
/* After PROOF_REFUTED: whether the counterexample sets the literal, and to what. */
static inline bool prover_knows(const prover *pr, literal x) {
    return x / 2 < pr->variable_of.count && pr->variable_of.at[x / 2];
}
bool prover_value(const prover *pr, literal x);
/* The value of each vertex, with 0 for the variables that the solver has not seen. */
bool *prover_model(pool *p, const prover *pr);
/* Ends the line of a step with the lemmas that justify it. */
void write_hints(text *log, const lemma *proofs, size_t count);

/* Until prover_forget, proofs see only the roots and the vertices within `depth` of them; with `through_taint`, tainted
 * vertices add nothing to the depth. Nothing is refuted meanwhile. prover_knows tells what is inside. */
void prover_focus(prover *pr, const literal *roots, size_t count, unsigned depth, bool through_taint);
/* The same for all that the roots depend on, but for what lies below the cuts. */
void prover_focus_above(prover *pr, const u32_vec *roots, const u32_vec *cuts);
/* The same with no roots, and without the premises. */
void prover_focus_on_nothing(prover *pr);
/* Widens the focus. */
void prover_show(prover *pr, literal root, unsigned depth);
size_t prover_shown(const prover *pr);
/* Adds a premise or a proved clause to the focus. */
void prover_recall(prover *pr, const literal *clause, size_t count, lemma proof);
/* Drops the solver and what it has learned. */
void prover_forget(prover *pr);

typedef struct {
    uint32_t vertices, lemmas;
    size_t premises;
} prover_mark;

prover_mark prover_here(const prover *pr);
/* Takes back the vertices, lemmas and premises made since. */
void prover_return(prover *pr, prover_mark mark);

#endif
