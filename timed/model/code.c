/* Compiles each statement together with what follows it, so that running a step needs no stack of pending parts. */
#include "timed/model/code.h"

#include "base/hash.h"

enum { MOST_INSTRUCTIONS = 1 << 24, MOST_UNFOLDED = 16 };

typedef struct {
    pool *pool, *scratch;
    const timed_model *model;
    VEC(const timed_instruction *) made;
    hash_map known;    /* from a statement and its successor */
    unsigned unfolded; /* selections in the present case */
} compiler;

static const timed_instruction *emit(compiler *c, timed_instruction instruction) {
    if (c->made.count == MOST_INSTRUCTIONS)
        fail_at(c->pool, NOWHERE, "a step of the model has more than %d instructions", MOST_INSTRUCTIONS);
    if (c->made.count % 4096 == 4095) pool_poll(c->pool);
    instruction.number = (uint32_t)c->made.count;
    vec_push(c->scratch, &c->made, pool_copy(c->pool, &instruction, 1, sizeof instruction));
    return vec_last(&c->made);
}

static const timed_instruction *compile(compiler *c, timed_statement statement, const timed_instruction *next);

/* A case on a small selection becomes a case on its index and then on the option, which spares the evaluator. */
static const timed_instruction *branch(compiler *c, timed_expr index, const timed_instruction **branches,
                                       uint32_t count) {
    const timed_expr_node *e = &c->model->exprs.at[index];
    if (e->op == TIMED_NUMBER) return branches[timed_picked(e->value, count)];
    if (e->op != TIMED_SELECT || c->unfolded++ >= MOST_UNFOLDED)
        return emit(c, (timed_instruction){.op = CODE_CASE, .expr = index, .branches = branches, .count = count});
    const timed_instruction **options = NEW_ARRAY(c->pool, const timed_instruction *, e->count - 1);
    for (uint32_t i = 1; i < e->count; i++) options[i - 1] = branch(c, e->operands[i], branches, count);
    return branch(c, e->operands[0], options, e->count - 1);
}

static const timed_instruction *translate(compiler *c, timed_statement statement, const timed_instruction *next) {
    const timed_statement_node *s = &c->model->statements.at[statement];
    timed_instruction made = {.expr = s->expr, .target = statement, .next = next};
    switch (s->kind) {
    case TIMED_SEQUENCE:
        for (uint32_t i = s->count; i--;) next = compile(c, s->parts[i], next);
        return next;
    case TIMED_CHOICE:
    case TIMED_CASE:
        if (!s->count) return c->made.at[CODE_BLOCK];
        made.op = s->kind == TIMED_CASE ? CODE_CASE : CODE_CHOICE;
        made.branches = NEW_ARRAY(c->pool, const timed_instruction *, s->count);
        for (; made.count < s->count; made.count++) made.branches[made.count] = compile(c, s->parts[made.count], next);
        break;
    case TIMED_ASSUME:
        made.op = CODE_CASE;
        made.count = 2;
        made.branches = pool_copy(c->pool, (const timed_instruction *[]){c->made.at[CODE_BLOCK], next}, 2, sizeof next);
        break;
    case TIMED_ASSIGN: made.op = CODE_ASSIGN, made.target = s->target; break;
    case TIMED_ERROR: made.op = CODE_ERROR; break;
    default: made.op = CODE_PASS;
    }
    c->unfolded = 0;
    return made.op == CODE_CASE ? branch(c, made.expr, made.branches, made.count) : emit(c, made);
}

static const timed_instruction *compile(compiler *c, timed_statement statement, const timed_instruction *next) {
    uint64_t key = (uint64_t)statement << 32 | next->number;
    const uint32_t *known = map_find(&c->known, key);
    if (known) return c->made.at[*known];
    const timed_instruction *made = translate(c, statement, next);
    map_at(&c->known, key, made->number);
    return made;
}

timed_code timed_compile(pool *p, const timed_model *m) {
    pool *scratch = pool_new(p);
    compiler c = {.pool = p, .scratch = scratch, .model = m, .known = {.pool = scratch}};
    const timed_instruction *end = emit(&c, (timed_instruction){.op = CODE_END});
    emit(&c, (timed_instruction){.op = CODE_BLOCK});
    timed_code code = {.start = compile(&c, m->start, end)};
    code.step = compile(&c, m->step, end);
    code.count = (uint32_t)c.made.count;
    pool_free(scratch);
    return code;
}
