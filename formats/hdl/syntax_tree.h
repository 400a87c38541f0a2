#ifndef FTX_FORMATS_HDL_SYNTAX_TREE_H
#define FTX_FORMATS_HDL_SYNTAX_TREE_H
#include "formats/hdl/facts.h"

/* What Yosys's `read_verilog -dump_ast1` prints. A node's descendants follow it. */
typedef struct {
    const char *kind;  /* without "AST_"; an attribute is "ATTR" */
    const char *name;  /* without its backslash; "" if it has none */
    const char *flags; /* the rest of its line */
    const char *file;
    uint32_t line, size; /* of the subtree, in nodes */
} syntax_node;

/* A root with the file's modules and other items as its children. Takes the text apart, and points into it. */
const syntax_node *syntax_tree_parse(pool *p, char *dump);

bool syntax_is(const syntax_node *n, const char *kind);
/* The child at that position among those that are no attributes, or NULL. */
const syntax_node *syntax_child(const syntax_node *n, size_t position);
const syntax_node *syntax_find_child(const syntax_node *n, const char *kind);
bool syntax_has_attribute(const syntax_node *n, const char *name);
/* False unless it is a number. */
bool syntax_number(const syntax_node *n, long *value);

#define each_child(child, n)                                                                                           \
    for (const syntax_node *(child) = (n) + 1; (child) < (n) + (n)->size; (child) += (child)->size)
#define each_descendant(inner, n) for (const syntax_node *(inner) = (n) + 1; (inner) < (n) + (n)->size; (inner)++)

/* Notes the arrays, interfaces and tristates of the files' modules. */
void hdl_note_declarations(hdl_facts *facts, const syntax_node *const *roots, size_t count);
/* Whether the array, which has one dimension, means the same as a memory as it does as registers. */
bool hdl_is_plain_array(const syntax_node *module, const syntax_node *array);
/* Doubts what a module that the top has no instance of does to the top. */
void hdl_examine_outsider(hdl_facts *facts, const syntax_node *module, const char *top);
/* Doubts the module's sensitivity lists and races. */
void hdl_examine_processes(hdl_facts *facts, const syntax_node *module, bool is_top);

#endif
