/* Amends a switch of RTLIL, which is a case statement, an `if`, or the decoder of an array.
 *
 * Where the items of a parallel_case overlap, or none of a full_case matches, a simulator and a synthesis tool each go
 * their own way. There the choice of the item becomes x, which costs a few gates for each item and none for each bit.
 */
#include <string.h>

#include "formats/hdl/choice.h"

enum { WIDEST_COUNTED = 62 };

static size_t with_attributes(const rtlil_module *m, size_t line) {
    while (rtlil_after(m->lines.at[line - 1], "attribute ")) line--;
    return line;
}

static void end_item(choice *c, size_t line) {
    if (c->items.count && !vec_last(&c->items).end) vec_last(&c->items).end = with_attributes(c->module, line);
}

static void add_item(choice *c, size_t line, const char *at) {
    rtlil_module *m = c->module;
    item own = {.line = line};
    for (at += strspn(at, " "); *at; at += strspn(at, " ,")) vec_push(m->pool, &own.patterns, rtlil_parse(m, &at));
    end_item(c, line);
    if (own.patterns.count)
        vec_push(m->pool, &c->items, own);
    else
        c->has_own_default = m->facts->slang_top || rtlil_attribute(m, line, "src");
}

static choice parse_choice(rtlil_module *m, size_t line) {
    const char *at = rtlil_after(m->lines.at[line], "switch");
    choice c = {.module = m, .line = line, .subject = rtlil_parse(m, &at), .assigns_late = m->facts->slang_top != NULL};
    for (size_t depth = 1; depth && ++line < m->lines.count;) {
        const char *own = m->lines.at[line];
        if (depth == 1 && (at = rtlil_after(own, "case"))) add_item(&c, line, at);
        c.assigns_late |= rtlil_after(own, "assign ") && strstr(own, " $0\\");
        depth += rtlil_after(own, "switch ") != NULL;
        depth -= strcmp(own, "end") == 0;
    }
    end_item(&c, line);
    return c;
}

static void write_choice(const choice *c) {
    rtlil_module *m = c->module;
    m->lines.at[c->line] = pool_printf(m->pool, "switch %s", rtlil_print(m, c->subject));
    vec_each (own, &c->items) {
        text line = {.pool = m->pool};
        vec_each (pattern, &own->patterns)
            text_printf(&line, "%s %s", line.count ? " ," : "case", rtlil_print(m, *pattern));
        m->lines.at[own->line] = text_string(&line);
        for (size_t i = with_attributes(m, own->line); !own->patterns.count && i < own->end; i++) m->lines.at[i] = "";
    }
}

/* An x or a z in an item matches no 0 or 1, but Yosys takes it for a wildcard when it looks for dead items. */
static void drop_unmatchable(choice *c) {
    if (rtlil_is_constant(c->subject) && (rtlil_has(c->subject, 'x') || rtlil_has(c->subject, 'z'))) return;
    vec_each (own, &c->items) {
        size_t kept = 0;
        vec_each (pattern, &own->patterns)
            if (!rtlil_has(*pattern, 'x') && !rtlil_has(*pattern, 'z')) own->patterns.at[kept++] = *pattern;
        c->changed |= kept < own->patterns.count;
        own->patterns.count = kept;
    }
}

static bool are_disjoint(rtlil_signal a, rtlil_signal b) {
    for (size_t i = 0; i < a.count && i < b.count; i++) {
        char x = rtlil_constant(a.at[i]), y = rtlil_constant(b.at[i]);
        if (x && y && x != y && x != '-' && y != '-') return true;
    }
    return false;
}

static bool meets_earlier(const choice *c, const item *own, const rtlil_signal *pattern, bool within_item) {
    for (const item *other = c->items.at; other < own + within_item; other++)
        vec_each (rival, &other->patterns)
            if ((other != own || rival < pattern) && !are_disjoint(*rival, *pattern)) return true;
    return false;
}

static bool may_overlap(const choice *c, bool within_item) {
    vec_each (own, &c->items)
        vec_each (pattern, &own->patterns)
            if (meets_earlier(c, own, pattern, within_item)) return true;
    return false;
}

static bool has_constant_patterns(const choice *c) {
    vec_each (own, &c->items)
        vec_each (pattern, &own->patterns)
            if (!rtlil_is_constant(*pattern)) return false;
    return true;
}

static bool is_plainly_full(const choice *c) {
    if (c->subject.count > WIDEST_COUNTED || !has_constant_patterns(c) || may_overlap(c, true)) return false;
    uint64_t values = 0;
    vec_each (own, &c->items)
        vec_each (pattern, &own->patterns) {
            uint64_t matched = 1;
            vec_each (bit, pattern) matched <<= rtlil_constant(*bit) == '-';
            values += matched;
        }
    return values == (uint64_t)1 << c->subject.count;
}

