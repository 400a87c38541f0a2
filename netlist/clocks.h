#ifndef FTX_NETLIST_CLOCKS_H
#define FTX_NETLIST_CLOCKS_H
#include "netlist/netlist.h"

/* A circuit with several clocks, or with both edges of one, takes a step whenever any of them ticks. Each domain has an
 * input, its tick, and each of its cells a multiplexer that is no site: without a tick the cell keeps its value, unless
 * an asynchronous pin acts. Transformations and writers take the ticks away, and keep each cell's `domain`. A cell of
 * no domain latches in every step. */

static inline bool is_tick(const node *v) { return v->kind == NODE_INPUT && v->domain; }
/* A tick, or a clock's port that is read as data too. It stays single under TMR, and is never a site. */
static inline bool is_of_clock(const node *v) { return v->kind == NODE_INPUT && (v->domain || v->clock_level); }

/* For each domain, its tick; so they are rising. */
u32_vec netlist_ticks(pool *p, const netlist *n);
/* "clk.rise" or "clk.fall". */
const char *domain_name(pool *p, clock_domain domain);
/* The number of the domain, from 1. It is added if it is new. */
uint16_t netlist_domain(netlist *n, clock_domain domain);
/* The domains, or else the one clock, or else nothing. */
domain_vec netlist_clocks(pool *p, const netlist *n);
bool netlist_reads_clock(const netlist *n);
bool cell_takes_falling_edge(const netlist *n, node_id cell);
/* NO_NODE if the netlist has no domains. */
node_id cell_clock_wire(const netlist *n, node_id cell);

/* Appends the ticks and the multiplexers to a netlist that has none. `idle` has, for each cell, what it latches without
 * a tick; NULL for its own value under its asynchronous pins. */
void netlist_add_ticks(netlist *n, const node_id *idle);
/* Appends a domain that has no cells, and its tick. */
void netlist_add_idle_domain(netlist *n, clock_domain domain);
/* A copy, with the same numbers for its nodes, in which even a lone clock is a domain with a tick. */
netlist *netlist_with_ticks(pool *p, const netlist *n);
/* A copy in which each cell latches its data. */
netlist *netlist_without_ticks(pool *p, const netlist *n);
/* For a writer, in a netlist without ticks, which it returns. If that has domains or reads its clock, each clock's port
 * becomes an input like the others, which is the `wire` of its domains. */
netlist *netlist_wire_clocks(netlist *n);
/* Fails if the circuit has domains, saying what `needs` one clock and `why`. */
void netlist_require_one_clock(pool *p, const netlist *n, const char *needs, const char *why);
/* For time redundancy. */
#define WHY_ONE_CLOCK "it spends several cycles of one clock on each cycle of the source"
/* Fails if the circuit has a latch that flip-flops cannot stand for. `action` is a verb, such as "write". */
void netlist_refuse_true_latches(pool *p, const netlist *n, const char *action);

/* Appends the gates by which the cell's pins override `value`, and returns the last. */
node_id netlist_under_controls(netlist *n, node_id cell, node_id value, bool only_asynchronous);

/* A cell that samples, or is reset by, what cells of another domain hold. */
typedef struct {
    uint16_t from;
    node_id cell;
} crossing;

typedef VEC(crossing) crossing_vec;
/* By `from`, then by the cell's domain. */
crossing_vec netlist_crossings(pool *p, const netlist *n);

#endif
