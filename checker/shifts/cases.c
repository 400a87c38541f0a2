/* Proofs by cases on the resets. A reset that reaches both cores at once makes their runs differ in every gate,
 * although they are the same gates where no reset comes, and constants where one does. So each case is rebuilt with the
 * resets at constants. What hashing then leaves apart, as after resynthesis, goes to SAT sweeping. */
#include "checker/shifts/cases.h"

#include "checker/shifts/rebuild.h"
#include "logic/aig/cone.h"

enum { FEW_GOALS = 32, GLANCE_CONFLICTS = 1000 };

typedef struct {
    goal *goal;
    equality left, right;      /* from the goal's sides to their images in the case at hand */
    equality middle;           /* between those */
    bool is_joined;            /* that is proved */
    u32_vec forward, backward; /* the goal's lemmas in each case */
} open_goal;

typedef struct {
    pool *pool;
    const case_prover *options;
    prover *prover;
    VEC(open_goal) open;
    rebuilder *sweeping; /* made when it is first needed */
} case_proof;

void cases_note_resets(pool *p, case_prover *c, const problem *q) {
    vec_each (input, &q->rare_inputs) vec_push(p, &c->resets, c->run->values[q->net->inputs.at[*input]]);
}

static proof_outcome prove_equal(prover *pr, literal x, literal y, uint32_t conflicts, equality *e) {
    *e = (equality){x, y, NO_LEMMA, NO_LEMMA};
    return x == y ? PROOF_FOUND : prover_prove_between(pr, x, x, y, conflicts, e);
}

static void join_by_sweeping(case_proof *f, open_goal *o) {
    equality left = rebuild(f->sweeping, o->left.to, true), right = rebuild(f->sweeping, o->right.to, false), rest;
    o->is_joined = prove_equal(f->prover, left.to, right.to, f->options->conflicts, &rest) == PROOF_FOUND;
    if (!o->is_joined) return;
    o->middle = equality_joined(f->prover, LITERAL_1, left, rest);
    o->middle = equality_joined(f->prover, LITERAL_1, o->middle, equality_reversed(right));
}

static void join_images(case_proof *f) {
    size_t apart = 0;
    vec_each (o, &f->open) apart += o->goal->is_proved && o->left.to != o->right.to;
    VEC(open_goal *) hard = {0};
    vec_each (o, &f->open) {
        proof_outcome outcome = PROOF_UNKNOWN;
        if (o->goal->is_proved && (apart <= FEW_GOALS || o->left.to == o->right.to))
            outcome = prove_equal(f->prover, o->left.to, o->right.to, GLANCE_CONFLICTS, &o->middle);
        o->is_joined = outcome == PROOF_FOUND;
        if (o->goal->is_proved && outcome == PROOF_UNKNOWN) vec_push(f->pool, &hard, o);
    }
    if (hard.count && !f->sweeping) f->sweeping = rebuilder_sweeping(f->pool, f->options->run, f->options->settled);
    vec_each (o, &hard) rebuild(f->sweeping, (*o)->right.to, false);
    vec_each (o, &hard) join_by_sweeping(f, *o);
}

static void prove_case(case_proof *f, literal condition, const u32_vec *implied) {
    pool_poll(f->pool);
    pool *scratch = pool_new(f->pool);
    rebuilder *b = rebuilder_of_case(scratch, f->options->run, condition, implied);
    vec_each (o, &f->open) {
        if (!o->goal->is_proved) continue;
        o->left = rebuild(b, o->goal->claim.from, false);
        o->right = rebuild(b, o->goal->claim.to, false);
    }
    pool_free(scratch);
    join_images(f);
    vec_each (o, &f->open) {
        o->goal->is_proved = o->is_joined;
        if (!o->is_joined) continue;
        equality e = equality_joined(f->prover, condition, o->left, o->middle);
        e = equality_joined(f->prover, condition, e, equality_reversed(o->right));
        vec_push(f->pool, &o->forward, e.forward);
        vec_push(f->pool, &o->backward, e.backward);
    }
}

static u32_vec resets_that_matter(const case_proof *f) {
    u32_vec roots = {0}, variables = {0}, found = {0};
    vec_each (o, &f->open) u32_append(f->pool, &roots, (literal[]){o->goal->claim.from, o->goal->claim.to}, 2);
    bool *seen = NEW_ARRAY(f->pool, bool, aig_size(f->prover->aig));
    cone_walk(f->pool, f->prover->aig, &roots, seen, &variables);
    vec_each (reset, &f->options->resets)
        if (seen[*reset / 2]) vec_push(f->pool, &found, *reset);
    return found;
}

/* Where a goal is false, each case's lemma denies its reset. The gates of the last case's condition then follow. */
static void prove_each_case(case_proof *f) {
    u32_vec resets = resets_that_matter(f), inactive = {0};
    literal none = LITERAL_1;
    vec_each (reset, &resets) {
        prove_case(f, *reset, &(u32_vec){reset, 1, 1});
        unroller_catch_up(f->options->run);
        none = prover_and(f->prover, none, *reset ^ 1);
        vec_push(f->pool, &inactive, *reset ^ 1);
        vec_each (o, &f->open) {
            vec_push(f->pool, &o->forward, inactive.count > 1 ? 2 * none + 2 : NO_LEMMA);
            vec_push(f->pool, &o->backward, vec_last(&o->forward));
        }
    }
    prove_case(f, none, &inactive);
}

bool cases_prove(pool *p, const case_prover *c, goal_vec *goals) {
    case_proof f = {pool_new(p), c, .prover = c->run->prover};
    vec_each (g, goals) {
        g->is_proved = true;
        g->claim.forward = g->claim.backward = NO_LEMMA;
        if (g->claim.from != g->claim.to) vec_push(f.pool, &f.open, (open_goal){.goal = g});
    }
    if (f.open.count) prove_each_case(&f);
    bool all_proved = true;
    vec_each (o, &f.open) {
        all_proved &= o->goal->is_proved;
        if (!o->goal->is_proved) continue;
        equality *e = &o->goal->claim;
        e->forward = lemma_by_hints(f.prover, (literal[]){e->from ^ 1, e->to, 0}, o->forward.at, o->forward.count);
        e->backward = lemma_by_hints(f.prover, (literal[]){e->from, e->to ^ 1, 0}, o->backward.at, o->backward.count);
    }
    pool_free(f.pool);
    return all_proved;
}

bool cases_prove_false(pool *p, const case_prover *c, literal x, lemma *proof) {
    goal only = {.claim = {.from = x, .to = LITERAL_0}};
    bool is_proved = cases_prove(p, c, &(goal_vec){&only, 1, 1});
    *proof = only.claim.forward;
    return is_proved;
}
