/* The one way to the SAT solver, under the limits of a pool. */
#include "logic/sat/solver.h"

#include <limits.h>
#include <stdlib.h>

#include "logic/sat/cadical.h"

struct solver {
    pool *pool;
    cadical *cadical;
    /* The proof is written from inside C++, where a pool must not fail, so it has memory of its own. */
    FILE *proof;
    char *proof_bytes;
    size_t proof_size, proof_read;
};

static bool should_stop(void *limits) { return supervisor_status(limits) != FTX_OK; }

static void release(void *argument) {
    solver *s = argument;
    cadical_free(s->cadical);
    if (s->proof) fclose(s->proof);
    free(s->proof_bytes);
}

_Noreturn static void out_of_memory(const solver *s) {
    fail(s->pool, FTX_NO_MEMORY, "the SAT solver ran out of memory");
}

static int dimacs(literal x) { return (x & 1 ? -1 : 1) * (int)(x / 2 + 1); }

solver *solver_new(pool *p, bool traces_proof) {
    solver *s = NEW(p, solver);
    s->pool = p;
    pool_defer(p, release, s);
    if (traces_proof) s->proof = open_memstream(&s->proof_bytes, &s->proof_size);
    if (traces_proof && !s->proof) out_of_memory(s);
    s->cadical = cadical_new(s->proof, should_stop, pool_supervisor(p));
    if (!s->cadical) out_of_memory(s);
    solver_add(s, (literal[]){LITERAL_1}, 1);
    return s;
}

static void give_clause(solver *s, cadical_use use, const literal *clause, size_t count) {
    for (size_t i = 0; i < count; i++) cadical_give(s->cadical, use, dimacs(clause[i]));
    cadical_give(s->cadical, use, 0);
}

void solver_add(solver *s, const literal *clause, size_t count) { give_clause(s, CADICAL_CLAUSE, clause, count); }

void solver_add_graph(solver *s, const aig *g) {
    for (literal x = 2; x < 2 * aig_size(g); x += 2) {
        const vertex *v = aig_vertex(g, x);
        if (!is_and(v)) continue;
        solver_add(s, (literal[]){x ^ 1, v->left}, 2);
        solver_add(s, (literal[]){x ^ 1, v->right}, 2);
        solver_add(s, (literal[]){x, v->left ^ 1, v->right ^ 1}, 3);
    }
}

void solver_assume(solver *s, literal x) { cadical_give(s->cadical, CADICAL_ASSUMPTION, dimacs(x)); }

void solver_constrain(solver *s, const literal *clause, size_t count) {
    give_clause(s, CADICAL_CONSTRAINT, clause, count);
}

solver_answer solver_solve(solver *s, uint32_t conflicts) {
    int answer = cadical_solve(s->cadical, conflicts > INT_MAX ? -1 : (int)conflicts);
    pool_poll(s->pool);
    if (answer == CADICAL_BROKEN || (s->proof && fflush(s->proof) != 0)) out_of_memory(s);
    return answer == CADICAL_SATISFIABLE     ? SOLVER_SATISFIABLE
           : answer == CADICAL_UNSATISFIABLE ? SOLVER_UNSATISFIABLE
                                             : SOLVER_GAVE_UP;
}

size_t solver_conflicts(const solver *s) { return cadical_conflicts(s->cadical); }

bool solver_value(solver *s, literal x) { return cadical_value(s->cadical, dimacs(x)); }

bool solver_needed(solver *s, literal assumed) { return cadical_failed(s->cadical, dimacs(assumed)); }

/* Seven bits to a byte, the low ones first. */
static uint32_t read_number(solver *s) {
    uint32_t number = 0;
    for (unsigned shift = 0; s->proof_read < s->proof_size; shift += 7) {
        unsigned char byte = (unsigned char)s->proof_bytes[s->proof_read++];
        number |= (uint32_t)(byte & 0x7f) << shift;
        if (byte < 0x80) break;
    }
    return number;
}

bool solver_next_step(solver *s, u32_vec *clause, bool *is_deletion) {
    if (fflush(s->proof) != 0) out_of_memory(s);
    if (s->proof_read >= s->proof_size) {
        rewind(s->proof);
        s->proof_read = 0;
        return false;
    }
    *is_deletion = s->proof_bytes[s->proof_read++] == 'd';
    clause->count = 0;
    for (uint32_t code = read_number(s); code; code = read_number(s)) vec_push(s->pool, clause, code - 2);
    return true;
}
