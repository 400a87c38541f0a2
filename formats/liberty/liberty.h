#ifndef FTX_FORMATS_LIBERTY_LIBERTY_H
#define FTX_FORMATS_LIBERTY_LIBERTY_H
#include "base/text.h"
#include "formats/core/proviso.h"
#include "logic/aig/aig.h"

/* Liberty libraries. A cell is interpreted only when it is asked for: in full, or it is refused by attribute and line.
 */
typedef struct liberty liberty;

/* One bit of a port. */
typedef struct {
    const char *name;
    literal value; /* a variable, unless the port is an output */
    literal level; /* of a bidirectional pin, the variable that the cell reads there; else LITERAL_0 */
} liberty_pin;

typedef struct {
    declared_port declared;
    VEC(liberty_pin) pins; /* from left to right */
} liberty_port;

typedef struct {
    const char *name;
    literal state;         /* a variable */
    literal clock, next;   /* the clock is an input or its inverse, and acts when it rises */
    literal clear, preset; /* asynchronous; LITERAL_0 if there is none */
    bool preset_wins;
    bool is_latch; /* `clock` is then its enable, which may be any function */
} liberty_flip_flop;

typedef struct {
    proviso proviso;
    literal condition;
    const char *pin; /* it applies only to an instance that connects this pin; NULL if to every one */
    literal state;   /* the flip-flop that it concerns, or LITERAL_0 */
} liberty_proviso;

typedef struct {
    const char *name;
    place where;
    const aig *logic;
    VEC(liberty_port) ports;
    VEC(liberty_flip_flop) flip_flops;
    VEC(liberty_proviso) provisos;
} liberty_cell;

/* `outputs` are files that the caller will write, which no include_file may name. */
liberty *liberty_new(pool *p, const string_vec *outputs);
/* Takes over the bytes of a file, which may be compressed. */
void liberty_add(liberty *libraries, const char *path, text bytes);
/* The names of the cells, numbered from 1. */
const name_table *liberty_names(const liberty *libraries);
/* NULL if no library has the cell. Fails if it cannot be modelled. */
const liberty_cell *liberty_find(pool *p, const liberty *libraries, const char *name);

#endif
