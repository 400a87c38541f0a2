#ifndef FTX_LDDL_PARSER_H
#define FTX_LDDL_PARSER_H
#include "base/hash.h"
#include "lddl/lexer.h"
#include "lddl/term.h"

/* What parse.c and parse_leaf.c share. */
typedef struct {
    name_id name;
    uint32_t line, column;
} mention;

/* An input or a gate of the leaf being read. */
typedef struct {
    mention self;
    uint32_t first_operand, operand_count, next_operand;
    node_id node; /* NO_NODE until its operands have theirs */
    uint8_t kind;
    bool site, value, open;
} leaf_wire;

typedef struct {
    pool *scratch;
    lexer lexer;
    lddl_circuit *circuit;
    netlist *store;
    size_t depth;
    hash_map lets; /* by name: twice the term, plus 1 if the name was unquoted and so may hide a keyword */
    u32_vec stack;
    VEC(mention) mentions; /* names in ports and operands, in the order read */
    VEC(leaf_wire) wires;
    u32_vec wire_of_name; /* from 1 */
} parser;

mention parse_name(parser *r, const char *what);
mention mention_of(parser *r, lddl_token t);
place mention_place(const parser *r, mention m);
/* A bus of names. Its wires are the last ones among the circuit's buses, in the order of their mentions. */
bus_id parse_ports(parser *r);
leaf parse_leaf(parser *r);

#endif
