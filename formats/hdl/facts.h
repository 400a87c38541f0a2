#ifndef FTX_FORMATS_HDL_FACTS_H
#define FTX_FORMATS_HDL_FACTS_H
#include "base/hash.h"
#include "base/names.h"
#include "base/text.h"
#include "formats/core/statements.h"

/* Yosys reads Verilog as a synthesis tool does, which is not always as the standard says that it simulates. This folder
 * closes that gap around Yosys, and parses no Verilog itself: it marks the preprocessed text, examines Yosys's syntax
 * tree, and amends Yosys's RTLIL before the processes are lowered. Files have the names that Yosys knows them by. */

/* Names that tie those steps to the reader of the resulting JSON. */
#define UNNAMED_GATE_PREFIX "ftx$unnamed" /* an instance of one that has no name */
#define MODEL_SOURCE "ftx-model"          /* in the `src` of a gate that only says where a value is unknown */
#define CELL_ATTRIBUTE "ftx_cell"         /* the file instantiates this cell */
#define COUNTED_ATTRIBUTE "ftx_counted"   /* its `keep` is not the user's */
#define FOREIGN_ATTRIBUTE "ftx_foreign"   /* a wire that stands for a hierarchical name */
#define OPAQUE_ATTRIBUTE "ftx_opaque"     /* a buffer that hides a signal from Yosys until the end */
#define DECODER_ATTRIBUTE "ftx_decoder"   /* a switch whose subject no other has, and the cells that are made of it */
#define PLAIN_ATTRIBUTE "ftx_plain"       /* a memory for design_lower */
#define UNREAD_TYPE "$__ftx_unread"       /* a cell whose output stands for a value that nothing will read */

/* Begins a line "LINE PATH", which gives the next line of a translation its place in the source. */
#define SOURCE_DIRECTIVE "`ftx_source "

#define FOREIGN_REFUSAL "'%s' is a hierarchical name, which Yosys does not follow; pass the signal through ports"

/* Stands for a constant index that is out of bounds. No array that ftx can read has half as many words. */
enum { FAR_INDEX = 1000003 };
/* A plain array of so many words stays a memory, which design_lower makes the gates of. */
enum { LARGE_ARRAY = 512 };

/* Under all but the first, a plain array of any size stays a memory, and becomes a cell of ARRAY_TYPE. */
typedef enum { ARRAYS_LOWERED, ARRAYS_CUT_OR_LOWERED, ARRAYS_CUT } array_use;

/* A place where simulation and synthesis may differ, and ftx has taken one side. */
typedef struct {
    const char *module; /* NULL outside any */
    place where;
    const char *phrase; /* what is assumed */
} doubt;

typedef struct {
    uint8_t dimensions;
    bool from_zero; /* it has one dimension, whose lower bound is 0 */
    bool is_plain;  /* it stays a memory if it is large */
} array_shape;

typedef struct {
    pool *pool;
    name_table *names;
    hash_map arrays; /* by module and name, a position in `shapes` */
    VEC(array_shape) shapes;
    name_table *dotted;   /* what may put a dot in a local name: interfaces, and escaped names that have one */
    name_table *members;  /* names that follow another and a dot */
    name_table *implicit; /* names with a dot that Yosys found no declaration of */
    name_table *floating; /* the modules that drive z and have no x; and in any, the signals and lines that do */
    name_table *inexact;  /* parameters that may be given a real number with more than six decimals */
    name_table *gates;    /* the types that stand for primitives */
    text gate_modules;    /* their declarations */
    bool marks_arrays;
    array_use array_use;
    bool keeps_operators;
    bool wants_memories, has_plain_arrays; /* the reader lets large ones stay memories; and one is marked so */
    const char *slang_top;                 /* NULL unless read_slang has the design, and not read_verilog */
    VEC(doubt) doubts;
    bool wants_statements;
    VEC(design_statement) statements; /* once for each module, with its label or no name, and without its signals */
    doubt refused_statement;          /* the first that is wanted and cannot be read; else it has no phrase */
} hdl_facts;

/* The keys of `floating`: a module with a signal that is assigned z, or with the line of a `?:` that has one. */
#define FLOATING_SIGNAL "%s %.*s"
#define FLOATING_LINE "%s :%lu"

hdl_facts *hdl_facts_new(pool *p);
void hdl_doubt(hdl_facts *facts, const char *module, place where, const char *phrase);
void hdl_add_array(hdl_facts *facts, const char *module, const char *name, array_shape shape);
/* NULL if the module has no such array. */
const array_shape *hdl_array(const hdl_facts *facts, const char *module, const char *name, size_t length);
/* Whether the name reaches into another module. */
bool hdl_is_foreign(const hdl_facts *facts, const char *name);

#endif
