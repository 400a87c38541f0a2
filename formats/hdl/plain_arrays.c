/* Finds the arrays that Yosys may keep as memories with no change of meaning: those that one clocked block writes with
 * `<=`, at a varying index. Turning an array into registers takes Yosys a time that grows with the square of its size.
 */
#include <string.h>

#include "formats/hdl/syntax_tree.h"

static bool is_named(const syntax_node *n, const char *kind, const char *name) {
    return syntax_is(n, kind) && strcmp(n->name, name) == 0;
}

static bool mentions(const syntax_node *n, const char *name) {
    each_descendant (inner, n)
        if (is_named(inner, "IDENTIFIER", name)) return true;
    return false;
}

static bool is_signal(const syntax_node *module, const char *name) {
    bool is_declared = false;
    each_descendant (n, module) {
        const syntax_node *start = syntax_is(n, "FOR") ? syntax_child(n, 0) : NULL;
        if (start && mentions(start, name)) return false;
        is_declared |= is_named(n, "WIRE", name);
    }
    return is_declared;
}

/* Yosys cuts a constant index to the width of an address before anything can see that it was out of bounds. */
static bool has_varying_index(const syntax_node *module, const syntax_node *target) {
    const syntax_node *index = syntax_child(target, 0);
    if (syntax_is(index, "MULTIRANGE")) index = syntax_child(index, 0);
    if (!index) return false;
    each_descendant (n, index)
        if (syntax_is(n, "IDENTIFIER") && is_signal(module, n->name)) return true;
    return false;
}

static bool has_one_edge(const syntax_node *block) {
    size_t edges = 0;
    each_child (n, block) edges += syntax_is(n, "POSEDGE") || syntax_is(n, "NEGEDGE");
    return syntax_is(block, "ALWAYS") && edges == 1;
}

/* Its words' bits are numbered down to 0, since a memory keeps no other numbering. */
static bool is_declared_plainly(const syntax_node *array) {
    const syntax_node *bits = syntax_child(array, 0), *lowest = bits ? syntax_child(bits, 1) : NULL;
    long value;
    return syntax_number(lowest, &value) && !value && !syntax_has_attribute(array, "mem2reg") &&
           !syntax_has_attribute(array, "nomem2reg");
}

static bool may_write(const syntax_node *n, const char *name) {
    if (syntax_is(n, "TCALL")) return n->name[0] != '$' && mentions(n, name);
    const syntax_node *target = strncmp(n->kind, "ASSIGN", strlen("ASSIGN")) == 0 ? syntax_child(n, 0) : NULL;
    return target && (is_named(target, "IDENTIFIER", name) || (syntax_is(target, "CONCAT") && mentions(target, name)));
}

static bool has_other_name(const syntax_node *n, const syntax_node *array) {
    const char *dot = syntax_is(n, "IDENTIFIER") ? strrchr(n->name, '.') : NULL;
    return (n != array && is_named(n, "MEMORY", array->name)) || (dot && strcmp(dot + 1, array->name) == 0) ||
           (syntax_is(n, "PREFIX") && mentions(n, array->name));
}

bool hdl_is_plain_array(const syntax_node *module, const syntax_node *array) {
    if (!is_declared_plainly(array)) return false;
    const syntax_node *block = module, *writer = NULL, *loop_end = module;
    each_descendant (n, module) {
        if (syntax_is(n, "ALWAYS") || syntax_is(n, "INITIAL")) block = n;
        if (n >= block + block->size) block = module;
        if (syntax_is(n, "GENFOR") && n >= loop_end && !(n < array && array < n + n->size)) loop_end = n + n->size;
        if (has_other_name(n, array)) return false;
        if (!may_write(n, array->name) || syntax_is(block, "INITIAL")) continue;
        const syntax_node *target = syntax_child(n, 0);
        if (!syntax_is(n, "ASSIGN_LE") || !syntax_is(target, "IDENTIFIER") || !has_varying_index(module, target))
            return false;
        if (!has_one_edge(block) || n < loop_end || (writer && writer != block)) return false;
        writer = block;
    }
    return true;
}
