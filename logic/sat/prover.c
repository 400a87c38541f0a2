/* Proves clauses about a graph. A session shows the solver only the cones in question, and of its proof only the
 * lemmas that a result needs are written. */
#include "logic/sat/prover.h"

#include "base/hash.h"
#include "logic/sat/hints.h"

enum { QUICK_STEPS = 400, CALLS_PER_SOLVER = 2000, WHOLE_CONE = UINT8_MAX };

/* A solver, and the part of the graph that it has been shown. Its variables are numbered as they come. */
typedef struct session {
    pool *pool;
    clause_set *clauses;
    u32_vec vertex_of;   /* by variable */
    VEC(uint8_t) depths; /* by variable: how far below it the graph is shown */
    u32_vec unsent;      /* clauses that the solver has yet to get */
    solver *solver;
    hash_map learned; /* from the literals of the solver's clauses to their ids */
    u32_vec goal, scratch;
    unsigned calls;
    bool focused;
} session;

prover *prover_new(pool *p, aig *g, text *log) {
    prover *pr = NEW(p, prover);
    *pr = (prover){.aig = g, .log = log, .pool = p};
    return pr;
}

lemma prover_count_lemma(prover *pr) { return 4 * pr->lemma_count++ + 3; }

literal prover_and(prover *pr, literal x, literal y) {
    uint32_t before = aig_size(pr->aig);
    literal both = aig_and(pr->aig, x, y);
    if (pr->log && aig_size(pr->aig) > before) text_printf(pr->log, "and %u %u\n", x, y);
    return both;
}

void prover_forget(prover *pr) {
    if (!pr->session) return;
    vec_each (id, &pr->session->vertex_of) pr->variable_of.at[*id] = 0;
    pool_free(pr->session->pool);
    pr->session = NULL;
}

void prover_take_lemma(prover *pr, lemma number, const literal *clause, size_t count) {
    prover_forget(pr);
    u32_append(pr->pool, &pr->premises, (uint32_t[]){number, (uint32_t)count}, 2);
    u32_append(pr->pool, &pr->premises, clause, count);
}

lemma prover_add_premise(prover *pr, const literal *clause, size_t count) {
    lemma number = prover_count_lemma(pr);
    prover_take_lemma(pr, number, clause, count);
    return number;
}

void prover_use_equality(prover *pr, equality e, literal unless) {
    prover_forget(pr);
    const uint32_t forward[] = {e.forward, 3, e.from ^ 1, e.to, unless};
    const uint32_t backward[] = {e.backward, 3, e.from, e.to ^ 1, unless};
    u32_append(pr->pool, &pr->premises, forward, COUNT_OF(forward));
    u32_append(pr->pool, &pr->premises, backward, COUNT_OF(backward));
}

prover_mark prover_here(const prover *pr) {
    return (prover_mark){aig_size(pr->aig), pr->lemma_count, pr->premises.count};
}

void prover_return(prover *pr, prover_mark mark) {
    prover_forget(pr);
    aig_truncate(pr->aig, mark.vertices);
    pr->lemma_count = mark.lemmas;
    pr->premises.count = mark.premises;
}

static literal local(prover *pr, literal x) {
    session *s = pr->session;
    while (pr->variable_of.count <= x / 2) vec_push(pr->pool, &pr->variable_of, 0);
    if (!pr->variable_of.at[x / 2]) {
        pr->variable_of.at[x / 2] = clauses_variable(s->clauses) / 2;
        vec_push(s->pool, &s->vertex_of, x / 2);
        vec_push(s->pool, &s->depths, 0);
    }
    return 2 * pr->variable_of.at[x / 2] + (x & 1);
}

static void add_clause(session *s, const literal *clause, size_t count, uint32_t number) {
    vec_push(s->pool, &s->unsent, clauses_add(s->clauses, clause, count, number));
}

static void define_vertex(prover *pr, literal plain) {
    const vertex *v = aig_vertex(pr->aig, plain);
    literal x = local(pr, plain), left = local(pr, v->left), right = local(pr, v->right);
    add_clause(pr->session, (literal[]){x ^ 1, left}, 2, 2 * plain);
    add_clause(pr->session, (literal[]){x ^ 1, right}, 2, 2 * plain + 1);
    add_clause(pr->session, (literal[]){x, left ^ 1, right ^ 1}, 3, 2 * plain + 2);
}

/* Operands come before their readers, since the solver first decides on the variables that it met last. The stack holds
 * pairs of a plain literal and a depth; depth 0 says that the operands are done. */
