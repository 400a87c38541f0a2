/* Yosys loses two things before any pass can see them. It turns a primitive into an expression, so each becomes an
 * instance of a black box here. It cuts an array's index to the width of an address, so an index i becomes, in effect,
 * (0 | i) ^ low ^ high ^ (low ^ high), with an attribute on each operator. That folds if i is constant, and otherwise
 * leaves cells that tell the whole index and its bounds. */
#include <string.h>

#include "formats/cells/primitives.h"
#include "formats/hdl/source.h"

enum { DEEPEST_INDEX = 100 };

typedef struct {
    hdl_facts *facts;
    text out;
    const char *copied;
    size_t unnamed;
} rewriter;

static const char *start_of(const hdl_token *t) { return t->at - t->escaped; }

static void copy_up_to(rewriter *w, const hdl_token *t) {
    text_bytes(&w->out, w->copied, (size_t)(start_of(t) - w->copied));
    w->copied = start_of(t);
}

static void drop(rewriter *w, const hdl_token *t) {
    copy_up_to(w, t);
    w->copied = t->at + t->length;
}

/* On one line. Signs that touch stay together, since they may be one operator. */
static void put_tokens(text *out, const hdl_token *first, const hdl_token *end) {
    for (const hdl_token *t = first; t < end; t++) {
        text_bytes(out, start_of(t), t->length + t->escaped);
        if (start_of(t + 1) != t->at + t->length) text_char(out, ' ');
    }
}

static const hdl_token *find_sign(const hdl_token *t, const hdl_token *end, const char *signs) {
    while (t < end && !hdl_is(t, signs)) t = (hdl_is(t, "( [ {") ? hdl_closing(t) : t) + 1;
    return t < end ? t : end;
}

/* As opposed to a range. */
static bool is_index(const hdl_token *open, const hdl_token *close) {
    long unanswered = 0;
    for (const hdl_token *t = open; (t = find_sign(t + 1, close, "? :")) < close;) {
        if (hdl_is(t, ":") && hdl_is(t + 1, ":"))
            t++;
        else
            unanswered += hdl_is(t, "?") ? 1 : -1;
    }
    return unanswered >= 0 && close > open + 1;
}

static void put_bound(text *out, const char *function, const hdl_token *array, unsigned dimension) {
    text_printf(out, "%s(\\%.*s , %u)", function, (int)array->length, array->at, dimension);
}

/* Yosys lets a constant index reach below the lower bound, or into the next row. */
static void put_guard(text *out, const hdl_token *array, unsigned dimension, const hdl_token *open) {
    for (int upper = 0; upper < 2; upper++) {
        text_put(out, upper ? " || (" : "(");
        put_tokens(out, open + 1, hdl_closing(open));
        text_put(out, upper ? ") > " : ") < ");
        put_bound(out, upper ? "$high" : "$low", array, dimension);
    }
    text_printf(out, " ? (* ftx_bypass *) 32'd%d : ", FAR_INDEX);
}

static void mark_arrays(rewriter *w, const hdl_token *t, const hdl_token *end, size_t depth);

/* Returns the last token that it has dealt with. */
static const hdl_token *mark_indices(rewriter *w, const hdl_token *array, size_t depth) {
    const array_shape *shape = hdl_array(w->facts, array->module, array->at, array->length);
    if (!shape || hdl_is(array - 1, ".") || depth > DEEPEST_INDEX) return array;
    const hdl_token *last = array;
    for (unsigned dimension = 1; dimension <= shape->dimensions && hdl_is(last + 1, "["); dimension++) {
        const hdl_token *open = last + 1, *close = hdl_closing(open);
        bool is_number = close == open + 2 && open[1].kind == HDL_LITERAL;
        if (!close->kind || !is_index(open, close) || (is_number && shape->from_zero)) break;
        copy_up_to(w, open + 1);
        if (!shape->from_zero) put_guard(&w->out, array, dimension, open);
        text_put(&w->out, "$unsigned(1'sb0 | (* ftx_index *) (");
        mark_arrays(w, open + 1, close, depth + 1);
        copy_up_to(w, close);
        put_bound(&w->out, ")) ^ (* ftx_bypass, ftx_low *) $low", array, dimension);
        put_bound(&w->out, " ^ (* ftx_bypass, ftx_high *) $high", array, dimension);
        put_bound(&w->out, " ^ (* ftx_bypass *) ($low", array, dimension);
        put_bound(&w->out, " ^ $high", array, dimension);
        text_char(&w->out, ')');
        last = close;
    }
    return last;
}

