/* Amends a switch of RTLIL, which is a case statement, an `if`, or the decoder of an array.
 *
 * Where the items of a parallel_case overlap, or none of a full_case matches, a simulator and a synthesis tool each go
 * their own way. There the choice of the item becomes x, which costs a few gates for each item and none for each bit.
 */
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/rtlil.h"

enum { DEEPEST_ADDRESS = 64, WIDEST_BOUND = 32, WIDEST_COUNTED = 62 };

typedef struct {
    size_t line, end;
    VEC(rtlil_signal) patterns; /* none in the default */
} item;

typedef struct {
    rtlil_module *module;
    size_t line;
    rtlil_signal subject;
    VEC(item) items;
    bool has_own_default, assigns_late, changed;
} choice;

static void add_item(choice *c, size_t line, const char *at) {
    rtlil_module *m = c->module;
    item own = {.line = line};
    for (at += strspn(at, " "); *at; at += strspn(at, " ,")) vec_push(m->pool, &own.patterns, rtlil_parse(m, &at));
    if (c->items.count) vec_last(&c->items).end = line;
    if (own.patterns.count)
        vec_push(m->pool, &c->items, own);
    else
        c->has_own_default = rtlil_attribute(m, line, "src") != NULL;
}

static choice parse_choice(rtlil_module *m, size_t line) {
    const char *at = rtlil_after(m->lines.at[line], "switch");
    choice c = {.module = m, .line = line, .subject = rtlil_parse(m, &at)};
    for (size_t depth = 1; depth && ++line < m->lines.count;) {
        const char *own = m->lines.at[line];
        if (depth == 1 && (at = rtlil_after(own, "case"))) add_item(&c, line, at);
        c.assigns_late |= rtlil_after(own, "assign ") && strstr(own, " $0\\");
        depth += rtlil_after(own, "switch ") != NULL;
        depth -= strcmp(own, "end") == 0;
    }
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
        for (size_t i = own->line; !own->patterns.count && i < own->end; i++) m->lines.at[i] = "";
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

static long number_of(const char *value) {
    const char *digits = strchr(value, '\'');
    return digits ? (int32_t)strtoul(digits + 1, NULL, 2) : strtol(value, NULL, 10);
}

static long bound_of(const rtlil_module *m, size_t cell, const char *name) {
    const char *value = rtlil_attribute(m, cell, name);
    return value ? number_of(value) : 0;
}

static const char *compare_with(rtlil_module *m, const char *type, rtlil_signal index, long bound) {
    rtlil_cell cell = {.type = type, .a = index};
    do vec_push(m->pool, &cell.b, bound % 2 ? "1'1" : "1'0");
    while ((bound /= 2));
    return rtlil_add(m, cell).at[0];
}

/* Whether the index that the cell marks is outside its bounds; NULL if it never is, or the decoder's default sees it.
 */
static const char *out_of_bounds(const choice *c, size_t cell, bool is_address) {
    rtlil_module *m = c->module;
    rtlil_signal index = rtlil_pin(m, cell, 'B'), excess = {0};
    bool is_signed = rtlil_is_signed(m, cell, 'B');
    long low = bound_of(m, cell, "ftx_low"), high = bound_of(m, cell, "ftx_high");
    size_t needed = 0, magnitude = index.count - is_signed;
    while (needed < WIDEST_BOUND && high >> needed) needed++;
    if (is_address) needed = c->subject.count;
    for (size_t i = needed < magnitude ? needed : magnitude; i < index.count; i++)
        vec_push(m->pool, &excess, index.at[i]);
    index.count -= excess.count;
    rtlil_begin(m, cell, false);
    const char *outside = excess.count ? rtlil_add(m, (rtlil_cell){.type = "$reduce_or", .a = excess}).at[0] : NULL;
    if (!index.count) vec_push(m->pool, &index, "1'0");
    if (!is_address && low > 0) outside = rtlil_gate(m, "$or", outside, compare_with(m, "$lt", index, low));
    if (!is_address && high < (1L << index.count) - 1)
        outside = rtlil_gate(m, "$or", outside, compare_with(m, "$gt", index, high));
    return outside;
}

typedef struct {
    u32_vec cells;    /* that mark its indices */
    bool is_computed; /* of several indices */
    bool is_far;      /* one of them is a constant out of bounds */
} address;

static bool is_far(rtlil_signal s) {
    for (size_t i = 0; i < s.count && i < WIDEST_BOUND; i++)
        if (rtlil_constant(s.at[i]) == '1' && 2L << i > FAR_INDEX) return rtlil_is_constant(s);
    return false;
}

static void find_indices(const rtlil_module *m, rtlil_signal s, size_t depth, address *found) {
    found->is_far |= is_far(s);
    if (!s.count || depth > DEEPEST_ADDRESS) return;
    size_t line = rtlil_driver(m, s.at[0]);
    const char *own = m->lines.at[line], *at = rtlil_after(own, "connect ");
    if (!line) return;
    if (at) {
        rtlil_parse(m, &at);
        find_indices(m, rtlil_parse(m, &at), depth + 1, found);
    } else if (rtlil_attribute(m, line, "ftx_low")) {
        vec_push(m->pool, &found->cells, (uint32_t)line);
    } else if (rtlil_after(own, "cell $pos ")) {
        find_indices(m, rtlil_pin(m, line, 'A'), depth + 1, found);
    } else if (rtlil_after(own, "cell $add ") || rtlil_after(own, "cell $sub ") || rtlil_after(own, "cell $mul ")) {
        found->is_computed = true;
        find_indices(m, rtlil_pin(m, line, 'A'), depth + 1, found);
        find_indices(m, rtlil_pin(m, line, 'B'), depth + 1, found);
    }
}

/* The standard computes an index at its own width, but Yosys and some simulators keep what it carries out of that. */
static void examine_width(const choice *c, size_t cell) {
    static const char *const carrying[] = {"cell $add ", "cell $sub ", "cell $mul ", "cell $shl ", "cell $neg "};
    rtlil_module *m = c->module;
    rtlil_signal index = rtlil_pin(m, cell, 'B');
    bool is_narrow = index.count && index.count < WIDEST_BOUND && bound_of(m, cell, "ftx_high") >> index.count;
    for (size_t i = 0; is_narrow && i < COUNT_OF(carrying); i++)
        if (rtlil_after(m->lines.at[rtlil_driver(m, index.at[0])], carrying[i]))
            rtlil_doubt(m, cell, "an index that is too narrow for its array wraps round");
}

/* Yosys gives an array words from 0 up, whatever its lower bound. */
static void drop_words_below(choice *c, long low) {
    for (size_t i = 0; i < c->items.count && (long)i < low; i++) c->items.at[i].patterns.count = 0;
    c->changed |= low > 0;
}

/* An index that is out of bounds selects the default, which reads x and writes nothing. */
static void guard_decoder(choice *c) {
    rtlil_module *m = c->module;
    address found = {0};
    find_indices(m, c->subject, 0, &found);
    if (!found.cells.count && m->facts->marks_arrays && !rtlil_is_constant(c->subject))
        rtlil_doubt(m, c->line, pool_printf(m->pool, "an array's index in '%s' stays within its bounds", m->title));
    const char *outside = found.is_far ? "1'1" : NULL;
    vec_each (cell, &found.cells) {
        if (bound_of(m, *cell, "ftx_low") < 0)
            fail_at(m->pool, NOWHERE, "an array of '%s' has a negative bound, which Yosys misreads; number it from 0",
                    m->title);
        examine_width(c, *cell);
        if (!found.is_computed) drop_words_below(c, bound_of(m, *cell, "ftx_low"));
        const char *own = out_of_bounds(c, *cell, !found.is_computed);
        if (own) outside = rtlil_gate(m, "$or", outside, own);
    }
    if (!outside) return;
    vec_push(m->pool, &c->subject, outside);
    vec_each (own, &c->items)
        vec_each (pattern, &own->patterns) vec_push(m->pool, pattern, "1'0");
    c->changed = true;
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
    return value && (*value == '"' || number_of(value));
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

void rtlil_amend_switch(rtlil_module *m, size_t line) {
    choice c = parse_choice(m, line);
    drop_unmatchable(&c);
    if (m->has_arrays && rtlil_is_generated(m, line)) guard_decoder(&c);
    examine_pragmas(&c);
    if (c.changed) write_choice(&c);
}
