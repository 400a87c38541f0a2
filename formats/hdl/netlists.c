/* Two habits of vendors' netlists that Yosys refuses: an instance that has the name of a net, and empty modules that
 * stand for library cells. */
#include "formats/hdl/netlists.h"

#include <string.h>

#include "formats/hdl/source.h"

typedef struct {
    text out;
    const char *copied;
} mender;

bool hdl_is_stub(const syntax_node *module) {
    if (!syntax_is(module, "MODULE")) return false;
    each_child (item, module) {
        bool has_start_value = syntax_is(item, "WIRE") && syntax_has_attribute(item, "init");
        bool declares = syntax_is(item, "WIRE") || syntax_is(item, "PARAMETER") || syntax_is(item, "LOCALPARAM");
        if (has_start_value || (!declares && !syntax_is(item, "ATTR"))) return false;
    }
    return true;
}

static void copy_up_to(mender *m, const char *end) {
    text_bytes(&m->out, m->copied, (size_t)(end - m->copied));
    m->copied = end;
}

/* The first token of the attributes before this one, or itself. */
static const hdl_token *with_attributes(const hdl_token *t) {
    while (hdl_is(t - 1, ")") && hdl_is(t - 2, "*")) {
        const hdl_token *open = t - 2;
        while (open->kind && !(hdl_is(open, "(") && hdl_is(open + 1, "*"))) open--;
        if (!open->kind) break;
        t = open;
    }
    return t;
}

static void take_stub(mender *m, const hdl_token *keyword, const hdl_token *end, hdl_stubs *stubs) {
    const hdl_token *first = with_attributes(keyword), *last = hdl_is(end + 1, ":") ? end + 2 : end;
    const char *stop = last->at + last->length;
    vec_push(stubs->pool, &stubs->names, pool_printf(stubs->pool, "%s", end->module));
    vec_push(stubs->pool, &stubs->texts,
             pool_printf(stubs->pool, "`line %u \"%s\" 0\n(* blackbox, keep *) %.*s\n", first->line, first->file,
                         (int)(stop - first->at), first->at));
    copy_up_to(m, first->at);
    text_char(&m->out, ' ');
    for (; m->copied < stop; m->copied++)
        if (*m->copied == '\n') text_char(&m->out, '\n');
}

/* Yosys looks at the body all the same, so its memories stay whole. */
static bool mark_black_box(mender *m, const hdl_token *keyword, const char *module, const hdl_stubs *stubs) {
    vec_each (glob, &stubs->black_boxes) {
        if (!glob_matches(glob->name, module)) continue;
        copy_up_to(m, keyword->at);
        text_put(&m->out, "(* blackbox, keep, nomem2reg *) ");
        return true;
    }
    return false;
}

/* The name in TYPE [#(PARAMETERS)] NAME (, if such a statement begins here. */
static const hdl_token *instance_name(const hdl_token *type) {
    if (type->kind != HDL_NAME || !hdl_is(type - 1, "; )")) return NULL;
    const hdl_token *name = hdl_is(type + 1, "#") && hdl_is(type + 2, "(") ? hdl_closing(type + 2) + 1 : type + 1;
    return name->kind == HDL_NAME && hdl_is(name + 1, "(") ? name : NULL;
}

/* Tells a stub from a module of the same name in the same file. */
static bool has_body(const hdl_token *t, const hdl_token *end) {
    for (; t < end; t++)
        if (instance_name(t) || hdl_is(t, "assign always always_comb always_ff initial " GATE_KEYWORDS)) return true;
    return false;
}

static void note_nets(name_table *nets, const hdl_token *t, const hdl_token *end) {
    for (bool declares = false; t < end; t++) {
        declares = hdl_is(t, "wire reg tri input output inout") || (declares && !hdl_is(t, "; ="));
        if (declares && t->kind == HDL_NAME && hdl_is(t + 1, ", ; ) =")) names_intern(nets, t->at, t->length);
    }
}

static void rename_instances(mender *m, const hdl_token *t, const hdl_token *end) {
    pool *scratch = pool_new(m->out.pool);
    name_table *nets = names_new(scratch);
    note_nets(nets, t, end);
    for (bool in_defparam = false; t < end; t++) {
        in_defparam = hdl_is(t, "defparam") || (in_defparam && !hdl_is(t, ";"));
        bool is_path = in_defparam && t->kind == HDL_NAME && hdl_is(t - 1, "defparam ,") && hdl_is(t + 1, ".");
        const hdl_token *name = is_path ? t : instance_name(t);
        if (!name || !names_find(nets, name->at, name->length)) continue;
        copy_up_to(m, name->at + name->length);
        text_put(&m->out, INSTANCE_SUFFIX);
    }
    pool_free(scratch);
}

const hdl_token *hdl_mend_netlist(pool *p, const hdl_token *tokens, const syntax_node *tree, hdl_stubs *stubs) {
    name_table *empty = names_new(p);
    each_child (module, tree) names_add(hdl_is_stub(module) ? empty : stubs->defined, module->name);
    mender m = {.out.pool = p, .copied = tokens[-1].at};
    const hdl_token *t = tokens, *keyword = tokens - 1;
    for (; t->kind; t += t->kind != HDL_END) {
        t = hdl_skip_region(t);
        if (hdl_is(t, "module")) keyword = t;
        if (!keyword->kind || !hdl_is(t, "endmodule") || !t->module) continue;
        if (names_find(empty, t->module, strlen(t->module)) && !has_body(keyword, t))
            take_stub(&m, keyword, t, stubs);
        else if (!mark_black_box(&m, keyword, t->module, stubs))
            rename_instances(&m, keyword, t);
        keyword = tokens - 1;
    }
    if (!m.out.count) return tokens;
    copy_up_to(&m, t->at);
    return hdl_tokens(p, m.out.at);
}

text hdl_stub_modules(const hdl_stubs *stubs) {
    text out = {.pool = stubs->pool};
    for (size_t i = stubs->names.count; i-- > 0;) {
        size_t known = names_count(stubs->defined);
        if (names_add(stubs->defined, stubs->names.at[i]) == known) text_put(&out, stubs->texts.at[i]);
    }
    return out;
}