static const char *matches(const choice *c, const item *own) {
    rtlil_module *m = c->module;
    const char *any = NULL;
    vec_each (pattern, &own->patterns) {
        rtlil_cell equal = {.type = "$eq"};
        for (size_t i = 0; i < pattern->count && i < c->subject.count; i++) {
            if (rtlil_constant(pattern->at[i]) == '-') continue;
            vec_push(m->pool, &equal.a, c->subject.at[i]);
            vec_push(m->pool, &equal.b, pattern->at[i]);
        }
        bool is_flag = equal.a.count == 1 && rtlil_constant(equal.a.at[0]) == '1';
        any = rtlil_gate(m, "$or", any, !equal.a.count ? "1'1" : is_flag ? equal.b.at[0] : rtlil_add(m, equal).at[0]);
    }
    return any ? any : "1'0";
}

/* Whether two of the bits hold; *any is whether one does. */
static const char *several_of(rtlil_module *m, rtlil_signal bits, const char **any) {
    const char *several = NULL;
    *any = NULL;
    vec_each (bit, &bits) {
        if (*any) several = rtlil_gate(m, "$or", several, rtlil_gate(m, "$and", *any, *bit));
        *any = rtlil_gate(m, "$or", *any, *bit);
    }
    return several ? several : "1'0";
}

static void blur_wires(rtlil_module *m, rtlil_signal *s, const char *when) {
    vec_each (bit, s)
        if (!rtlil_constant(*bit)) *bit = rtlil_blur(m, *bit, when, NULL);
}

rtlil_signal rtlil_blur_selects(rtlil_module *m, rtlil_signal selects) {
    const char *any, *several = several_of(m, selects, &any);
    vec_each (bit, &selects) *bit = rtlil_blur(m, *bit, rtlil_gate(m, "$and", several, *bit), NULL);
    return selects;
}

static void blur_choice(choice *c, bool overlaps, bool misses) {
    rtlil_module *m = c->module;
    rtlil_begin(m, c->line, true);
    rtlil_signal matched = {0};
    vec_each (own, &c->items) vec_push(m->pool, &matched, matches(c, own));
    const char *any, *several = several_of(m, matched, &any), *none = misses ? rtlil_gate(m, "$not", any, NULL) : NULL;
    for (size_t i = 0; i < c->items.count; i++)
        vec_each (pattern, &c->items.at[i].patterns) {
            if (rtlil_is_constant(*pattern)) continue;
            blur_wires(m, pattern,
                       overlaps ? rtlil_gate(m, "$or", none, rtlil_gate(m, "$and", several, matched.at[i])) : none);
        }
    blur_wires(m, &c->subject, overlaps ? rtlil_gate(m, "$or", none, several) : none);
    c->changed = true;
}

static bool has_flag(const choice *c, const char *name) {
    const char *value = rtlil_attribute(c->module, c->line, name);
    const char *digits = value ? strchr(value, '\'') : NULL;
    return value && strpbrk(digits ? digits : value, "123456789\"");
}

/* Yosys itself makes x of what a full_case assigns with `=`. A constant item cannot be made to fail, so overlapping
 * ones keep their order. */
static void examine_pragmas(choice *c) {
    if (!c->items.count) return;
    bool overlaps = has_flag(c, "parallel_case") && may_overlap(c, false);
    bool misses = has_flag(c, "full_case") && !c->has_own_default && c->assigns_late && !is_plainly_full(c);
    if (overlaps || misses) blur_choice(c, overlaps, misses);
    if (!overlaps || !has_constant_patterns(c)) return;
    for (size_t line = c->line; rtlil_after(c->module->lines.at[--line], "attribute ");)
        if (rtlil_after(c->module->lines.at[line], "attribute \\parallel_case ")) c->module->lines.at[line] = "";
}

/* Buffers give the switch a subject of its own, so that merging its comparisons joins it to no other. One of a single
 * bit stays as it is, since Yosys must find asynchronous resets among those. */
static void isolate_decoder(choice *c) {
    rtlil_module *m = c->module;
    size_t wires = 0;
    vec_each (bit, &c->subject) wires += !rtlil_constant(*bit);
    if (wires < 2) return;
    vec_each (bit, &c->subject)
        if (!rtlil_constant(*bit)) *bit = rtlil_hide(m, *bit);
    m->lines.at[c->line] =
        pool_printf(m->pool, "attribute \\" DECODER_ATTRIBUTE " 1\nswitch %s", rtlil_print(m, c->subject));
}

void rtlil_amend_switch(rtlil_module *m, size_t line) {
    choice c = parse_choice(m, line);
    drop_unmatchable(&c);
    if (m->has_arrays && rtlil_is_generated(m, line, c.items.count ? c.items.at->line : 0)) choice_guard_decoder(&c);
    examine_pragmas(&c);
    if (c.changed) write_choice(&c);
    isolate_decoder(&c);
}