static void show(prover *pr, literal root, unsigned depth, bool through_taint) {
    session *s = pr->session;
    u32_vec *stack = &s->scratch;
    stack->count = 0;
    u32_append(s->pool, stack, (uint32_t[]){root & ~1u, depth}, 2);
    while (stack->count) {
        uint32_t left_to_go = vec_pop(stack);
        literal x = vec_pop(stack);
        const vertex *v = aig_vertex(pr->aig, x);
        if (!is_and(v)) continue;
        bool defined = prover_knows(pr, x) && s->depths.at[local(pr, x) / 2];
        if (!left_to_go) {
            if (!defined) define_vertex(pr, x);
            s->depths.at[local(pr, x) / 2] = (uint8_t)vec_pop(stack);
            continue;
        }
        if (defined && s->depths.at[local(pr, x) / 2] >= left_to_go) continue;
        u32_append(s->pool, stack, (uint32_t[]){left_to_go, x, 0}, 3);
        uint32_t below = left_to_go - (left_to_go != WHOLE_CONE && !(through_taint && v->tainted));
        if (below) u32_append(s->pool, stack, (uint32_t[]){v->right & ~1u, below, v->left & ~1u, below}, 4);
    }
}

/* Sets the goal to the clause in the session's variables. Returns false if it is true as it stands. */
static bool translate(prover *pr, const literal *clause, size_t count) {
    session *s = pr->session;
    s->goal.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (clause[i] == LITERAL_1) return false;
        if (clause[i] == LITERAL_0) continue;
        if (!s->focused) show(pr, clause[i], WHOLE_CONE, false);
        literal x = local(pr, clause[i]);
        bool repeated = false;
        vec_each (earlier, &s->goal) {
            if (*earlier == (x ^ 1)) return false;
            repeated |= *earlier == x;
        }
        if (!repeated) vec_push(s->pool, &s->goal, x);
    }
    return true;
}

void prover_recall(prover *pr, const literal *clause, size_t count, lemma proof) {
    session *s = pr->session;
    if (translate(pr, clause, count)) add_clause(s, s->goal.at, s->goal.count, proof);
}

static void open_empty_session(prover *pr, bool focused) {
    prover_forget(pr);
    pool *own = pool_new(pr->pool);
    session *s = NEW(own, session);
    *s = (session){.pool = own, .clauses = clauses_new(own), .learned = {.pool = own}, .focused = focused};
    vec_push(own, &s->depths, 0);
    if (!pr->variable_of.count) vec_push(pr->pool, &pr->variable_of, 0);
    vec_push(own, &s->vertex_of, 0);
    pr->session = s;
}

void prover_focus_on_nothing(prover *pr) { open_empty_session(pr, true); }

static void open_session(prover *pr, bool focused) {
    open_empty_session(pr, focused);
    for (size_t at = 0; at < pr->premises.count; at += 2 + pr->premises.at[at + 1])
        prover_recall(pr, &pr->premises.at[at + 2], pr->premises.at[at + 1], pr->premises.at[at]);
}

void prover_focus(prover *pr, const literal *roots, size_t count, unsigned depth, bool through_taint) {
    open_session(pr, true);
    for (size_t i = 0; i < count; i++) show(pr, roots[i], depth, through_taint);
}

void prover_focus_above(prover *pr, const u32_vec *roots, const u32_vec *cuts) {
    open_session(pr, true);
    vec_each (cut, cuts) {
        uint32_t variable = local(pr, *cut) / 2;
        pr->session->depths.at[variable] = WHOLE_CONE;
    }
    vec_each (root, roots) show(pr, *root, WHOLE_CONE, false);
}

void prover_show(prover *pr, literal root, unsigned depth) { show(pr, root, depth, false); }

size_t prover_shown(const prover *pr) { return pr->session ? pr->session->vertex_of.count : 0; }

bool prover_value(const prover *pr, literal x) {
    return solver_value(pr->session->solver, (prover_knows(pr, x) ? 2 * pr->variable_of.at[x / 2] : 0) + (x & 1));
}

bool *prover_model(pool *p, const prover *pr) {
    bool *values = NEW_ARRAY(p, bool, aig_size(pr->aig));
    for (uint32_t id = 1; id < aig_size(pr->aig); id++)
        values[id] = prover_knows(pr, 2 * id) && !is_and(&pr->aig->vertices.at[id]) && prover_value(pr, 2 * id);
    aig_evaluate(pr->aig, values);
    return values;
}

static void write_lemma(prover *pr, clause_view c) {
    session *s = pr->session;
    text_char(pr->log, 'l');
    for (uint32_t i = 0; i < c.count; i++)
        text_next_number(pr->log, 2 * s->vertex_of.at[c.literals[i] / 2] + (c.literals[i] & 1));
    text_put(pr->log, " :");
    for (uint32_t i = 0; i < c.hint_count; i++) text_next_number(pr->log, *clauses_view(s->clauses, c.hints[i]).number);
    text_char(pr->log, '\n');
    *c.number = prover_count_lemma(pr);
}

