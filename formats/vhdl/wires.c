/* Names the wires of the translation as the source does, and finds the bits of wires that each of GHDL's nets is. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "formats/hdl/facts.h"
#include "formats/vhdl/translator.h"

enum { WORD_BITS = 32, DEEPEST_WIRING = 10000 };

void translator_refuse(const translator *t, const ghdl_gate *gate) {
    fail_at(t->pool, t->here, "GHDL makes a gate '%s' of this, which ftx cannot read", gate->type);
}

bool gate_is(const ghdl_gate *gate, const char *type) { return gate && glob_matches(type, gate->type); }

static uint32_t required(const translator *t, const ghdl_gate *gate, const u32_vec *items, size_t position) {
    if (position >= items->count) translator_refuse(t, gate);
    return items->at[position];
}

uint32_t gate_input(const translator *t, const ghdl_gate *gate, size_t position) {
    return required(t, gate, &gate->inputs, position);
}

uint32_t gate_output(const translator *t, const ghdl_gate *gate, size_t position) {
    return required(t, gate, &gate->outputs, position);
}

const ghdl_gate *net_driver(const translator *t, uint32_t net) {
    return net ? &t->module->gates.at[t->netlist->nets.at[net].gate] : NULL;
}

uint32_t net_width(const translator *t, uint32_t net) { return t->netlist->nets.at[net].width; }

/* Lines of the same place share one line of Verilog. */
__attribute__((format(printf, 4, 0))) static void put_at(translator *t, text *out, place *last, const char *format,
                                                         va_list arguments) {
    if (last->file != t->here.file || last->line != t->here.line)
        text_printf(out, "\n" SOURCE_DIRECTIVE "%zu %s\n", t->here.line, t->here.file);
    *last = t->here;
    char *line;
    if (vasprintf(&line, format, arguments) < 0) fail(t->pool, FTX_NO_MEMORY, "out of memory");
    pool *scratch = pool_new(t->pool);
    pool_defer(scratch, free, line);
    text_printf(out, "%s ", line);
    pool_free(scratch);
}

void put_declaration(translator *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_at(t, &t->head, &t->head_place, format, arguments);
    va_end(arguments);
}

void put_statement(translator *t, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    put_at(t, &t->body, &t->body_place, format, arguments);
    va_end(arguments);
}

/* GHDL has most names in lower case. The first time that the current file has one is usually its declaration. */
static const char *spelt(translator *t, const char *word) {
    const vhdl_design *d = t->design;
    size_t number = 0;
    while (number + 1 < d->sources.count && d->sources.at[number].path != t->here.file) number++;
    const vhdl_token *tokens = d->sources.at[number].tokens;
    uint64_t source = (uint64_t)number << 32;
    if (!(*map_at(&t->spellings, source, 0))++)
        for (uint32_t i = 0; *tokens[i].word; i++)
            map_at(&t->spellings, source | names_find(d->words, tokens[i].word, strlen(tokens[i].word)), i);
    name_id id = names_find(d->words, word, strlen(word));
    const uint32_t *first = id ? map_find(&t->spellings, source | id) : NULL;
    return first ? vhdl_spelling(t->pool, &tokens[*first]) : word;
}

static const char *lower_case(pool *p, const char *word) {
    char *copy = pool_printf(p, "%s", word);
    for (char *c = copy; *word != '\\' && *c; c++) *c = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    return copy;
}

static const declaration *enter_generate(const translator *t, const declaration *loop, size_t turn, text *name) {
    const declaration *body = declaration_turn(t->declared, loop, turn);
    const declaration *index = declaration_of_kind(body, "iterator");
    if (index && index->value)
        text_printf(name, "[%s]", index->value);
    else
        text_printf(name, "[%zu]", turn - 1);
    return body;
}

const char *source_name(translator *t, const char *path, const declaration **found) {
    string_vec steps = strings_split(t->pool, path, ".");
    text name = {.pool = t->pool};
    *found = NULL;
    if (!steps.count || *vec_last(&steps) != '\\') return NULL;
    const declaration *at = t->scope;
    vec_each (step, &steps) {
        if (**step == '\\') {
            text_printf(&name, "%s%s", name.count ? "." : "", spelt(t, *step + 1));
            at = declaration_in(t->declared, at, lower_case(t->pool, *step + 1));
        } else if (name.count && (!at || strcmp(at->kind, "for_generate") == 0)) {
            at = enter_generate(t, at, strtoul(*step + 1, NULL, 10), &name);
        }
    }
    *found = at;
    return name.at;
}

