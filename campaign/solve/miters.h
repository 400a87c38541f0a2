#ifndef FTX_CAMPAIGN_SOLVE_MITERS_H
#define FTX_CAMPAIGN_SOLVE_MITERS_H
#include "campaign/model/finding.h"

/* Questions on faults, as problems for the engines. If the problem is masked, the answer is no. */

/* One fault, modelled exactly; or several, covered by letting all their sites take any values at once. */
typedef struct {
    const fault *faults;
    size_t count;
    bool exact;
} fault_group;

/* The faulty circuit runs beside the monitor from the initial state. ASK_DANGER and ASK_LINGER need an exact fault.
 *
 * The inputs of an exact problem are the testbench's; then one that starts the fault, or keeps a burst going; then the
 * value of a burst; then, for `set`, what each cell of the testbench latches of a glitch. */
problem miter_run(pool *p, const testbench *s, fault_group who, question_set question);
size_t miter_exact_inputs(const testbench *s, const fault *f);

/* The exact problem of ASK_DANGER, with the nodes that show what happens in it. */
typedef struct {
    problem problem;
    const node_id *good, *low,
        *high; /* by node of the testbench: its fault-free value, and the two rails of its faulty one */
    node_id active;
} exposed_run;

exposed_run miter_exposed(pool *p, const testbench *s, const fault *f);

/* From every state of a fault-free run, the faults act for `struck` cycles, and the next `struck + calm` cycles are
 * unrolled in logic. `bad` says that one of the questions has the answer yes within them, or that a cell is wrong after
 * them. Only the fault-free circuit has cells, so this is far easier than pose_run, and asks for more. Its answer on
 * ASK_LOSS holds if fault-free runs lose nothing. */
problem miter_lookahead(pool *p, const testbench *s, fault_group who, question_set questions, uint32_t struck,
                        uint32_t calm);

/* Two ways to show that an alarm or safe state comes in time, with the wait unrolled in logic, so that an induction
 * needs no invariant about it. Both hold if fault-free runs lose nothing. The first says that every loss, whatever came
 * before, is followed by one: it suits lockstep, and takes the sites as loose. The second says that a fault which
 * strikes a fault-free state either leaves no mark or raises the alarm at once: it suits codes. */
problem miter_every_loss(pool *p, const testbench *s, fault_group who);
problem miter_first_error(pool *p, const testbench *s, fault_group who);

/* One-cycle faults at the engines' own sites, far apart. If `all_cells`, a repair covers every cell of the testbench.
 */
problem miter_strikes(pool *p, const testbench *s, fault_group who, bool all_cells);

#endif
