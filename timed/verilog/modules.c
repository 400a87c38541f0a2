/* Parses Verilog's modules: declarations, continuous assignments, gates and instances. */
#include "timed/verilog/statements.h"

static const struct {
    const char *word;
    declared_type type;
} types[] = {{"wire", TYPE_WIRE},   {"reg", TYPE_REG},   {"logic", TYPE_LOGIC},   {"integer", TYPE_INTEGER},
             {"int", TYPE_INTEGER}, {"real", TYPE_REAL}, {"realtime", TYPE_REAL}, {"event", TYPE_EVENT}};

/* What the names of a declaration have in common. False if no declaration begins here. */
static bool parse_head(parser *ps, verilog_declaration *head) {
    const token *first = ps->next;
    verilog_declaration d = {.direction = takes(ps, "input") ? PORT_IN : takes(ps, "output") ? PORT_OUT : NOT_A_PORT};
    if (!d.direction)
        d.parameter = takes(ps, "parameter") ? PARAMETER : takes(ps, "localparam") ? LOCAL_PARAMETER : NOT_A_PARAMETER;
    for (size_t i = 0; i < COUNT_OF(types) && !d.type; i++)
        if (takes(ps, types[i].word)) d.type = types[i].type;
    verilog_refuse_unsupported(ps);
    if (ps->next == first) return false;
    if (d.type == TYPE_REAL && !d.parameter)
        fail_at(ps->pool, first->where, "a 'real' variable is outside the subset of timed Verilog");
    d.is_signed = takes(ps, "signed");
    if (takes(ps, "[")) {
        d.left = parse_expression(ps);
        require(ps, ":");
        d.right = parse_expression(ps);
        require(ps, "]");
    }
    *head = d;
    return true;
}

/* The value of a wire is a continuous assignment. */
static void parse_declared(parser *ps, verilog_module *m, verilog_declaration d, verilog_delay delay) {
    const syntax *name = begin(ps, SYNTAX_NAME);
    verilog_parse_name(ps);
    d.name = name->text;
    d.where = name->where;
    if (sees(ps, "["))
        fail_at(ps->pool, ps->next->where, "an array is outside the subset of timed Verilog; use a vector");
    if (d.parameter && !sees(ps, "=")) expected(ps, "'='");
    if (takes(ps, "=")) d.value = parse_expression(ps);
    if (delay.least && !d.value)
        fail_at(ps->pool, d.where, "a delay on a net is outside the subset; put it on the assignment");
    if (d.value && (d.direction == PORT_IN || d.type == TYPE_EVENT))
        fail_at(ps->pool, d.where, "'%s' cannot have a value here", d.name);
    if (d.value && d.type <= TYPE_WIRE && !d.parameter) {
        vec_push(ps->pool, &m->assignments, (continuous_assignment){d.where, name, d.value, delay});
        d.value = NULL;
    }
    vec_push(ps->pool, &m->declarations, d);
}

static void parse_header(parser *ps, verilog_module *m) {
    verilog_declaration head = {.parameter = PARAMETER};
    if (takes(ps, "#")) {
        require(ps, "(");
        for (bool more = !sees(ps, ")"); more; more = takes(ps, ",")) {
            if (parse_head(ps, &head) && !head.parameter) head.parameter = PARAMETER;
            parse_declared(ps, m, head, (verilog_delay){0});
        }
        require(ps, ")");
    }
    if (takes(ps, "(")) {
        head = (verilog_declaration){0};
        for (bool more = !sees(ps, ")"); more; more = takes(ps, ",")) {
            if (parse_head(ps, &head) && !head.direction)
                fail_at(ps->pool, ps->next->where, "this port needs 'input' or 'output'");
            vec_push(ps->pool, &m->ports, (verilog_connection){ps->next->text, ps->next->where, NULL});
            if (head.direction)
                parse_declared(ps, m, head, (verilog_delay){0});
            else
                verilog_parse_name(ps);
        }
        require(ps, ")");
    }
    require(ps, ";");
}

static verilog_connections parse_connections(parser *ps) {
    verilog_connections all = {0};
    require(ps, "(");
    for (bool more = !sees(ps, ")"); more; more = takes(ps, ",")) {
        verilog_connection c = {.where = ps->next->where};
        if (takes(ps, ".")) {
            if (sees(ps, "*")) fail_at(ps->pool, c.where, "'.*' is outside the subset of timed Verilog");
            c.value = begin(ps, SYNTAX_NAME);
            c.name = verilog_parse_name(ps)->text;
            if (takes(ps, "(")) c.value = sees(ps, ")") ? NULL : parse_expression(ps), require(ps, ")");
        } else if (!sees(ps, ",") && !sees(ps, ")")) {
            c.value = parse_expression(ps);
        }
        vec_push(ps->pool, &all, c);
    }
    require(ps, ")");
    return all;
}