/* In SystemVerilog `reg m[8]` declares an array, and looks like a use of it. */
static bool is_declared_here(const hdl_token *t) {
    while (hdl_is(t - 1, ",")) {
        for (t--; t->kind && !hdl_is(t - 1, ", ; ( {") && t[-1].kind != HDL_KEYWORD;) t--;
        if (!t->kind) return false;
        if (hdl_is(t, "[")) return true;
    }
    if (hdl_is(t - 1, "]")) return true;
    if (t[-1].kind == HDL_NAME) return !hdl_is(t - 2, ": # @");
    return hdl_is(t - 1, "reg wire logic bit byte shortint int longint integer signed unsigned input output var }");
}

static int fewest_words(const rewriter *w) { return w->facts->array_use == ARRAYS_LOWERED ? LARGE_ARRAY : 2; }

static void put_span_test(rewriter *w, const hdl_token *high, const hdl_token *high_end, const hdl_token *low,
                          const hdl_token *low_end) {
    text *out = &w->out;
    text_char(out, '(');
    put_tokens(out, high, high_end);
    text_put(out, ") >= (");
    put_tokens(out, low, low_end);
    text_printf(out, ") + %d", fewest_words(w) - 1);
}

/* reg [BITS] NAME [WORDS]; with or without the bits. Its size may depend on parameters, so Yosys is left to evaluate
 * the attribute. */
static void mark_plain_array(rewriter *w, const hdl_token *keyword) {
    const hdl_token *bits = keyword + 1 + hdl_is(keyword + 1, "signed");
    if (hdl_is(keyword - 1, "input output inout var typedef")) return;
    const hdl_token *name = hdl_is(bits, "[") ? hdl_closing(bits) + 1 : bits, *open = name + 1;
    const array_shape *shape = name->module ? hdl_array(w->facts, name->module, name->at, name->length) : NULL;
    if (!shape || !shape->is_plain || !hdl_is(open, "[") || !hdl_is(hdl_closing(open) + 1, ";")) return;
    const hdl_token *close = hdl_closing(open), *colon = find_sign(open + 1, close, ":");
    if (find_sign(open + 1, close, "?") < close || (colon < close && find_sign(colon + 1, close, ":") < close)) return;
    copy_up_to(w, keyword);
    text_put(&w->out, "(* " PLAIN_ATTRIBUTE ", nomem2reg = (");
    if (colon < close) {
        put_span_test(w, open + 1, colon, colon + 1, close);
        text_put(&w->out, " || ");
        put_span_test(w, colon + 1, close, open + 1, colon);
    } else {
        text_char(&w->out, '(');
        put_tokens(&w->out, open + 1, close);
        text_printf(&w->out, ") >= %d", fewest_words(w));
    }
    text_put(&w->out, ") *) ");
    w->facts->has_plain_arrays = true;
}

static void mark_arrays(rewriter *w, const hdl_token *t, const hdl_token *end, size_t depth) {
    for (; t < end; t++) {
        if (t->kind == HDL_KEYWORD && hdl_is(t, "reg logic")) mark_plain_array(w, t);
        bool is_selected = t->kind == HDL_NAME && t->module && hdl_is(t + 1, "[");
        if (is_selected && hdl_array(w->facts, t->module, t->at, t->length) && !is_declared_here(t))
            t = mark_indices(w, t, depth);
    }
}

