#ifndef FTX_CAMPAIGN_SOLVE_MITER_BUILDER_H
#define FTX_CAMPAIGN_SOLVE_MITER_BUILDER_H
#include "campaign/solve/miters.h"
#include "faultsem/unroller.h"
#include "logic/aig/sequential.h"

/* Of two at one site, the one with the earlier turn acts first. */
typedef struct {
    node_id site;
    uint32_t turn;
    saboteur saboteur;
} placed_saboteur;

/* The testbench twice on one graph, without and with the faults. A glitch is two rails, so the result has no sites. */
typedef struct {
    const testbench *testbench;
    fault_group faults;
    u32_vec sites; /* rising */
    bool glitches, bars_resets;
    literal powered; /* the power-up is over, as the latches have it */
    literal may_act; /* the sites of a group; at first the same */
    u32_vec resets;  /* the vertices of the inputs that assert one, rising */
    sequential circuit;
    aig *aig;
    unroller good, faulty;
    literal *good_state, *faulty_state; /* by position among the cells, as the cycle began */
    const literal *first_frame;         /* of the fault-free copy, by node; only if the user offers invariants */
    /* Of an exact fault: it acts in this cycle; the value of its burst; it has begun, in this cycle or before. */
    literal active, value, started;
    VEC(placed_saboteur) placed; /* in their order; if there are any, they act in the place of `faults` */
} miter;

/* Whether the runs of all these faults have no later resets. */
bool group_bars_resets(const testbench *s, fault_group who);
/* The fault-free copy has latches, and its cycle has been evaluated. The faulty one is about to begin it, in the same
 * state. */
miter miter_start(pool *p, const testbench *s, fault_group faults);
/* Gives the faulty copy latches of its own, and evaluates its cycle. With `keeps_choices`, what each cell latches of a
 * glitch is an input, whether or not one can reach it. */
void miter_latch_faulty(pool *p, miter *m, bool keeps_choices);
/* Evaluates the cycle of both copies, with the faults acting or not. */
void miter_evaluate(miter *m, bool struck);
/* Goes on to the next cycle in logic, with new inputs. */
void miter_advance(miter *m);

/* Whether the faulty copy differs from the fault-free one: in a node, in a signal of a mechanism, or in a cell below
 * `end` as the cycle began. */
literal miter_differs(miter *m, node_id id);
literal miter_watches_differ(miter *m, const watch_vec *watches);
literal miter_cells_differ(miter *m, node_id end);

/* In this cycle: the assumption has held so far; an alarm counts; that, a safe state or a restart excuses a loss. */
literal miter_counts(const miter *m);
literal miter_alarm(miter *m);
literal miter_excuses_now(miter *m);

/* The steps of an exact problem, from miters.c. The first adds the two inputs that drive the one fault, and sets
 * `active`, `value` and `started`. The last two free the miter's memory; the first of the roots is `bad`. */
void miter_control_fault(miter *m, literal may_begin);
literal miter_danger(miter *m);
literal miter_unexcused(miter *m, literal lost); /* the same, for another signal of loss */
problem miter_finish(pool *p, const miter *m, literal *roots, size_t count, size_t kept_inputs);
exposed_run miter_expose(pool *p, miter *m, size_t kept_inputs);

#endif
