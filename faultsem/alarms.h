#ifndef FTX_FAULTSEM_ALARMS_H
#define FTX_FAULTSEM_ALARMS_H
#include "faultsem/contract.h"

/* One bit that reports a fault. */
typedef struct {
    const char *name;
    bool is_condition;       /* the name is its text, and no other member counts */
    uint32_t count;          /* 1, or 3 for an output of the source that two of its ports raise */
    node_id nodes[REPLICAS]; /* of the hardened circuit */
    bool active_low;
} alarm_signal;

typedef struct {
    const char *option; /* such as "--alarm", for diagnostics */
    VEC(alarm_signal) signals;
    bool *has_port; /* for each hardened output */
} alarm_list;

/* Each text is a glob of outputs, or else of inner signals, with =0 after it if they are active low; a bus stands for
 * each of its bits. What matches neither is a condition. */
alarm_list alarms_find(pool *p, const contract *c, const char *option, const string_vec *texts);
/* Whether an alarm is among the ports that carry this output of the source. */
bool alarms_have_output(const alarm_list *alarms, const contract *c, size_t output);

/* A netlist in which node n of the hardened circuit is node base + n. */
typedef struct {
    const netlist *hardened;
    netlist *into;
    node_id base;
} embedding;

/* For each name_id of the hardened circuit, its node or output of that name as a node of `into`, or NO_NODE. */
node_id *embedded_signals(pool *p, embedding e);
/* Both add gates that are no sites, and return a node that is 1 if the condition holds or the alarm is raised. */
node_id embedded_condition(pool *p, embedding e, const char *option, const char *given);
node_id alarm_add(pool *p, embedding e, const alarm_list *alarms, const alarm_signal *alarm);

#endif
