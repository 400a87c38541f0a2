#ifndef FTX_TIMED_VERILOG_FLAT_H
#define FTX_TIMED_VERILOG_FLAT_H
#include "base/hash.h"
#include "timed/design/translate.h"
#include "timed/verilog/source.h"

/* A Verilog design with its hierarchy flattened, on its way to a timed model. */

typedef struct {
    const syntax *syntax;
    const char *scope;
} scoped;

typedef struct {
    place where;
    declared_type type;
    bool is_free;             /* an input of the top module */
    timed_variable_id id;     /* for an event, it counts the triggers of the step */
    scoped initial;           /* its start value, if it has one */
    int64_t driven;           /* the bits that continuous assignments drive */
    unsigned writers;         /* blocks */
    bool is_computed;         /* by its one block, from other signals alone */
    bool starts_unknown;      /* with any value */
    timed_variable_id is_set; /* if the signal may be `unset` */
    /* The bits that nonblocking assignments have yet to update, and their values. */
    bool has_updates;
    timed_variable_id update_mask, update;
} flat_variable;

typedef struct {
    place where;
    scoped target, value;
    verilog_delay delay; /* in the scope of the value */
} flat_assignment;

/* What is left of a block after a statement: the parts of `whole` from `next` on, or its further rounds. */
typedef struct remainder {
    const verilog_statement *whole;
    size_t next;
    const struct remainder *outer;
} remainder_of_block;

/* What one instance keeps for a statement that waits, counts or has a name. */
typedef struct {
    const verilog_statement *statement;
    const remainder_of_block *after;
    /* Where the block waits at it, and where it is once woken. A named block holds the locations between the two, and
     * the second is where `disable` sends it. */
    uint32_t location, woken;
    timed_variable_id memory;    /* the rounds left, or the value that an assignment holds while it waits */
    timed_statement exit;        /* what follows a named block, while its inside is compiled */
    signal_bits_vec sensitivity; /* of @* */
    timed_statement sample;      /* remembers the values that an event control watches */
    timed_expr happened;         /* since then */
} waypoint;

enum { LOCATION_ENDED, LOCATION_BEGINNING };

typedef struct {
    const char *scope, *name;
    const verilog_statement *body;
    VEC(waypoint) waypoints;
    hash_map waypoint_of; /* by the address of a statement */
    hash_map absorbed;    /* likewise: the assignments that have become start values */
    uint32_t locations;
    timed_variable_id location;
    timed_clock clock;
    signal_bits_vec reads, writes;
    const verilog_statement *function; /* if all that it does is to compute its outputs from other signals, by this */
    bool is_logic;                     /* and it has @*, so that it counts as a continuous assignment */
} process;

typedef struct {
    pool *pool;
    timed_model *model;
    timed_design *design;
    VEC(flat_variable) variables; /* for each of the design's signals */
    VEC(flat_assignment) assignments;
    VEC(process) processes;
} flat_design;

flat_design verilog_elaborate(pool *p, const circuit_file *file);
/* Finds what each block reads, writes and waits for, and what drives each signal or gives it a start value. */
void verilog_survey(flat_design *f);
/* NULL if the statement has none. */
waypoint *verilog_waypoint(const process *block, const verilog_statement *s);

typedef VEC(signal_part) signal_parts;
/* The parts of the left side of an assignment, the lowest first, and the type of them all. */
signal_parts verilog_target(translator *t, const syntax *target, value_type *type);
/* Gives the parts their bits of the value: at once, or when the nonblocking assignments are made. */
timed_statement verilog_store(flat_design *f, translator *t, const syntax *target, timed_expr value, bool nonblocking);
timed_variable_id verilog_word_variable(timed_model *m, const char *name, value_type type, bool transient);
/* `old` with `bits` in place of those of the mask. */
timed_expr verilog_merged(timed_model *m, timed_expr old, timed_expr mask, timed_expr bits);

/* A wait for the clock to be in an interval, while `waiting` holds. */
typedef struct {
    timed_statement may_end;  /* tests that it has lasted long enough */
    timed_statement may_last; /* and that it need not end yet */
    bool is_zero;
} delay_tests;
delay_tests verilog_delay_tests(translator *t, verilog_delay delay, timed_clock clock, timed_expr waiting,
                                const char *owner);

/* What blocks, or continuous assignments, add to the steps of the model. Each list is of statements. */
typedef struct {
    u32_vec start;
    u32_vec before, after; /* every step */
    u32_vec actions;       /* one of which is a step */
    u32_vec not_due;       /* tests that no delay must end at this instant */
    timed_expr awake;      /* some block can run, and must before time passes */
} step_parts;

void verilog_compile_logic(flat_design *f, step_parts *parts);
void verilog_compile_blocks(flat_design *f, step_parts *parts);
/* For a statement that does not wait. */
timed_statement verilog_compile_function(flat_design *f, process *block);

#endif