const char *new_identifier(translator *t, const char *name) {
    text plain = {.pool = t->pool};
    for (const char *c = name; *c; c++)
        if (*c != '\\') text_char(&plain, (char)(*c <= ' ' || strchr("\"`/", *c) ? '_' : *c));
    size_t length = plain.count;
    for (unsigned number = 2; !plain.count || names_find(t->taken, plain.at, plain.count); number++) {
        plain.count = length;
        text_printf(&plain, "#%u", number);
    }
    names_add(t->taken, plain.at);
    return pool_printf(t->pool, "\\%s ", plain.at);
}

static void add_wire(translator *t, verilog_wire wire, bit_vec *bits) {
    wire.where = t->here;
    for (uint32_t i = 0; i < wire.range.width; i++) vec_push(t->pool, bits, (wire_bit){(uint32_t)t->wires.count, i});
    vec_push(t->pool, &t->wires, wire);
}

const char *wire_declaration(const translator *t, const verilog_wire *wire) {
    const signal_field *range = &wire->range;
    if (!range->is_vector) return wire->name;
    return pool_printf(t->pool, "%s[%d:%d] %s", range->is_signed ? "signed " : "", range->left, range->right,
                       wire->name);
}

bit_vec hidden_wire(translator *t, const char *keyword, uint32_t width) {
    bit_vec bits = {0};
    if (!width) return bits;
    add_wire(t,
             (verilog_wire){.name = pool_printf(t->pool, UNNAMED_GATE_PREFIX "_%zu", t->wires.count),
                            .range = {.width = width, .left = (int32_t)width - 1, .is_vector = width > 1}},
             &bits);
    put_declaration(t, "%s %s;", keyword, wire_declaration(t, &vec_last(&t->wires)));
    return bits;
}

bit_vec named_wires(translator *t, const char *name, signal_fields fields) {
    bit_vec bits = {0};
    vec_each (field, &fields) {
        text full = {.pool = t->pool};
        text_put(&full, name);
        for (const char *at = field->suffix; *at;) {
            size_t length = strcspn(at + 1, ".[");
            const char *step = pool_printf(t->pool, "%.*s", (int)length, at + 1);
            text_printf(&full, "%c%s", *at, *at == '.' ? spelt(t, step) : step);
            at += 1 + length;
        }
        add_wire(t, (verilog_wire){.name = new_identifier(t, full.at), .range = *field, .is_named = true}, &bits);
    }
    return bits;
}

static wire_bit constant_bit(const translator *t, const ghdl_gate *gate, uint32_t position) {
    bool has_unknowns = gate_is(gate, "$const_UL32") || gate_is(gate, "$const_log");
    bool is_wide = gate_is(gate, "$const_bit") || gate_is(gate, "$const_log");
    if (gate_is(gate, "$const_X") || gate_is(gate, "$const_Z")) return (wire_bit){0, gate_is(gate, "*X") ? 'x' : 'z'};
    if (gate_is(gate, "$const_SB32") && position >= WORD_BITS) position = WORD_BITS - 1;
    if (!is_wide && position >= WORD_BITS) return (wire_bit){0, '0'};
    size_t word = (size_t)(position / WORD_BITS) * (has_unknowns ? 2 : 1);
    uint32_t value = required(t, gate, &gate->parameters, word) >> position % WORD_BITS & 1;
    if (has_unknowns) value += 2 * (required(t, gate, &gate->parameters, word + 1) >> position % WORD_BITS & 1);
    return (wire_bit){0, (uint32_t) "01zx"[value]};
}

/* One that has a name is a wire of its own. */
static bool is_plain_connection(const ghdl_gate *gate) {
    static const char *const types[] = {"$signal", "$isignal", "$output", "$ioutput", "$port", "$nop", "$enable", NULL};
    return is_exactly_one_of(gate->type, types);
}

bool gate_is_wiring(const ghdl_gate *gate) {
    static const char *const types[] = {"$extract", "$utrunc", "$strunc", "$uextend", "$sextend", NULL};
    return is_exactly_one_of(gate->type, types) || gate_is(gate, "$const_*") || gate_is(gate, "$concat?") ||
           is_plain_connection(gate);
}

static bit_vec bits_within(translator *t, uint32_t net, size_t depth);

