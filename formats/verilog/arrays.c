/* Writes an array as a Verilog module. Synthesis sees nothing outside it, so whatever decides which RAM cell fits must
 * show inside: the registers of the reads, the ports that share a clock or an address, and the reads that meet no
 * write. */
#include "formats/verilog/arrays.h"

#include <string.h>

#include "base/text.h"
#include "formats/macros/vendors.h"
#include "formats/verilog/identifiers.h"

typedef struct {
    pool *pool;
    const netlist *netlist;
    const array *array;
    scope scope;
    const char *words;
    array_module module;
    text statements;
    string_vec enables; /* the ports of the writes */
} array_writer;

/* What was in the source keeps its name, by which a check matches the cells that start unknown there. */
static const char *source_name(array_writer *w, const char *name) {
    const char *own = identifier_like(&w->scope, name);
    bool may_clash = any_glob_matches("i clock? clock?? read?*_address read?*_data read?*_enable read?*_register "
                                      "write?*_address write?*_data write?*_enable",
                                      own);
    return may_clash ? identifier_like(&w->scope, pool_printf(w->pool, "the_%s", own)) : own;
}

static const char *add_port(array_writer *w, const char *side, size_t number, const char *role, u32_vec nodes) {
    const char *name = pool_printf(w->pool, "%s%zu_%s", side, number, role);
    bool is_output = strcmp(side, "read") == 0 && strcmp(role, "data") == 0;
    vec_push(w->pool, &w->module.ports, (array_module_port){name, nodes, NULL, is_output});
    return name;
}

static const char *clock_port(array_writer *w, const char *clock) {
    size_t count = 0;
    vec_each (own, &w->module.ports) {
        if (own->clock && strcmp(own->clock, clock) == 0) return own->name;
        count += own->clock != NULL;
    }
    vec_push(w->pool, &w->module.ports,
             (array_module_port){.name = pool_printf(w->pool, "clock%zu", count), .clock = clock});
    return vec_last(&w->module.ports).name;
}

static void open_process(array_writer *w, uint16_t domain) {
    const netlist *n = w->netlist;
    clock_domain own =
        domain ? n->domains.at[domain - 1] : (clock_domain){.port = n->clock, .falling = n->falling_edge};
    text_printf(&w->statements, "  always @(%s %s)", own.falling ? "negedge" : "posedge", clock_port(w, own.port));
}

static void put_number(text *out, const bool *bits, size_t width) {
    text_printf(out, "%zu'h", width);
    for (size_t digit = (width + 3) / 4; digit--;) {
        unsigned value = 0;
        for (size_t i = 4 * digit; i < width && i < 4 * digit + 4; i++) value |= (unsigned)bits[i] << i % 4;
        text_char(out, "0123456789abcdef"[value]);
    }
}

static void put_contents(array_writer *w) {
    const array *a = w->array;
    text *out = &w->statements;
    text_printf(out, "  reg [%zu:0] %s [%zu:%zu];\n  integer i;\n  initial begin\n", a->width - 1, w->words, a->low,
                a->low + a->size - 1);
    for (size_t first = 0, end; first < a->size; first = end) {
        const bool *word = a->contents + first * a->width;
        for (end = first + 1; end < a->size && memcmp(word, a->contents + end * a->width, a->width) == 0;) end++;
        if (end - first > 1)
            text_printf(out, "    for (i = %zu; i < %zu; i = i + 1) %s[i] = ", a->low + first, a->low + end, w->words);
        else
            text_printf(out, "    %s[%zu] = ", w->words, a->low + first);
        put_number(out, word, a->width);
        text_put(out, ";\n");
    }
    text_put(out, "  end\n");
}

/* A statement for each run of bits that have one enable. Returns those enables. */
static u32_vec put_lanes(array_writer *w, size_t number, const char *condition, const char *target) {
    const array_write *own = &w->array->writes.at[number];
    size_t width = w->array->width;
    u32_vec lanes = {0};
    for (size_t first = 0, end = 0; first < width; first = end) {
        while (end < width && own->enables.at[end] == own->enables.at[first]) end++;
        if (own->enables.at[first] == CONSTANT_0) continue;
        const char *bits = end - first == width ? "" : pool_printf(w->pool, "[%zu:%zu]", end - 1, first);
        text_printf(&w->statements, "    if (write%zu_enable[%zu]%s) %s%s <= write%zu_data%s;\n", number, lanes.count,
                    condition, target, bits, number, bits);
        vec_push(w->pool, &lanes, own->enables.at[first]);
    }
    return lanes;
}

