#ifndef FTX_FORMATS_LIBERTY_READER_H
#define FTX_FORMATS_LIBERTY_READER_H
#include "formats/liberty/liberty.h"
#include "formats/liberty/syntax.h"
#include "logic/aig/words.h"

/* What the files that interpret one cell share. */
enum { WIDEST_GROUP = 1 << 16 };

/* What a library declares for all its cells. */
typedef struct {
    liberty_statements types;
    name_table *defined; /* its own attributes and groups */
    const char *bus_naming_style;
} library_scope;

/* An attribute of several pins or flip-flops is read once for each. A range in it, such as A[3:0], then gives the bit
 * at this one's position in the list that has the attribute; a whole bus, bundle or bank gives the bit at its position
 * in its own. */
typedef struct {
    size_t position, count;
} membership;

typedef enum {
    DIRECTION,
    FUNCTION,
    STATE_FUNCTION,
    THREE_STATE,
    POWER_DOWN_FUNCTION,
    DRIVER_TYPE,
    INTERNAL_NODE, /* these three mean something only beside a statetable */
    INPUT_MAP,
    INVERTED_OUTPUT,
    PIN_ATTRIBUTES
} pin_attribute;

typedef struct {
    const liberty_statement *statement; /* NULL if the pin has none */
    membership in_list;
    bool inherited; /* from its bus or bundle */
} attribute_use;

typedef enum { SIGNAL_INPUT, SIGNAL_OUTPUT, SIGNAL_INOUT, SIGNAL_INTERNAL, SIGNAL_SUPPLY, SIGNAL_STATE } signal_kind;

/* A pin of one bit, or a variable of a flip-flop. */
typedef struct {
    const char *name;
    const liberty_statement *declaration;
    signal_kind kind;
    membership in_bus;
    attribute_use attributes[PIN_ATTRIBUTES];
    literal value; /* NO_LITERAL until it is known */
    bool is_bus_member, has_level, is_open, is_read;
} cell_signal;

/* The signals that each name stands for. */
typedef struct {
    name_table *names;
    VEC(u32_vec) signals; /* numbered as the names, from 0 */
} symbol_table;

typedef struct {
    declared_port declared;
    u32_vec members;
} cell_bus;

typedef struct {
    pool *pool;
    library_scope library;
    aig *logic;
    name_table *variable_names; /* shared by all definitions of the cell, so that their literals can be compared */
    u32_vec *variables;
    liberty_cell *cell;
    liberty_statements statements;
    VEC(cell_signal) signals;
    symbol_table pins, states;
    VEC(cell_bus) buses;
    size_t depth; /* of the expression being read */
} cell_reader;

/* cell.c */
void liberty_read_cell(cell_reader *r);
literal variable_named(cell_reader *r, const char *name);
void liberty_add_proviso(cell_reader *r, liberty_proviso added);

/* attributes.c */
const char *liberty_refusal_text(const cell_reader *r, const liberty_statement *s, const char *reason);
_Noreturn void liberty_refuse(const cell_reader *r, const liberty_statement *s, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Refuses a statement that the caller does not interpret, unless it says nothing of the cell's logic. */
void require_harmless(const cell_reader *r, const liberty_statement *s);
/* Sets *slot to a `name : value`; refuses any other form, and a second value. */
void take_attribute(const cell_reader *r, const liberty_statement **slot, const liberty_statement *s);
/* Fills `found` with the group's attributes that have these names, or NULL. All others must be harmless. */
void take_attributes(const cell_reader *r, const liberty_statement *group, const char *const *names, size_t count,
                     const liberty_statement **found);
/* The position of the attribute's value among the words. */
size_t choose_word(const cell_reader *r, const liberty_statement *s, const char *const *words, size_t count);
long liberty_integer(const cell_reader *r, const liberty_statement *s, const char *digits, long least, long most);

/* signals.c */
/* A name with a subscript, such as A[3:0], or A[3] whose two ends are equal. */
typedef struct {
    const char *bus;
    long from, to;
} bit_range;

bool liberty_split_range(const cell_reader *r, const liberty_statement *s, const char *name, bit_range *range);
size_t range_width(bit_range range);
const char *range_bit(const cell_reader *r, bit_range range, size_t position);
/* The names in a statement's parentheses, with each range as its bits. */
string_vec liberty_listed_names(const cell_reader *r, const liberty_statement *s);
/* NULL if there is no such name. */
const u32_vec *liberty_symbol_find(const symbol_table *table, const char *name);
void liberty_symbol_add(cell_reader *r, symbol_table *table, const liberty_statement *s, const char *name,
                        u32_vec signals);
u32_vec liberty_new_signals(cell_reader *r, const liberty_statement *declaration, const char *name, size_t count);

/* pins.c */
void declare_pins(cell_reader *r);

/* expression.c */
literal liberty_expression(cell_reader *r, const liberty_statement *s, membership in_list, membership in_bus);
/* LITERAL_0 if the pin has no such attribute. */
literal read_pin_attribute(cell_reader *r, const cell_signal *pin, pin_attribute which);
/* NO_LITERAL if nothing gives the signal a value. `user` is the statement that needs it. */
literal liberty_signal_value(cell_reader *r, cell_signal *signal, const liberty_statement *user);

/* state_table.c */
/* Adds the latch that the cell's statetable describes, if it has one, and gives its pins their values. */
void declare_state_table(cell_reader *r);

/* flip_flops.c */
typedef struct flip_flop_groups flip_flop_groups;
/* Gives the state variables their values. */
flip_flop_groups *declare_flip_flops(cell_reader *r);
/* After all outputs are read. */
void finish_flip_flops(cell_reader *r, const flip_flop_groups *groups);

/* Where a function names a pad's pin, it means the level on it, which need not be the cell's own. */
static inline bool liberty_is_bidirectional(const cell_signal *pin) {
    return pin->kind == SIGNAL_INOUT && pin->attributes[THREE_STATE].statement && pin->attributes[FUNCTION].statement;
}

#endif
