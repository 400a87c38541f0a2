/* Reads lines such as `AST_WIRE <a.v:3.9-3.10> str='\q' output reg`, which are nested by their indentation. */
#include "formats/hdl/syntax_tree.h"

#include <stdlib.h>
#include <string.h>

/* Ends the word with a NUL, and returns what follows. */
static char *cut_word(char *word) {
    char *end = word + strcspn(word, " ");
    if (*end) *end++ = '\0';
    return end;
}

/* Newer versions of Yosys end a line with what they know of the node's surroundings. */
static void drop_context(char *line) {
    for (char *last; (last = strrchr(line, ' ')) && (!strcmp(last, " in_param") || !strcmp(last, " in_lvalue"));)
        *last = '\0';
}

static syntax_node parse_node(char *line) {
    syntax_node n = {.kind = line + strlen("AST_"), .name = "", .file = ""};
    drop_context(line);
    char *location = cut_word(line), *rest = strstr(location, "> ");
    if (rest) *rest++ = '\0';
    char *colon = strrchr(location, ':');
    if (colon) {
        *colon = '\0';
        n.file = location + 1;
        n.line = (uint32_t)strtoul(colon + 1, NULL, 10);
    }
    n.flags = rest ? rest : "";
    if (!rest || strncmp(rest, " str='", strlen(" str='")) != 0 || syntax_is(&n, "CONSTANT")) return n;
    char *name = rest + strlen(" str='"), *end = name + strcspn(name, " ");
    const char *backslash = memchr(name, '\\', (size_t)(end - name));
    n.flags = end;
    if (end > name) end[-1] = '\0';
    n.name = backslash ? backslash + 1 : name;
    return n;
}

static syntax_node parse_attribute(char *line) {
    line[strlen(line) - 1] = '\0';
    return (syntax_node){.kind = "ATTR", .name = line + strlen("ATTR \\"), .flags = "", .file = ""};
}

const syntax_node *syntax_tree_parse(pool *p, char *dump) {
    VEC(syntax_node) nodes = {0};
    u32_vec open = {0}, indents = {0};
    vec_push(p, &nodes, (syntax_node){.kind = "ROOT", .name = "", .flags = "", .file = ""});
    for (char *rest, *line = strtok_r(dump, "\n", &rest);; line = strtok_r(NULL, "\n", &rest)) {
        size_t indent = line ? strspn(line, " ") : 0;
        bool is_attribute = indent && strncmp(line + indent, "ATTR \\", strlen("ATTR \\")) == 0 && line[indent + 6];
        if (line && !is_attribute && (!indent || strncmp(line + indent, "AST_", strlen("AST_")) != 0)) continue;
        for (; open.count && vec_last(&indents) >= indent; indents.count--, open.count--)
            nodes.at[vec_last(&open)].size = (uint32_t)nodes.count - vec_last(&open);
        if (!line) break;
        vec_push(p, &open, (uint32_t)nodes.count);
        vec_push(p, &indents, (uint32_t)indent);
        vec_push(p, &nodes, is_attribute ? parse_attribute(line + indent) : parse_node(line + indent));
    }
    nodes.at[0].size = (uint32_t)nodes.count;
    return nodes.at;
}

bool syntax_is(const syntax_node *n, const char *kind) { return n && strcmp(n->kind, kind) == 0; }

const syntax_node *syntax_child(const syntax_node *n, size_t position) {
    each_child (child, n)
        if (!syntax_is(child, "ATTR") && !position--) return child;
    return NULL;
}

const syntax_node *syntax_find_child(const syntax_node *n, const char *kind) {
    each_child (child, n)
        if (syntax_is(child, kind)) return child;
    return NULL;
}

bool syntax_has_attribute(const syntax_node *n, const char *name) {
    each_child (child, n)
        if (syntax_is(child, "ATTR") && strcmp(child->name, name) == 0) return true;
    return false;
}

bool syntax_number(const syntax_node *n, long *value) {
    if (!syntax_is(n, "CONSTANT")) return false;
    const char *digits = strstr(n->flags, " int=");
    *value = digits ? strtol(digits + strlen(" int="), NULL, 10) : 0;
    return true;
}

