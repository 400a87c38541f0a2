/* Parses Verilog's procedural statements. A timing control before a statement becomes a statement of its own. */
#include "timed/verilog/statements.h"

static const char *const unsupported[] = {
    "assert",   "assume",  "automatic", "bit",      "break",    "bufif0",   "bufif1",    "byte",    "class",
    "cmos",     "config",  "continue",  "cover",    "deassign", "defparam", "do",        "enum",    "final",
    "force",    "foreach", "fork",      "function", "generate", "genvar",   "import",    "inout",   "interface",
    "longint",  "nmos",    "notif0",    "notif1",   "package",  "pmos",     "primitive", "program", "property",
    "pulldown", "pullup",  "release",   "return",   "shortint", "specify",  "specparam", "struct",  "supply0",
    "supply1",  "task",    "time",      "tran",     "tranif0",  "tranif1",  "tri",       "tri0",    "tri1",
    "triand",   "trior",   "trireg",    "typedef",  "wand",     "wor"};
static const char *const keywords[] = {"always",  "assign",    "begin",     "case",       "default", "else",
                                       "end",     "endcase",   "endmodule", "event",      "for",     "if",
                                       "initial", "input",     "integer",   "localparam", "logic",   "module",
                                       "output",  "parameter", "real",      "reg",        "wire"};
static const char *const printing_tasks[] = {"$display",  "$write",    "$strobe",    "$monitor",
                                             "$dumpfile", "$dumpvars", "$timeformat"};

/* Some of these are SystemVerilog's keywords, which Verilog may use as names. */
void verilog_refuse_unsupported(const parser *ps) {
    static const char *const after_names[] = {";", ",", ")", "=", "<="};
    if (!sees_one_of(ps, unsupported, COUNT_OF(unsupported))) return;
    parser ahead = *ps;
    ahead.next++;
    if (!sees_one_of(&ahead, after_names, COUNT_OF(after_names)))
        fail_at(ps->pool, ps->next->where, "'%s' is outside the subset of timed Verilog", ps->next->text);
}

const token *verilog_parse_name(parser *ps) {
    verilog_refuse_unsupported(ps);
    bool is_word = ps->next->kind == TOKEN_WORD && !sees_one_of(ps, keywords, COUNT_OF(keywords));
    if (!is_word && ps->next->kind != TOKEN_QUOTED) expected(ps, "a name");
    return ps->next++;
}

verilog_delay verilog_parse_delay(parser *ps) {
    verilog_delay delay = {0};
    if (!takes(ps, "#")) return delay;
    if (!takes(ps, "(")) {
        if (ps->next->kind != TOKEN_NUMBER && ps->next->kind != TOKEN_WORD) expected(ps, "a delay");
        delay.least = delay.most = begin_taking(ps, ps->next->kind == TOKEN_NUMBER ? SYNTAX_NUMBER : SYNTAX_NAME);
        return delay;
    }
    delay.least = delay.most = parse_expression(ps);
    for (int more = 0; more < 2 && takes(ps, ":"); more++) delay.most = parse_expression(ps);
    if (sees(ps, ","))
        fail_at(ps->pool, ps->next->where,
                "separate rise and fall delays are outside the subset; an interval is #(min:max)");
    require(ps, ")");
    return delay;
}

static verilog_statement *begin_statement(const parser *ps, statement_kind kind) {
    verilog_statement *s = NEW(ps->pool, verilog_statement);
    *s = (verilog_statement){.kind = kind, .where = ps->next->where, .may_leave = kind >= STATEMENT_DISABLE};
    s->always_waits = kind == STATEMENT_DELAY || kind == STATEMENT_EVENT;
    s->disables = kind == STATEMENT_DISABLE;
    return s;
}

static verilog_statement *add_part(const parser *ps, verilog_statement *whole, const verilog_statement *part) {
    vec_push(ps->pool, &whole->parts, part);
    whole->may_leave |= part->may_leave;
    whole->disables |= part->disables;
    if (whole->kind <= STATEMENT_ASSIGN)
        whole->always_waits = (whole->always_waits || part->always_waits) && !whole->disables;
    if (whole->kind == STATEMENT_IF)
        whole->always_waits = whole->parts.count == 2 && whole->parts.at[0]->always_waits && part->always_waits;
    return whole;
}

static verilog_statement *parse_statement(parser *ps);

static const syntax *parse_in_parentheses(parser *ps) {
    require(ps, "(");
    const syntax *value = parse_expression(ps);
    require(ps, ")");
    return value;
}