static bit_vec wiring_bits(translator *t, const ghdl_gate *gate, uint32_t width, size_t depth) {
    bit_vec bits = {0};
    if (gate_is(gate, "$const_*")) {
        for (uint32_t i = 0; i < width; i++) vec_push(t->pool, &bits, constant_bit(t, gate, i));
    } else if (gate_is(gate, "$concat?")) {
        for (size_t i = gate->inputs.count; i--;) {
            bit_vec part = bits_within(t, gate->inputs.at[i], depth);
            vec_each (bit, &part) vec_push(t->pool, &bits, *bit);
        }
    } else {
        bit_vec whole = bits_within(t, gate_input(t, gate, gate->inputs.count == 2 && !*gate->inputs.at), depth);
        size_t offset = gate_is(gate, "$extract") ? required(t, gate, &gate->parameters, 0) : 0;
        if (offset + width <= whole.count) return bits_slice(whole, offset, width);
        wire_bit filling = gate_is(gate, "$sextend") && whole.count
                               ? vec_last(&whole)
                               : (wire_bit){0, gate_is(gate, "$?extend") ? '0' : 'x'};
        for (size_t i = offset; i < offset + width; i++)
            vec_push(t->pool, &bits, i < whole.count ? whole.at[i] : filling);
    }
    if (bits.count != width) translator_refuse(t, gate);
    return bits;
}

static bit_vec bits_within(translator *t, uint32_t net, size_t depth) {
    uint32_t width = net_width(t, net);
    if (t->nets[net].count || !width) return t->nets[net];
    const ghdl_gate *gate = net_driver(t, net);
    if (depth > DEEPEST_WIRING) fail_at(t->pool, t->here, "a combinational loop: a signal is assigned to itself");
    if (gate_is(gate, "$???edge")) vec_push(t->pool, &t->nets[net], (wire_bit){0, '1'}); /* see strobes.c */
    if (t->nets[net].count) return t->nets[net];
    if (!gate_is_wiring(gate)) translator_refuse(t, gate);
    return t->nets[net] = wiring_bits(t, gate, width, depth + 1);
}

bit_vec net_bits(translator *t, uint32_t net) { return bits_within(t, net, 0); }

bit_vec bits_slice(bit_vec bits, size_t first, size_t count) { return (bit_vec){bits.at + first, count, count}; }

bool bits_are(bit_vec bits, const char *characters) {
    vec_each (bit, &bits)
        if (bit->wire || !strchr(characters, (int)bit->index)) return false;
    return true;
}

bool bit_is(wire_bit a, wire_bit b) { return a.wire == b.wire && a.index == b.index; }

wire_bit bit_joined(const translator *t, wire_bit bit) {
    for (const wire_bit *joined; (joined = t->wires.at[bit.wire].joined) && joined[bit.index].wire;)
        bit = joined[bit.index];
    return bit;
}

static void put_part(text *out, const verilog_wire *wire, uint32_t high, uint32_t low) {
    const signal_field *range = &wire->range;
    int64_t step = range->left < range->right ? -1 : 1;
    text_put(out, wire->name);
    if (high - low + 1 == range->width) return;
    text_printf(out, "[%ld", (long)(range->right + step * high));
    if (high != low) text_printf(out, ":%ld", (long)(range->right + step * low));
    text_char(out, ']');
}

/* Always unsigned. */
const char *bits_expression(const translator *t, bit_vec bits) {
    text out = {.pool = t->pool};
    size_t parts = 0;
    bool is_signed = false;
    for (size_t end = bits.count, first; end; end = first, parts++) {
        wire_bit high = bit_joined(t, bits.at[end - 1]), low = high;
        for (first = end - 1; first; first--) {
            wire_bit next = bit_joined(t, bits.at[first - 1]);
            if (next.wire != low.wire || (low.wire && next.index + 1 != low.index)) break;
            low = next;
        }
        text_put(&out, parts ? ", " : "");
        is_signed |= t->wires.at[high.wire].range.is_signed;
        if (high.wire) put_part(&out, &t->wires.at[high.wire], high.index, low.index);
        if (!high.wire) text_printf(&out, "%zu'b", end - first);
        for (size_t i = end; !high.wire && i-- > first;) text_char(&out, (char)bits.at[i].index);
    }
    return !parts ? "1'b0" : parts == 1 && !is_signed ? out.at : pool_printf(t->pool, "{%s}", out.at);
}

const char *net_expression(translator *t, uint32_t net) { return bits_expression(t, net_bits(t, net)); }