static array_shape shape_of(const hdl_facts *facts, const syntax_node *module, const syntax_node *memory) {
    const syntax_node *bounds = memory;
    each_child (child, memory) bounds = child;
    array_shape shape = {.dimensions = 1};
    if (syntax_is(bounds, "MULTIRANGE")) {
        while (shape.dimensions < UINT8_MAX && syntax_child(bounds, shape.dimensions)) shape.dimensions++;
        return shape;
    }
    long value;
    shape.is_plain = facts->wants_memories && hdl_is_plain_array(module, memory);
    each_child (bound, bounds) shape.from_zero |= syntax_number(bound, &value) && !value;
    return shape;
}

static bool is_interface(const syntax_node *const *roots, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++)
        each_child (item, roots[i])
            if (syntax_is(item, "INTERFACE") && strcmp(item->name, name) == 0) return true;
    return false;
}

static bool has_digit(const syntax_node *n, char digit) {
    const char *bits = syntax_is(n, "CONSTANT") ? strstr(n->flags, " bits='") : NULL;
    if (bits) bits += strlen(" bits='");
    return bits && memchr(bits, digit, strcspn(bits, "'"));
}

static const char *key_of_signal(hdl_facts *facts, const char *module, const char *name) {
    return pool_printf(facts->pool, FLOATING_SIGNAL, module, (int)strlen(name), name);
}

static bool has_z(const name_table *parameters, const syntax_node *value) {
    if (syntax_is(value, "IDENTIFIER")) return names_find(parameters, value->name, strlen(value->name)) != NO_NAME;
    /* A constant condition leaves only one of the branches. */
    if (syntax_is(value, "TERNARY"))
        return has_z(parameters, syntax_child(value, 1)) || has_z(parameters, syntax_child(value, 2));
    if (!syntax_is(value, "REPLICATE") && !syntax_is(value, "CONCAT")) return has_digit(value, 'z');
    each_child (part, value)
        if (has_z(parameters, part)) return true;
    return false;
}

static bool drives_z(const name_table *parameters, const syntax_node *n) {
    if (syntax_is(n, "PRIMITIVE")) return strstr(n->name, "if");
    if (!syntax_is(n, "TERNARY") && strncmp(n->kind, "ASSIGN", strlen("ASSIGN")) != 0) return false;
    each_child (value, n)
        if (has_z(parameters, value)) return true;
    return false;
}

static void note_floating_target(hdl_facts *facts, const char *module, const syntax_node *target) {
    if (syntax_is(target, "IDENTIFIER")) names_add(facts->floating, key_of_signal(facts, module, target->name));
    if (!syntax_is(target, "CONCAT")) return;
    each_child (part, target) note_floating_target(facts, module, part);
}

static void note_tristates(hdl_facts *facts, const syntax_node *module) {
    bool any_x = false, any_z = false;
    name_table *parameters = names_new(facts->pool); /* those that are z */
    each_descendant (n, module) {
        any_x |= has_digit(n, 'x');
        bool is_parameter = syntax_is(n, "PARAMETER") || syntax_is(n, "LOCALPARAM");
        if (is_parameter && has_z(parameters, syntax_child(n, 0))) names_add(parameters, n->name);
        if (!drives_z(parameters, n)) continue;
        any_z = true;
        /* The multiplexer that Yosys makes of a primitive has no line. */
        unsigned long line = syntax_is(n, "TERNARY") ? n->line : 0;
        if (line || syntax_is(n, "PRIMITIVE"))
            names_add(facts->floating, pool_printf(facts->pool, FLOATING_LINE, module->name, line));
        else
            note_floating_target(facts, module->name, syntax_child(n, 0));
    }
    if (any_z && !any_x) names_add(facts->floating, module->name);
}

void hdl_note_declarations(hdl_facts *facts, const syntax_node *const *roots, size_t count) {
    hash_map interfaces = {.pool = facts->pool};
    for (size_t i = 0; i < count; i++)
        each_child (module, roots[i]) {
            note_tristates(facts, module);
            each_descendant (n, module) {
                if (syntax_is(n, "MEMORY") && *n->name)
                    hdl_add_array(facts, module->name, n->name, shape_of(facts, module, n));
                if (syntax_is(n, "INTERFACEPORT")) names_add(facts->dotted, n->name);
                const syntax_node *type = syntax_is(n, "CELL") ? syntax_find_child(n, "CELLTYPE") : NULL;
                if (!type) continue;
                uint32_t *answer = map_at(&interfaces, names_add(facts->names, type->name), UINT32_MAX);
                if (*answer == UINT32_MAX) *answer = is_interface(roots, count, type->name);
                if (*answer) names_add(facts->dotted, n->name);
            }
        }
}