static void put_gate_type(rewriter *w, const hdl_token *keyword, size_t terminals) {
    hdl_facts *facts = w->facts;
    char *type = pool_printf(w->out.pool, GATE_TYPE_PREFIX "%.*s%zu", (int)keyword->length, keyword->at, terminals);
    text_printf(&w->out, "%s ", type);
    size_t known = names_count(facts->gates);
    if (names_add(facts->gates, type) == known) {
        text_printf(&facts->gate_modules, "(* blackbox, keep *) module %s(output Y", type);
        for (size_t i = 1; i < terminals; i++)
            text_printf(&facts->gate_modules,
                        hdl_is(keyword, "buf not") && i + 1 < terminals ? ", output Z%zu" : ", input A%zu", i);
        text_put(&facts->gate_modules, "); endmodule\n");
    }
    pool_release(type);
}

/* KEYWORD [#DELAY] [NAME [RANGE]] (TERMINALS), ... ; which Yosys has parsed already. Returns its last token. */
static const hdl_token *replace_gates(rewriter *w, const hdl_token *keyword) {
    const hdl_token *t = keyword + 1;
    if (hdl_is(t, "#")) t = (hdl_is(t + 1, "(") ? hdl_closing(t + 1) : t + 1) + 1;
    for (const hdl_token *dropped = keyword; dropped < t; dropped++) drop(w, dropped);
    for (size_t before = 0;; t++) {
        const hdl_token *open = t + (t->kind == HDL_NAME || t->kind == HDL_KEYWORD);
        if (hdl_is(open, "[")) open = hdl_closing(open) + 1;
        if (!hdl_is(open, "(")) return t;
        const hdl_token *close = hdl_closing(open);
        size_t terminals = 0;
        for (const hdl_token *comma = open; comma < close; terminals++) comma = find_sign(comma + 1, close, ",");
        if (before && terminals != before) {
            drop(w, t - 1);
            text_char(&w->out, ';');
        }
        copy_up_to(w, t);
        if (terminals != before) put_gate_type(w, keyword, terminals);
        if (open == t) text_printf(&w->out, " " UNNAMED_GATE_PREFIX "%zu", w->unnamed++);
        mark_arrays(w, open, close, 0);
        before = terminals;
        t = close + 1;
        if (!hdl_is(t, ",")) return t;
    }
}

/* As hdl_is_foreign will look for it, even if it is an escaped name with dots and brackets of its own. */
static void note_member(hdl_facts *facts, const hdl_token *t) {
    const char *dot = memrchr(t->at, '.', t->length), *first = dot ? dot + 1 : t->at, *end = t->at + t->length;
    const char *bracket = memchr(first, '[', (size_t)(end - first));
    names_intern(facts->members, first, (size_t)((bracket ? bracket : end) - first));
}

text hdl_rewrite(hdl_facts *facts, pool *p, const hdl_token *tokens) {
    rewriter w = {.facts = facts, .out.pool = p, .copied = tokens[-1].at};
    facts->marks_arrays = true;
    for (const hdl_token *t = tokens; t->kind; t++) {
        if (t->escaped && hdl_contains(t, ".")) names_intern(facts->dotted, t->at, t->length);
        if (t->kind == HDL_SIGN && *t->at == '.' && !hdl_is(t - 1, "( ,")) note_member(facts, t + 1);
    }
    const hdl_token *t = tokens, *marked = tokens;
    for (; t->kind; t += t->kind != HDL_END) {
        bool is_gate = hdl_is(t, GATE_KEYWORDS);
        if (is_gate || hdl_skip_region(t) != t) {
            mark_arrays(&w, marked, t, 0);
            marked = t = is_gate ? replace_gates(&w, t) : hdl_skip_region(t);
        } else if (hdl_is(t, "(")) {
            t = hdl_closing(t);
        }
    }
    mark_arrays(&w, marked, t, 0);
    copy_up_to(&w, t);
    return w.out;
}