/* Writes the clause after those that it needs and that are not yet written; most learned clauses never are. */
static lemma write_proof(prover *pr, clause_id goal) {
    session *s = pr->session;
    u32_vec *stack = &s->scratch;
    stack->count = 0;
    vec_push(s->pool, stack, goal);
    while (stack->count) {
        clause_view c = clauses_view(s->clauses, vec_last(stack));
        size_t before = stack->count;
        for (uint32_t i = 0; i < c.hint_count && *c.number == NO_CLAUSE; i++)
            if (*clauses_view(s->clauses, c.hints[i]).number == NO_CLAUSE) vec_push(s->pool, stack, c.hints[i]);
        if (stack->count > before) continue;
        if (*c.number == NO_CLAUSE) write_lemma(pr, c);
        stack->count--;
    }
    return *clauses_view(s->clauses, goal).number;
}

static uint64_t clause_key(const u32_vec *clause) {
    uint64_t key = 0;
    vec_each (x, clause) key += hash_pair(*x, 0);
    return key;
}

/* Of two equal clauses neither is ever retired, which costs only time. */
static void follow_solver(session *s) {
    bool is_deletion;
    for (size_t steps = 1; solver_next_step(s->solver, &s->scratch, &is_deletion); steps++) {
        if (steps % 1024 == 0) pool_poll(s->pool);
        uint64_t key = clause_key(&s->scratch);
        uint32_t *known = map_find(&s->learned, key);
        if (is_deletion) {
            if (known && *known != NO_CLAUSE) clauses_retire(s->clauses, *known);
            continue;
        }
        clause_id id = clauses_derive(s->clauses, s->scratch.at, s->scratch.count, SIZE_MAX);
        if (id == NO_CLAUSE) fail(s->pool, FTX_INTERNAL, "the SAT solver learned a clause that does not follow");
        if (s->scratch.count > 2) *map_at(&s->learned, key, 0) = known ? NO_CLAUSE : id;
    }
}

static solver_answer ask_solver(prover *pr, uint32_t conflicts) {
    session *s = pr->session;
    if (!s->solver) s->solver = solver_new(s->pool, pr->log != NULL);
    vec_each (id, &s->unsent) {
        clause_view c = clauses_view(s->clauses, *id);
        solver_add(s->solver, c.literals, c.count);
    }
    s->unsent.count = 0;
    s->calls++;
    vec_each (x, &s->goal) solver_assume(s->solver, *x ^ 1);
    size_t before = solver_conflicts(s->solver);
    solver_answer answer = solver_solve(s->solver, conflicts);

    pr->conflicts += solver_conflicts(s->solver) - before;
    return answer;
}

proof_outcome prover_prove(prover *pr, const literal *clause, size_t count, uint32_t conflicts, lemma *proof) {
    if (!pr->session || (!pr->session->focused && pr->session->calls >= CALLS_PER_SOLVER)) open_session(pr, false);
    session *s = pr->session;
    *proof = NO_LEMMA;
    pr->has_model = false;
    if (!translate(pr, clause, count)) return PROOF_FOUND;
    clause_id proved = clauses_derive(s->clauses, s->goal.at, s->goal.count, QUICK_STEPS);
    if (proved == NO_CLAUSE) {
        solver_answer answer = conflicts ? ask_solver(pr, conflicts) : SOLVER_GAVE_UP;
        pr->has_model = answer == SOLVER_SATISFIABLE;
        if (answer != SOLVER_UNSATISFIABLE)
            return answer == SOLVER_SATISFIABLE && !s->focused ? PROOF_REFUTED : PROOF_UNKNOWN;
        if (pr->log) follow_solver(s);
        proved = pr->log ? clauses_derive(s->clauses, s->goal.at, s->goal.count, SIZE_MAX)
                         : clauses_add(s->clauses, s->goal.at, s->goal.count, NO_CLAUSE);
        if (proved == NO_CLAUSE) fail(s->pool, FTX_INTERNAL, "the SAT solver's proof does not reach its goal");
    }
    vec_push(s->pool, &s->unsent, proved);
    if (pr->log) *proof = write_proof(pr, proved);
    return PROOF_FOUND;
}

proof_outcome prover_prove_between(prover *pr, literal low, literal high, literal to, uint32_t conflicts, equality *e) {
    *e = (equality){low, to, NO_LEMMA, NO_LEMMA};
    proof_outcome outcome = prover_prove(pr, (literal[]){high ^ 1, to}, 2, conflicts, &e->forward);
    return outcome != PROOF_FOUND ? outcome : prover_prove(pr, (literal[]){low, to ^ 1}, 2, conflicts, &e->backward);
}

void write_hints(text *log, const lemma *proofs, size_t count) {
    for (size_t i = 0; i < count; i++) {
        text_put(log, " :");
        if (proofs[i] != NO_LEMMA) text_next_number(log, proofs[i]);
    }
    text_char(log, '\n');
}
