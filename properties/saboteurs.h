#ifndef FTX_PROPERTIES_SABOTEURS_H
#define FTX_PROPERTIES_SABOTEURS_H
#include "properties/evaluate.h"

/* Builds an observer and a saboteur for each of the assertion's faults, and wires them into the evaluator's design;
 * this comes before anything else reads it. Returns, at [fault * cycles + cycle], whether that fault forces anything
 * then. On a window there is one cycle, the present. */
const literal *saboteurs_insert(evaluator *e);

#endif
