#ifndef FTX_FORMATS_VHDL_DECLARATIONS_H
#define FTX_FORMATS_VHDL_DECLARATIONS_H
#include "base/hash.h"
#include "base/names.h"
#include "base/text.h"

/* The scopes, types and signals of an elaborated design, as GHDL's simulator prints them for --dump-rti. They give back
 * what its netlist has lost: index ranges, the fields of records, the indices of a `generate`, and generics. */
typedef struct declaration {
    const char *kind, *name; /* "signal", "count" */
    const char *detail;      /* its subtype, or what a type is */
    const char *value;       /* NULL if it has none */
    uint32_t number, indentation;
    struct declaration *parent;
    VEC(struct declaration *) children;
} declaration;

typedef struct {
    pool *pool;
    name_table *names;
    hash_map positions; /* by scope and name */
    VEC(declaration *) all;
    const declaration *top; /* its architecture; NULL if there are no declarations */
} declarations;

/* A scalar, or a vector of bits, within a signal. */
typedef struct {
    const char *suffix; /* as "[2].data" */
    uint32_t width;
    int32_t left, right;
    bool is_vector, is_signed;
} signal_field;
typedef VEC(signal_field) signal_fields;

declarations *declarations_parse(pool *p, const char *dump, size_t size);
/* Those that take a declaration accept NULL, and those that give one give NULL if there is none. */
const declaration *declaration_in(const declarations *all, const declaration *scope, const char *name);
const declaration *declaration_of_kind(const declaration *scope, const char *kind);
/* The body of a `for generate` in one of its turns, which count from 1. */
const declaration *declaration_turn(const declarations *all, const declaration *loop, size_t turn);
/* The architecture of an instance. */
const declaration *declaration_bound(const declaration *instance);

/* From the least significant bit. `member` is a field of a record, or NULL for all. If the declaration does not account
 * for `width` bits, they are one vector, numbered from 0. */
signal_fields declaration_fields(const declarations *all, const declaration *signal, const char *member,
                                 uint32_t width);
/* False unless it is an array of one dimension. */
bool declaration_range(const declarations *all, const declaration *signal, int32_t *left, int32_t *right);

#endif
