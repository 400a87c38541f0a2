#ifndef FTX_TIMED_TCHECKER_NETWORK_H
#define FTX_TIMED_TCHECKER_NETWORK_H
#include "base/names.h"
#include "base/scanner.h"
#include "timed/model/model.h"

/* A network of TChecker as it is declared, with its attributes compiled into the model. */

/* Integers or clocks with one name. */
typedef struct {
    enum { ARRAY_NONE, ARRAY_OF_INTEGERS, ARRAY_OF_CLOCKS } kind;
    uint32_t first, size;
} tck_array;

typedef struct {
    uint32_t source, target;
    name_id event;
    timed_statement guard, action;
    bool uses_integers; /* in its action */
    place where;
} tck_edge;

typedef struct {
    bool initial, committed, urgent;
    timed_statement invariant; /* the part on integers */
} tck_location;

typedef struct {
    const char *name;
    place where;
    timed_variable_id at; /* its location, from 0 */
    name_table *location_names;
    VEC(tck_location) locations;
    VEC(tck_edge) edges;
} tck_process;

typedef struct {
    uint32_t process;
    name_id event;
    bool weak;
} tck_party;
typedef VEC(tck_party) tck_sync;

typedef struct {
    pool *pool;
    timed_model *model;
    name_table *array_names;
    VEC(tck_array) arrays; /* by their names */
    VEC(tck_process) processes;
    VEC(tck_sync) syncs;
    u32_vec initial; /* statements for the integers */
    name_table *events;
} tck_network;

/* In attributes.c. Each reads the whole of `in`. The invariant's part on clocks goes into the model. */
timed_statement tck_guard(tck_network *n, scanner in, timed_origin origin);
timed_statement tck_invariant(tck_network *n, scanner in, timed_origin origin, timed_expr located);
timed_statement tck_action(tck_network *n, scanner in, bool *uses_integers);
/* The entry of a name, which is ARRAY_NONE until it is declared. It lasts until the next call. */
tck_array *tck_array_named(tck_network *n, const char *name);
void tck_skip_blanks(scanner *in);
/* An identifier, after blanks; NULL if there is none. */
const char *tck_take_name(pool *p, scanner *in);
/* A decimal number of 32 bits, after blanks. */
int64_t tck_take_integer(pool *p, scanner *in);

/* In compose.c: sets the model's `start`, `step` and `urgent`. */
void tck_compose(tck_network *n);

#endif
