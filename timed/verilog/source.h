#ifndef FTX_TIMED_VERILOG_SOURCE_H
#define FTX_TIMED_VERILOG_SOURCE_H
#include "expr/lexer.h"
#include "expr/syntax.h"
#include "formats/core/circuit_file.h"

/* Verilog as it was written. */

typedef struct {
    size_t position; /* of the token after it */
    token_vec tokens;
} tesla_comment;

typedef struct {
    token_vec tokens; /* of all files, with no comments, directives or attributes */
    VEC(tesla_comment) tesla;
} verilog_text;

verilog_text verilog_preprocess(pool *p, const circuit_file *file);

typedef struct {
    const syntax *least, *most; /* NULL if there is no delay */
} verilog_delay;

typedef enum { ANY_CHANGE, RISING_EDGE, FALLING_EDGE } edge_kind;
typedef struct {
    edge_kind edge;
    const syntax *value;
} event_term;

typedef enum {
    STATEMENT_BLOCK,   /* the parts in turn; `name` is its label or NULL */
    STATEMENT_ASSIGN,  /* `value` to `target`; a part is the timing control between the two */
    STATEMENT_IF,      /* on `value`, the first part or the second */
    STATEMENT_CASE,    /* on `value`; each part has its `labels`, which are none for the default */
    STATEMENT_WHILE,   /* its part, while `value` holds, or for ever if that is NULL */
    STATEMENT_REPEAT,  /* its part, `value` times */
    STATEMENT_TRIGGER, /* the event `target` */
    STATEMENT_DISABLE, /* the block `name` */
    STATEMENT_DELAY,
    STATEMENT_EVENT, /* with no `terms`, it is @*, and waits for what `sensed` reads */
    STATEMENT_WAIT   /* for `value` */
} statement_kind;

typedef struct verilog_statement {
    statement_kind kind;
    place where;
    const char *name;
    const syntax *target, *value;
    VEC(const struct verilog_statement *) parts;
    VEC(const syntax *) labels;
    verilog_delay delay;
    VEC(event_term) terms;
    const struct verilog_statement *sensed;
    const struct verilog_statement *initialiser; /* of a `for`, whose round is its body and then its last assignment */
    bool nonblocking, has_wildcards;
    /* It, or a part, may wait or disable a block; it always waits before it ends; it holds a `disable`. */
    bool may_leave, always_waits, disables;
} verilog_statement;

typedef enum { NOT_A_PORT, PORT_IN, PORT_OUT } port_direction;
typedef enum { TYPE_UNSAID, TYPE_WIRE, TYPE_REG, TYPE_LOGIC, TYPE_INTEGER, TYPE_REAL, TYPE_EVENT } declared_type;
typedef enum { NOT_A_PARAMETER, PARAMETER, LOCAL_PARAMETER } parameter_kind;

typedef struct {
    const char *name;
    place where;
    port_direction direction;
    declared_type type;
    parameter_kind parameter;
    bool is_signed;
    const syntax *left, *right, *value;
} verilog_declaration;

typedef struct {
    place where;
    const syntax *target, *value;
    verilog_delay delay;
} continuous_assignment;

typedef struct {
    const char *name; /* NULL if it goes by position */
    place where;
    const syntax *value; /* NULL if it is left open */
} verilog_connection;
typedef VEC(verilog_connection) verilog_connections;

typedef struct {
    const char *module, *name;
    place where;
    verilog_connections parameters, ports;
} verilog_instance;

typedef struct {
    const char *name;
    place where;
    verilog_connections ports; /* names alone */
    VEC(verilog_declaration) declarations;
    VEC(continuous_assignment) assignments;
    VEC(const verilog_statement *) blocks; /* an `always` is a loop for ever */
    VEC(verilog_instance) instances;
    size_t first_token, end_token;
} verilog_module;
typedef VEC(verilog_module) verilog_modules;

verilog_modules verilog_parse_modules(pool *p, token_vec tokens);

#endif
