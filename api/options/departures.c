/* A netlist does what its file does in each cycle of the model. Says where hardware could still tell them apart. */
#include "api/options/departures.h"

#include <string.h>

#include "formats/cells/io_cells.h"
#include "netlist/macros.h"

enum { INTEGER_BITS = 32 };

static void warn_of_latches(pool *p, const netlist *n) {
    vec_each (cell, &n->cells) {
        if (!n->nodes.at[*cell].off_clock || n->nodes.at[*cell].true_latch) continue;
        warn_at(p, NOWHERE,
                "each latch, such as '%s', becomes a flip-flop and a multiplexer, so its enable must change only with "
                "the clock: a pulse between two edges is lost",
                node_name(n, *cell));
        return;
    }
}

static void warn_of_joined_clocks(pool *p, const netlist *n) {
    node_id *first = NEW_ARRAY(p, node_id, n->domains.count + 1);
    vec_each (cell, &n->cells) {
        const node *own = &n->nodes.at[*cell];
        if (!own->replica) continue;
        if (!first[own->domain]) first[own->domain] = *cell;
        if (n->nodes.at[first[own->domain]].replica == own->replica) continue;
        warn_at(p, NOWHERE,
                "'%s' and '%s' get one clock, since the names of their clocks differ only in a replica's suffix",
                node_name(n, first[own->domain]), node_name(n, *cell));
        return;
    }
}

static void warn_of_lost_signs(pool *p, const netlist *n) {
    name_table *said = names_new(p);
    for (size_t i = 0; i < macro_count(n); i++) {
        const macro *m = &n->macros->cut.at[i];
        vec_each (own, &m->parameters) {
            const char *value = macro_text(n, own->value);
            bool may_be_negative = !own->is_text && strlen(value) == INTEGER_BITS && *value == '1';
            if (!m->needs_stub || own->is_default || !may_be_negative) continue;
            const char *which = pool_printf(p, "%s of %s", macro_text(n, own->name), macro_text(n, m->type));
            size_t known = names_count(said);
            if (names_add(said, which) != known) continue;
            warn_at(p, NOWHERE,
                    "the parameter %s is written as 32 bits with no sign, which Yosys does not tell; if it is "
                    "negative, declare it as an integer there",
                    which);
        }
    }
}

void warn_of_departures(pool *p, const netlist *n) {
    if (n->gated_cells || n->divided_cells)
        warn_at(p, NOWHERE, "each flip-flop on a gated or divided clock gets its root clock, and an enable");
    warn_of_latches(p, n);
    warn_of_joined_clocks(p, n);
    warn_of_lost_signs(p, n);
}

void warn_of_io_cells(pool *p, const design *d) {
    vec_each (m, &d->modules)
        vec_each (own, &m->cells) {
            if (m->is_black_box || own->cell.type[0] == '$' || design_find(d, own->cell.type)) continue;
            vec_each (pin, &own->cell.pins) {
                if (!io_is_pad_pin(own->cell.type, pin->name)) continue;
                warn_at(
                    p, own->cell.where,
                    "I/O cells, such as the %s '%s', become plain ports, with no pull-up, differential pair or "
                    "other electrical setting; harden the design inside them, or a mapped netlist with --keep-cells",
                    own->cell.type, own->cell.name);
                return;
            }
        }
}

void warn_of_attributes(pool *p, const design *d) {
    vec_each (m, &d->modules)
        vec_each (own, &m->cells) {
            if (!own->setting || m->is_black_box || own->cell.type[0] == '$' || design_find(d, own->cell.type))
                continue;
            warn_at(p, own->cell.where,
                    "the attributes of cells, such as %s of the %s '%s', are not written; set them again", own->setting,
                    own->cell.type, own->cell.name);
            return;
        }
}
