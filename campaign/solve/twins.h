#ifndef FTX_CAMPAIGN_SOLVE_TWINS_H
#define FTX_CAMPAIGN_SOLVE_TWINS_H
#include "campaign/model/testbench.h"
#include "campaign/solve/sketch.h"

/* Copies of the subject in a sketch, with saboteurs in place of faults. */

/* Surely 1 if `low` is, and maybe 1 if `high` is: a glitch in plain logic. */
typedef struct {
    node_id low, high;
} rails;

/* One cycle of one copy. Both arrays go by the subject's nodes. */
typedef struct {
    node_id *stored; /* the values of the inputs and cells */
    rails *values;
} frame;

/* What goes wrong in a cycle. */
typedef struct {
    /* Either this fault, if `active` is 1; a burst forces `value`. */
    const fault *exact;
    node_id active, value;
    /* Or any values at all these nodes, which covers every fault among them. */
    const bool *loose;
    bool glitch;
} sabotage;

frame frame_new(const sketch *k, const testbench *s);
/* The subject without faults, with inputs and cells of its own. Its inputs are the sketch's first. */
frame frame_of_good_run(sketch *k, const testbench *s);
/* `harm` may be NULL. */
void frame_evaluate(sketch *k, const testbench *s, frame *f, const sabotage *harm);
/* What the cell latches. If a glitch can reach it, `choice` decides, or a new input if that is NO_NODE. */
node_id frame_latched(sketch *k, const testbench *s, const frame *f, node_id cell, node_id choice);
node_id frame_differs(sketch *k, const frame *faulty, const frame *good, node_id id);
node_id frame_watches_differ(sketch *k, const frame *faulty, const frame *good, const watch_vec *watches);
/* Whether the cells below `end`, as they are stored, differ. */
node_id frame_cells_differ(sketch *k, const testbench *s, const frame *faulty, const frame *good, node_id end);

#endif
