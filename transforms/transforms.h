#ifndef FTX_TRANSFORMS_TRANSFORMS_H
#define FTX_TRANSFORMS_TRANSFORMS_H
#include "lddl/term.h"
#include "netlist/scheme.h"

#define STAYS_SINGLE_WARNING "'%s' gives a clock or a reset, so it stays single, and is not protected"

/* Departures from full TMR, each of which leaves some sites unprotected or adds ports. All zero is none. */
typedef struct {
    bool shared_inputs;              /* one port x feeds all three copies */
    bool vote_outputs;               /* one port y, behind a voter */
    bool triple_clock, triple_reset; /* each copy has its own port for each clock, or for each reset */
    bool error_output;   /* tmr_error[j] is 1 while a cell or an output of copy j disagrees with the majority */
    string_vec except;   /* globs for the cells that stay single; each must match one */
    const bool *unvoted; /* for each cell of the source, whether each copy reads its own; may be NULL */
    bool keeps_enables;  /* of a mapped netlist's flip-flops, even those that have voters */
    bool handshake;      /* around TTR or DTR, which take none of the others: the source's ports, `ready` and `valid` */
} tmr_options;

/* Fails if `triple_clock` or `triple_reset` finds no port, or a replica's name is taken. */
void require_ports_to_triple(pool *p, const netlist *source, const tmr_options *options);

/* The source's cells are hoisted to one bus, which leaves a core of gates. The result is that core, untouched, between
 * the blocks that the scheme adds for each cell and port:
 *     cell STATE (before -o- [copies of the core, ID] -o- after)
 * `source` is the hoisted form, which lddl_flatten gives of a term; that term, if there is one, is `shape`, and its
 * buses of ports are kept. The result refers to the source and shares its names. The source has no resets, the scheme
 * is not SCHEME_NONE, and `shape` and `options` may be NULL. */
lddl_circuit *harden_term(pool *p, const netlist *source, const lddl_circuit *shape, scheme s,
                          const tmr_options *options);

typedef struct {
    netlist *netlist;         /* each node's block is the instance that synthesis must keep apart */
    const lddl_circuit *term; /* NULL if there are resets or clocks, which a term cannot say */
    size_t made_synchronous;  /* registers whose copies lack an asynchronous pin that the source has */
    string_vec unprotected;   /* the sites that a handshake leaves so */
} hardened_circuit;

/* The same, for a source that may have resets, and flat too: with the resets, pins and unknown start values that
 * docs/schemes.md describes, and with 0 for each `x`. */
hardened_circuit harden_circuit(pool *p, const netlist *source, const lddl_circuit *shape, scheme s,
                                const tmr_options *options);
/* Only its netlist; with SCHEME_NONE, a copy. */
netlist *harden_netlist(pool *p, const netlist *source, scheme s);

#endif
