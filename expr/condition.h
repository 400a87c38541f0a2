#ifndef FTX_EXPR_CONDITION_H
#define FTX_EXPR_CONDITION_H
#include "netlist/netlist.h"

/* A condition on the command line: the `or`, `and`, `not` and comparisons of a .ftp file, in a shorter spelling.
 *
 *     any  ::= all { "|" all }            all ::= atom { ("&" | ",") atom }
 *     atom ::= "!" atom | "(" any ")" | NAME [ ("=" | "==" | "!=") (NUMBER | NAME) ]
 *
 * `||`, `&&` and `~` do as well. A name is a bit or a bus, and alone it means "is not 0". It needs double quotes only
 * if it holds a blank or one of =!&|,() or begins with ~, or stands for a NUMBER and begins like one. */
typedef struct {
    const char *option, *text; /* such as "--safe-state", for diagnostics, and its value */
    const netlist *circuit;    /* whose signals the text names */
    const char *title;         /* of that circuit in diagnostics, such as "the hardened circuit" */
    const node_id *signals;    /* for each of its names, the node of `into` that carries the signal, or NO_NODE */
    netlist *into;
} condition;

/* Adds the condition's gates, which are no sites, and returns the last. */
node_id condition_add(pool *p, const condition *c);

#endif
