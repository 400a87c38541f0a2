#ifndef FTX_CHECKER_SWEEP_MAPPING_H
#define FTX_CHECKER_SWEEP_MAPPING_H
#include "checker/sweep/cone.h"
#include "checker/sweep/shapes.h"

/* A vertex of the graph as one operation on three earlier ones. */
typedef struct {
    uint32_t vertex, pins[SHAPE_PINS];
    uint8_t opcode;
    bool inverted; /* the operation gives the vertex's negation */
} mapped_gate;

typedef VEC(mapped_gate) mapped_gates;

/* Covers the roots' cone with few operations, each after those that it reads. */
mapped_gates map_to_shapes(pool *p, const graph *g, const cone *c, const literal *roots, size_t count);

#endif
