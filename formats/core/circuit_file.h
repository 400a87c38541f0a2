#ifndef FTX_FORMATS_CORE_CIRCUIT_FILE_H
#define FTX_FORMATS_CORE_CIRCUIT_FILE_H
#include "base/text.h"
#include "formats/core/options.h"
#include "formats/core/proviso.h"

/* A reader gives a draft, in which clocks and resets are still inputs, and notes on what a netlist cannot say.
 * Normalising turns the two into the circuit that the engines see, in the same way for every format. */

enum { ASYNCHRONOUS_PINS = 2 };

typedef struct {
    node_id node, value;
    bool level; /* at which it acts */
} control_note;

typedef struct {
    node_id clock; /* NO_NODE where the file names none */
    node_id seen;  /* what its readers read: itself, unless it has asynchronous pins or is a latch */
    control_note asynchronous[ASYNCHRONOUS_PINS];
    uint8_t asynchronous_count;
    bool falling_edge, start_unknown;
    bool is_latch; /* `clock` is then its enable, and the edge is the one that closes it */
    place where;
} cell_note;

typedef enum { GAP_UNKNOWN, GAP_UNDRIVEN, GAP_REFUSED } gap_kind;

/* A signal with no value of its own, which the draft has as a buffer of 0. */
typedef struct {
    node_id node;
    gap_kind kind;
    bool named;
    const char *text; /* its name, or else its reader's; for GAP_REFUSED, the diagnostic */
    place where;
} gap_note;

/* An output or a state of an instantiated cell. */
typedef struct {
    uint32_t cell; /* from 1 */
    node_id node;  /* NO_NODE if the draft leaves it out */
} instance_note;

typedef struct {
    const char *file;
    uint32_t instance_count;
    VEC(instance_note) instances;
    VEC(cell_note) cells; /* one for each of the draft's cells, or none at all */
    VEC(gap_note) gaps;
    VEC(proviso_note) provisos;
    u32_vec clocks;    /* inputs that are declared to be clocks */
    bool drops_unread; /* what neither an output nor one of `kept` depends on is left out */
    u32_vec kept;
    u32_vec array_inputs, array_outputs; /* of large arrays, which the search for gaps does not enter */
} circuit_notes;

typedef struct {
    const char *name;  /* for diagnostics */
    const char *bytes; /* need not end in a NUL; UTF-8 without a byte-order mark, unless the format is binary */
    size_t size;
    const read_options *options;
    circuit_notes *notes; /* for the reader to fill */
} circuit_file;

/* The file's name without folders and extension, for a circuit that has no name of its own. */
const char *circuit_name_of_path(pool *p, const char *path);

#endif