static void parse_terms(parser *ps, verilog_statement *s) {
    if (takes(ps, "*")) return;
    if (!takes(ps, "(")) {
        syntax *name = begin(ps, SYNTAX_NAME);
        verilog_parse_name(ps);
        while (takes(ps, ".")) name = add(ps, begin(ps, SYNTAX_MEMBER), name), verilog_parse_name(ps);
        vec_push(ps->pool, &s->terms, (event_term){ANY_CHANGE, name});
        return;
    }
    for (bool more = !takes(ps, "*"); more; more = takes(ps, "or") || takes(ps, ",")) {
        edge_kind edge = takes(ps, "posedge") ? RISING_EDGE : takes(ps, "negedge") ? FALLING_EDGE : ANY_CHANGE;
        vec_push(ps->pool, &s->terms, (event_term){edge, parse_expression(ps)});
    }
    require(ps, ")");
}

/* NULL if none comes next. */
static verilog_statement *parse_control(parser *ps) {
    if (!sees(ps, "#") && !sees(ps, "@") && !sees(ps, "wait")) return NULL;
    verilog_statement *s = begin_statement(ps, sees(ps, "#")   ? STATEMENT_DELAY
                                               : sees(ps, "@") ? STATEMENT_EVENT
                                                               : STATEMENT_WAIT);
    s->delay = verilog_parse_delay(ps);
    if (s->kind == STATEMENT_EVENT) ps->next++, parse_terms(ps, s);
    if (s->kind == STATEMENT_WAIT) ps->next++, s->value = parse_in_parentheses(ps);
    return s;
}

static verilog_statement *parse_controlled(parser *ps, verilog_statement *control) {
    verilog_statement *both = begin_statement(ps, STATEMENT_BLOCK);
    both->where = control->where;
    control->sensed = parse_statement(ps);
    return add_part(ps, add_part(ps, both, control), control->sensed);
}

static verilog_statement *parse_assignment(parser *ps) {
    verilog_statement *s = begin_statement(ps, STATEMENT_ASSIGN);
    if (!sees(ps, "{") && (sees_one_of(ps, keywords, COUNT_OF(keywords)) ||
                           (ps->next->kind != TOKEN_WORD && ps->next->kind != TOKEN_QUOTED)))
        expected(ps, "a statement");
    s->target = parse_postfixed(ps);
    if (s->target->kind == SYNTAX_CALL || sees(ps, ";"))
        fail_at(ps->pool, s->where, "the call of '%s' is outside the subset: it has no tasks", s->target->text);
    s->nonblocking = takes(ps, "<=");
    if (!s->nonblocking && !takes(ps, "=")) expected(ps, "'=' or '<='");
    verilog_statement *control = sees(ps, "wait") ? NULL : parse_control(ps);
    if (control && s->nonblocking)
        fail_at(ps->pool, control->where,
                "a delay that does not block is outside the subset, since any number of such "
                "assignments could be pending; put the delay before the statement");
    if (control && control->kind == STATEMENT_EVENT && !control->terms.count)
        fail_at(ps->pool, control->where, "@* cannot stand inside an assignment");
    s->value = parse_expression(ps);
    return control ? add_part(ps, s, control) : s;
}

static verilog_statement *parse_begin(parser *ps) {
    static const char *const declarations[] = {"reg",   "integer",   "logic",      "int",
                                               "event", "parameter", "localparam", "real"};
    verilog_statement *s = begin_statement(ps, STATEMENT_BLOCK);
    ps->next++;
    if (takes(ps, ":")) s->name = verilog_parse_name(ps)->text;
    if (sees_one_of(ps, declarations, COUNT_OF(declarations)))
        fail_at(ps->pool, ps->next->where, "a declaration inside a block is outside the subset; move it to the module");
    while (!takes(ps, "end")) add_part(ps, s, parse_statement(ps));
    if (s->name && takes(ps, ":")) verilog_parse_name(ps);
    return s;
}

static verilog_statement *parse_case(parser *ps) {
    verilog_statement *s = begin_statement(ps, STATEMENT_CASE);
    s->has_wildcards = !sees(ps, "case");
    ps->next++;
    s->value = parse_in_parentheses(ps);
    for (bool has_default = false; !takes(ps, "endcase");) {
        verilog_statement *item = begin_statement(ps, STATEMENT_BLOCK);
        if (takes(ps, "default")) {
            if (has_default) fail_at(ps->pool, item->where, "the case has a default already");
            has_default = true;
            takes(ps, ":");
        } else {
            do vec_push(ps->pool, &item->labels, parse_expression(ps));
            while (takes(ps, ","));
            require(ps, ":");
        }
        add_part(ps, s, add_part(ps, item, parse_statement(ps)));
    }
    return s;
}

