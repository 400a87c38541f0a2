/* Yosys does not parse a concurrent assertion. The usual kind,
 *
 *     assert property (@(posedge clk) disable iff (OFF) CAUSE |-> ##N EFFECT);
 *
 * is an immediate one in a clocked block, behind a shift register that carries CAUSE for N cycles. Any other kind is
 * left as it is, for Yosys to refuse. */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/source.h"

enum { LONGEST_DELAY = 10000 };

/* The tokens from `first` to before `end`. */
typedef struct {
    const hdl_token *first, *end;
} span;

typedef struct {
    const hdl_token *first, *keyword, *last;
    span clock, off, cause, effect; /* `off` and `cause` may be empty */
    unsigned long delay;
} concurrent;

static const char *start_of(const hdl_token *t) { return t->at - t->escaped; }

static bool spells(const hdl_token *t, const char *signs) {
    return t->kind == HDL_SIGN && strncmp(t->at, signs, strlen(signs)) == 0;
}

static bool is_plain(span s) {
    for (const hdl_token *t = s.first; t < s.end; t++) {
        bool repeats = spells(t, "[*") || spells(t, "[=") || spells(t, "[->") || spells(t, "[+]");
        bool is_temporal = spells(t, "#") || spells(t, "@") || spells(t, "|->") || spells(t, "|=>") || repeats;
        if (is_temporal || t->kind == HDL_KEYWORD || hdl_begins(t, "`if") || hdl_begins(t, "`els")) return false;
    }
    return s.first < s.end;
}

static span unwrapped(span s) {
    while (s.first < s.end && hdl_is(s.first, "(") && hdl_closing(s.first) + 1 == s.end)
        s = (span){s.first + 1, s.end - 1};
    return s;
}

static bool read_implication(concurrent *c, span body) {
    const hdl_token *t = body.first;
    while (t < body.end && !spells(t, "|->") && !spells(t, "|=>")) t = (hdl_is(t, "( [ {") ? hdl_closing(t) : t) + 1;
    c->effect = body;
    if (t >= body.end) return is_plain(body);
    c->cause = (span){body.first, t};
    c->delay = spells(t, "|=>");
    c->effect = unwrapped((span){t + strlen("|->"), body.end});
    if (c->effect.first && spells(c->effect.first, "##")) {
        const hdl_token *number = c->effect.first + strlen("##");
        char *end;
        unsigned long cycles = strtoul(number->at, &end, 10);
        if (end != number->at + number->length || cycles > LONGEST_DELAY) return false;
        c->delay += cycles;
        c->effect.first = number + 1;
    }
    return is_plain(c->cause) && is_plain(c->effect);
}

/* Two items take the place of one, so it must not be the whole of a branch. What follows `else` only prints. */
static bool read_statement(concurrent *c, const hdl_token *t) {
    if (!hdl_is(t, "assert assume cover") || !hdl_is(t + 1, "property") || !hdl_is(t + 2, "(")) return false;
    if (!hdl_is(t + 3, "@") || !hdl_is(t + 4, "(") || !hdl_is(t + 5, "posedge negedge")) return false;
    bool has_label = hdl_is(t - 1, ":") && t[-2].kind == HDL_NAME;
    const hdl_token *close = hdl_closing(t + 2), *body = hdl_closing(t + 4) + 1;
    *c = (concurrent){.first = has_label ? t - 2 : t, .keyword = t, .last = close + 1, .clock = {t + 3, body}};
    if (!close->kind || hdl_is(c->first - 1, ") else") || !is_plain((span){t + 6, body - 1})) return false;
    if (hdl_is(body, "disable") && hdl_is(body + 1, "iff") && hdl_is(body + 2, "(")) {
        c->off = (span){body + 2, hdl_closing(body + 2) + 1};
        body = c->off.end;
    }
    if (hdl_is(c->last, "else") && c->last[1].kind == HDL_SYSTEM_NAME)
        c->last = (hdl_is(c->last + 2, "(") ? hdl_closing(c->last + 2) : c->last + 1) + 1;
    return hdl_is(c->last, ";") && read_implication(c, unwrapped((span){body, close}));
}

/* On one line, without comments. */
static const char *words_of(pool *p, span s, const char *if_empty) {
    if (s.first == s.end) return if_empty;
    text words = {.pool = p};
    for (const hdl_token *t = s.first; t < s.end; t++) {
        if (t > s.first && start_of(t) != t[-1].at + t[-1].length) text_char(&words, ' ');
        text_bytes(&words, start_of(t), t->length + t->escaped);
    }
    text_char(&words, ' ');
    return text_string(&words);
}

static void put_immediate(pool *p, text *out, const concurrent *c, const char *pending) {
    const char *off = words_of(p, c->off, "1'b0"), *cause = pool_printf(p, "(|(%s))", words_of(p, c->cause, "1'b1"));
    if (c->delay) text_printf(out, "reg [%lu:0] %s = 0; ", c->delay - 1, pending);
    text_printf(out, "always %s begin ", words_of(p, c->clock, ""));
    if (c->delay) {
        text_printf(out, "%s <= %s ? 0 : {%s, %s}; ", pending, off, pending, cause);
        cause = pool_printf(p, "%s[%lu]", pending, c->delay - 1);
    }
    text_printf(out, "if (!%s && %s) %s (%s); end", off, cause, words_of(p, (span){c->first, c->keyword + 1}, ""),
                words_of(p, c->effect, ""));
}

text hdl_lower_concurrent(pool *p, text source, size_t file_number) {
    if (!strstr(source.at, "property")) return source;
    pool *scratch = pool_new(p);
    text lowered = {.pool = p};
    const char *copied = source.at;
    size_t count = 0;
    for (const hdl_token *t = hdl_tokens(scratch, source.at); t->kind; t++) {
        concurrent c;
        if (!read_statement(&c, t)) continue;
        text_bytes(&lowered, copied, (size_t)(start_of(c.first) - copied));
        put_immediate(scratch, &lowered, &c, pool_printf(scratch, PENDING_PREFIX "%zu$%zu", file_number, count++));
        for (copied = start_of(c.first); copied <= c.last->at; copied++)
            if (*copied == '\n') text_char(&lowered, '\n');
        t = c.last;
    }
    text_put(&lowered, copied);
    pool_release(source.at);
    pool_free(scratch);
    return lowered;
}