static void parse_instances(parser *ps, verilog_module *m) {
    if (sees(ps, "for") || sees(ps, "if") || sees(ps, "case"))
        fail_at(ps->pool, ps->next->where,
                "'%s' outside a block is a 'generate', which is outside the subset of timed Verilog", ps->next->text);
    if (ps->next->kind != TOKEN_WORD && ps->next->kind != TOKEN_QUOTED)
        expected(ps, "a declaration, a block, an instance or 'endmodule'");
    verilog_instance instance = {.where = ps->next->where};
    instance.module = verilog_parse_name(ps)->text;
    if (takes(ps, "#")) {
        if (sees(ps, "("))
            instance.parameters = parse_connections(ps);
        else
            vec_push(ps->pool, &instance.parameters, (verilog_connection){NULL, instance.where, parse_postfixed(ps)});
    }
    do {
        instance.name = verilog_parse_name(ps)->text;
        if (sees(ps, "["))
            fail_at(ps->pool, ps->next->where, "an array of instances is outside the subset of timed Verilog");
        instance.ports = parse_connections(ps);
        vec_push(ps->pool, &m->instances, instance);
    } while (takes(ps, ","));
}

static const struct gate {
    const char *word, *reduction;
} gates[] = {{"and", "&"}, {"nand", "~&"}, {"or", "|"}, {"nor", "~|"}, {"xor", "^"}, {"xnor", "~^"},
             {"buf", "|"}, {"not", "~|"},  {0}};

/* A gate assigns a reduction of its inputs. */
static void parse_gates(parser *ps, verilog_module *m, const struct gate *g) {
    bool has_one_input = !strcmp(g->word, "buf") || !strcmp(g->word, "not");
    verilog_delay delay = verilog_parse_delay(ps);
    do {
        syntax *value = begin(ps, SYNTAX_UNARY), *inputs = begin(ps, SYNTAX_CONCAT);
        value->text = g->reduction;
        if (!sees(ps, "(")) verilog_parse_name(ps);
        verilog_connections pins = parse_connections(ps);
        bool complete = pins.count > 1;
        vec_each (pin, &pins) complete &= pin->value && !pin->name;
        if (!complete) fail_at(ps->pool, value->where, "a gate takes its output and its inputs, by position");
        size_t outputs = has_one_input ? pins.count - 1 : 1;
        for (size_t i = outputs; i < pins.count; i++) {
            syntax *lowest = add(ps, begin(ps, SYNTAX_BINARY), pins.at[i].value), *one = begin(ps, SYNTAX_NUMBER),
                   *bit = begin(ps, SYNTAX_UNARY);
            lowest->text = "&", one->text = "1'b1", bit->text = "|";
            add(ps, inputs, add(ps, bit, add(ps, lowest, one)));
        }
        add(ps, value, inputs);
        for (size_t i = 0; i < outputs; i++)
            vec_push(ps->pool, &m->assignments, (continuous_assignment){value->where, pins.at[i].value, value, delay});
    } while (takes(ps, ","));
}

static void parse_assignments(parser *ps, verilog_module *m) {
    if (sees(ps, "(")) fail_at(ps->pool, ps->next->where, "a drive strength is outside the subset of timed Verilog");
    continuous_assignment a = {.delay = verilog_parse_delay(ps)};
    do {
        a.where = ps->next->where;
        a.target = parse_postfixed(ps);
        require(ps, "=");
        a.value = parse_expression(ps);
        vec_push(ps->pool, &m->assignments, a);
    } while (takes(ps, ","));
}

static void parse_item(parser *ps, verilog_module *m) {
    const verilog_statement *block = verilog_parse_block(ps);
    if (block) {
        vec_push(ps->pool, &m->blocks, block);
        return;
    }
    const struct gate *g = gates;
    while (g->word && !sees(ps, g->word)) g++;
    verilog_declaration head;
    if (g->word) {
        ps->next++;
        parse_gates(ps, m, g);
    } else if (takes(ps, "assign")) {
        parse_assignments(ps, m);
    } else if (parse_head(ps, &head)) {
        verilog_delay delay = head.type == TYPE_WIRE && !head.parameter ? verilog_parse_delay(ps) : (verilog_delay){0};
        do parse_declared(ps, m, head, delay);
        while (takes(ps, ","));
    } else if (!sees(ps, ";")) {
        parse_instances(ps, m);
    }
    require(ps, ";");
}

verilog_modules verilog_parse_modules(pool *p, token_vec tokens) {
    parser ps = {.pool = p, .next = tokens.at, .dialect = DIALECT_VERILOG, .enclosed = parse_expression};
    verilog_modules modules = {0};
    while (ps.next->kind != TOKEN_END || !modules.count) {
        verilog_refuse_unsupported(&ps);
        verilog_module m = {.where = ps.next->where, .first_token = (size_t)(ps.next - tokens.at)};
        require(&ps, "module");
        m.name = verilog_parse_name(&ps)->text;
        parse_header(&ps, &m);
        while (!takes(&ps, "endmodule")) parse_item(&ps, &m);
        m.end_token = (size_t)(ps.next - tokens.at);
        if (takes(&ps, ":")) verilog_parse_name(&ps);
        vec_each (earlier, &modules)
            if (!strcmp(earlier->name, m.name)) fail_at(p, m.where, "the module '%s' is defined twice", m.name);
        vec_push(p, &modules, m);
    }
    return modules;
}