static verilog_statement *parse_for(parser *ps) {
    verilog_statement *s = begin_statement(ps, STATEMENT_BLOCK), *loop = begin_statement(ps, STATEMENT_WHILE),
                      *round = begin_statement(ps, STATEMENT_BLOCK);
    ps->next++;
    require(ps, "(");
    loop->initialiser = parse_assignment(ps);
    add_part(ps, s, loop->initialiser);
    require(ps, ";");
    loop->value = parse_expression(ps);
    require(ps, ";");
    const verilog_statement *advance = parse_assignment(ps);
    require(ps, ")");
    add_part(ps, add_part(ps, round, parse_statement(ps)), advance);
    return add_part(ps, s, add_part(ps, loop, round));
}

/* `if`, `while`, `repeat` and `forever`. */
static verilog_statement *parse_guarded(parser *ps, statement_kind kind) {
    verilog_statement *s = begin_statement(ps, kind);
    if (!takes(ps, "forever")) ps->next++, s->value = parse_in_parentheses(ps);
    add_part(ps, s, parse_statement(ps));
    if (kind != STATEMENT_IF) return s;
    return add_part(ps, s, takes(ps, "else") ? parse_statement(ps) : begin_statement(ps, STATEMENT_BLOCK));
}

/* What ends in a semicolon. A task that only prints does nothing. */
static verilog_statement *parse_simple(parser *ps) {
    bool prints = sees_one_of(ps, printing_tasks, COUNT_OF(printing_tasks));
    verilog_statement *s = begin_statement(ps, sees(ps, "->")        ? STATEMENT_TRIGGER
                                               : sees(ps, "disable") ? STATEMENT_DISABLE
                                                                     : STATEMENT_BLOCK);
    if (takes(ps, "->")) {
        s->target = parse_postfixed(ps);
    } else if (takes(ps, "disable")) {
        s->name = verilog_parse_name(ps)->text;
    } else if (prints) {
        ps->next++;
        for (int open = sees(ps, "(") ? takes(ps, "(") : 0; open && ps->next->kind != TOKEN_END; ps->next++)
            open += sees(ps, "(") - sees(ps, ")");
    } else if (ps->next->kind == TOKEN_WORD && ps->next->text[0] == '$') {
        fail_at(ps->pool, s->where, "'%s' is outside the subset of timed Verilog", ps->next->text);
    } else if (sees(ps, "assign")) {
        fail_at(ps->pool, s->where, "'assign' inside a block is outside the subset of timed Verilog");
    } else if (!sees(ps, ";")) {
        s = parse_assignment(ps);
    }
    require(ps, ";");
    return s;
}

static verilog_statement *parse_statement(parser *ps) {
    descend(ps);
    verilog_refuse_unsupported(ps);
    if ((sees(ps, "unique") || sees(ps, "priority")) && ps->next[1].kind == TOKEN_WORD)
        fail_at(ps->pool, ps->next->where, "'%s' is outside the subset of timed Verilog", ps->next->text);
    verilog_statement *s = parse_control(ps);
    s = s                                                            ? parse_controlled(ps, s)
        : sees(ps, "begin")                                          ? parse_begin(ps)
        : sees(ps, "case") || sees(ps, "casez") || sees(ps, "casex") ? parse_case(ps)
        : sees(ps, "for")                                            ? parse_for(ps)
        : sees(ps, "if")                                             ? parse_guarded(ps, STATEMENT_IF)
        : sees(ps, "repeat")                                         ? parse_guarded(ps, STATEMENT_REPEAT)
        : sees(ps, "while") || sees(ps, "forever")                   ? parse_guarded(ps, STATEMENT_WHILE)
                                                                     : parse_simple(ps);
    ps->depth--;
    return s;
}

const verilog_statement *verilog_parse_block(parser *ps) {
    verilog_statement *loop = begin_statement(ps, STATEMENT_WHILE), *any_change = begin_statement(ps, STATEMENT_EVENT);
    if (takes(ps, "initial")) return add_part(ps, begin_statement(ps, STATEMENT_BLOCK), parse_statement(ps));
    if (takes(ps, "always_comb") || takes(ps, "always_latch"))
        return add_part(ps, loop, parse_controlled(ps, any_change));
    if (!takes(ps, "always") && !takes(ps, "always_ff")) return NULL;
    if (!add_part(ps, loop, parse_statement(ps))->may_leave)
        fail_at(ps->pool, loop->where, "this block never waits, so time could not pass");
    return loop;
}
