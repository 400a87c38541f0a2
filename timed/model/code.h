#ifndef FTX_TIMED_MODEL_CODE_H
#define FTX_TIMED_MODEL_CODE_H
#include "timed/model/model.h"

/* The statements of a model as an acyclic flow graph, to run and to analyse. */

typedef enum {
    CODE_END,
    CODE_BLOCK,
    CODE_ERROR,  /* statement `target` */
    CODE_CHOICE, /* any of `branches` */
    CODE_CASE,   /* the branch that `expr` picks */
    CODE_ASSIGN, /* `expr` to variable `target`, then `next` */
    CODE_PASS    /* the TEST, RESET or NOTE statement `target`, then `next` */
} timed_opcode;

typedef struct timed_instruction {
    timed_opcode op;
    uint32_t number, target, count;
    timed_expr expr;
    const struct timed_instruction *next, **branches;
} timed_instruction;

typedef struct {
    const timed_instruction *start, *step;
    uint32_t count;
} timed_code;

/* The model must not change afterwards. */
timed_code timed_compile(pool *p, const timed_model *m);

#endif
