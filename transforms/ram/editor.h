#ifndef FTX_TRANSFORMS_RAM_EDITOR_H
#define FTX_TRANSFORMS_RAM_EDITOR_H
#include "base/hash.h"
#include "logic/sat/prover.h"
#include "netlist/arrays.h"
#include "transforms/ram/memories.h"

/* A netlist without ticks whose arrays are being rebuilt. Nodes are only appended. An input or a cell may be replaced
 * by a later node; until the end it then counts as a free variable. */
typedef struct {
    pool *pool;
    netlist *netlist;
    VEC(array) arrays;
    hash_map replacements;
    prover *prover;
    u32_vec literals; /* for the first so many nodes */
} ram_editor;

/* Gates, with the constants folded. */
node_id edit_not(ram_editor *e, node_id a);
node_id edit_and(ram_editor *e, node_id a, node_id b);
node_id edit_or(ram_editor *e, node_id a, node_id b);
node_id edit_xor(ram_editor *e, node_id a, node_id b);
node_id edit_mux(ram_editor *e, node_id select, node_id if_0, node_id if_1);
node_id edit_equal(ram_editor *e, const u32_vec *a, const u32_vec *b);
/* Whether any of the enables is set. */
node_id edit_any(ram_editor *e, const u32_vec *enables);
node_id edit_writes(ram_editor *e, const array *a);
/* A cell that latches `next`. */
node_id edit_cell(ram_editor *e, const char *name, uint16_t domain, bool start, node_id next);
/* So many new inputs, which get their names at the end. */
u32_vec edit_inputs(ram_editor *e, size_t count);

void edit_replace(ram_editor *e, node_id old, node_id replacement);
bool is_replaced(const ram_editor *e, node_id id);
/* The node behind any buffers. An `x` is the constant 0, as it is in the hardened circuit. */
node_id behind_buffers(const netlist *n, node_id id);
/* The literal of a gate or a constant, given those of the nodes before it; a new variable for another node. */
literal literal_of_node(aig *g, const node *v, const literal *earlier);
/* Both are false if it takes too long to prove. */
bool is_tautology(ram_editor *e, const literal *clause, size_t count);
bool always_equal(ram_editor *e, node_id a, node_id b);
/* The netlist with the replacements made, and without the gates that nothing reads. */
netlist *edit_finish(pool *p, ram_editor *e);

/* The steps, in their order. */
void take_arrays(ram_editor *e);
/* A bound on the cycles in a row in which the design writes, or UINT32_MAX if none can be proved. */
uint32_t longest_burst(ram_editor *e, const array *a);
/* `modes` has one for each array. Drops the reads that nothing uses. */
void absorb_read_registers(ram_editor *e, const ram_mode *modes);
void add_scrubber(ram_editor *e, array *a);
/* Returns what says that a word being read has two wrong bits. */
node_id add_secded(ram_editor *e, array *a);

#endif
