#ifndef FTX_CHECKER_SYMBOLIC_STRUCTURE_H
#define FTX_CHECKER_SYMBOLIC_STRUCTURE_H
#include "checker/symbolic/control.h"
#include "checker/symbolic/voters.h"

/* A node where the runs stop to look for a merge. */
typedef struct {
    node_id node;
    const voter *voter; /* of which it is the output, or NULL */
} checkpoint;

/* What is known of a problem once its invariant is proved. All but the invariant is guesswork that steers the proof. */
typedef struct {
    const problem *problem;
    const netlist *steady; /* its netlist, node for node, with the gates of a power-up folded away */
    const and_form *steady_forms;
    const and_form *forms;
    const invariant *invariant;
    voter_map voters;
    controller control;
    VEC(checkpoint) checkpoints; /* in node order: probes, the voters' pins and outputs, and `bad` */
    node_id sheltered;           /* the nodes below it, such as the source's, are neither sites nor checkpoints */
} structure;

structure structure_find(pool *p, const problem *q, const and_form *forms, const invariant *inv);

#endif
