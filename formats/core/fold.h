#ifndef FTX_FORMATS_CORE_FOLD_H
#define FTX_FORMATS_CORE_FOLD_H
#include "base/text.h"
#include "netlist/netlist.h"

/* For formats in which every table is a site. The gates that are no sites are folded into the tables that read them, so
 * that reading the file gives the same sites with the same glitches. */
typedef struct folding folding;

typedef struct {
    u32_vec pins; /* written nodes; one may come twice, to keep a hazard */
    text rows;    /* pins.count characters from "01-" for each row */
    size_t row_count;
    bool value; /* where a row matches */
} cover;

folding *folding_new(pool *p, const netlist *n);
/* For each node, whether it is a signal of the file: an input, a cell, a constant that is read, or a table. */
const bool *folding_written(const folding *f);
/* The written node that carries this one's value; for what a cell or an output reads. */
node_id folding_signal(const folding *f, node_id id);
/* The table of a written gate. It lasts until the next call. */
const cover *folding_cover(folding *f, node_id gate);
/* Warns of the written gates that are no sites here and will be sites in the file, and of `more` such. */
void folding_warn(const folding *f, size_t more);

#endif