static void put_write(array_writer *w, size_t number) {
    const array_write *own = &w->array->writes.at[number];
    const char *address = add_port(w, "write", number, "address", own->address);
    add_port(w, "write", number, "data", own->data);
    u32_vec lanes = put_lanes(w, number, "", pool_printf(w->pool, "%s[%s]", w->words, address));
    vec_push(w->pool, &w->enables, add_port(w, "write", number, "enable", lanes));
}

static const char *add_register(array_writer *w, size_t number, size_t width) {
    const array_read *own = &w->array->reads.at[number];
    const char *name = pool_printf(w->pool, "read%zu_register", number);
    text_printf(&w->statements, "  reg [%zu:0] %s", width - 1, name);
    if (own->start) text_put(&w->statements, " = ");
    if (own->start) put_number(&w->statements, own->start, width);
    text_put(&w->statements, ";\n");
    open_process(w, own->domain);
    return name;
}

static const char *with_constants(const array_writer *w, const u32_vec *nodes, const char *held) {
    string_vec bits = {0};
    bool has_constants = false;
    for (size_t i = nodes->count; i--;) {
        bool is_constant = nodes->at[i] <= CONSTANT_1;
        vec_push(w->pool, &bits,
                 is_constant ? pool_printf(w->pool, "1'b%u", nodes->at[i]) : pool_printf(w->pool, "%s[%zu]", held, i));
        has_constants |= is_constant;
    }
    return has_constants ? pool_printf(w->pool, "{%s}", strings_joined(w->pool, bits, ", ", ", ")) : held;
}

static void put_read(array_writer *w, size_t number) {
    const array_read *own = &w->array->reads.at[number];
    text *out = &w->statements;
    bool is_one_port = w->array->writes.count && u32_equal(&own->address, &w->array->writes.at->address);
    const char *address = is_one_port ? "write0_address" : add_port(w, "read", number, "address", own->address);
    if (own->timing == READ_BEHIND_ADDRESS_REGISTER) {
        const char *held = add_register(w, number, own->address.count);
        text_printf(out, " %s <= %s;\n", held, address);
        address = with_constants(w, &own->address, held);
    }
    const char *value = pool_printf(w->pool, "%s[%s]", w->words, address);
    if (own->timing == READ_INTO_REGISTER) {
        const char *held = add_register(w, number, own->data.count);
        if (own->enable != CONSTANT_1) {
            u32_vec enable = {0};
            vec_push(w->pool, &enable, own->enable);
            text_printf(out, " if (%s", add_port(w, "read", number, "enable", enable));
            for (size_t i = 0; own->avoids_writes && i < w->enables.count; i++)
                text_printf(out, " && !(|%s)", w->enables.at[i]);
            text_char(out, ')');
        }
        text_printf(out, " begin\n    %s <= %s;\n", held, value);
        if (own->reads_new)
            put_lanes(w, 0, is_one_port ? "" : pool_printf(w->pool, " && write0_address == %s", address), held);
        text_put(out, "  end\n");
        for (size_t i = 0; own->names && i < own->data.count; i++)
            if (own->names[i]) text_printf(out, "  wire %s = %s[%zu];\n", source_name(w, own->names[i]), held, i);
        value = held;
    }
    text_printf(out, "  assign %s = %s;\n", add_port(w, "read", number, "data", own->data), value);
}

array_module verilog_array_module(pool *p, const netlist *n, const array *a) {
    array_writer w = {p, n, a, scope_new(p, verilog_keywords(p)), .statements.pool = p};
    w.words = source_name(&w, a->name);
    put_contents(&w);
    if (a->writes.count) {
        open_process(&w, a->domain);
        text_put(&w.statements, " begin\n");
        for (size_t i = 0; i < a->writes.count; i++) put_write(&w, i);
        text_put(&w.statements, "  end\n");
    }
    for (size_t i = 0; i < a->reads.count; i++) put_read(&w, i);
    text body = {.pool = p};
    vec_each (own, &w.module.ports) {
        text_printf(&body, "%s\n    %s wire ", own == w.module.ports.at ? "(" : ",",
                    own->is_output ? "output" : "input");
        if (!own->clock) text_printf(&body, "[%zu:0] ", own->nodes.count - 1);
        text_put(&body, own->name);
    }
    text_printf(&body, "\n);\n%sendmodule\n", w.statements.at);
    w.module.body = body.at;
    return w.module;
}
