#ifndef FTX_LOGIC_EXHAUSTIVE_MAPPING_H
#define FTX_LOGIC_EXHAUSTIVE_MAPPING_H
#include "logic/aig/cone.h"
#include "logic/exhaustive/shapes.h"

/* A vertex of the graph as one operation on three earlier ones. */
typedef struct {
    uint32_t vertex, pins[SHAPE_PINS];
    uint8_t opcode;
    bool inverted; /* the operation gives the vertex's negation */
} mapped_gate;

typedef VEC(mapped_gate) mapped_gates;

/* Covers the roots' cone with few operations, each after those that it reads. */
mapped_gates map_to_shapes(pool *p, const aig *g, const cone *c, const literal *roots, size_t count);

#endif
