#ifndef FTX_TESTS_CAMPAIGN_TWO_FAULTS_H
#define FTX_TESTS_CAMPAIGN_TWO_FAULTS_H
#include "netlist/netlist.h"

/* Whether two faults are dangerous together, from a plain search of every run. It shares only the netlist's layout and
 * the containers with ftx. */

enum { MOST_GUARDED_NODES = 256, MOST_GUARDED_CELLS = 8 };

/* Its outputs are the safety outputs, and then perhaps an alarm that no fault-free run raises. */
typedef struct {
    const netlist *net;
    bool has_alarm;
    unsigned within;
} guarded_design;

typedef struct {
    const char *model; /* a `transient` lasts one cycle */
    bool strikes[MOST_GUARDED_NODES];
} struck_nodes;

/* The second begins no sooner than the first. It may be NULL. */
bool are_dangerous(pool *p, const guarded_design *d, const struck_nodes *first, const struck_nodes *second);

#endif
