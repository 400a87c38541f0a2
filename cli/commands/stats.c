#include "cli/circuit_result.h"
#include "transforms/cost.h"
#include "transforms/transforms.h"

static const option own_options[] = {
    {"--compare", NULL, "show what the circuit costs under each scheme", false},
    {"--mapped", NULL, "add iCE40 LUT and flip-flop counts, from Yosys", false},
    {0},
};

typedef struct {
    const char *key, *heading;
} column;

static const column facts[] = {{"inputs", "inputs"}, {"outputs", "outputs"},          {"cells", "cells"},
                               {"gates", "gates"},   {"basic_gates", "NOT, AND, OR"}, {"sites", "fault sites"},
                               {"depth", "depth"},   {"luts", "iCE40 LUTs"},          {"flip_flops", "iCE40 FFs"}};
static const column comparison[] = {{"inputs", "inputs"},  {"outputs", "outputs"}, {"gates", "gates"},
                                    {"cells", "cells"},    {"depth", "depth"},     {"luts", "LUTs"},
                                    {"flip_flops", "FFs"}, {"latency", "latency"}};

static json_t *measure(pool *p, const arguments *args, const netlist *source, scheme s) {
    const netlist *n = s ? harden_netlist(p, source, s) : source;
    bool is_mapped = args_has(args, "--mapped");
    if (is_mapped) report_progress(p, "mapping %s", s ? schemes[s].name : "the source");
    mapped_cost mapped = is_mapped ? cost_on_ice40(p, n, s != SCHEME_NONE) : (mapped_cost){0};
    json_t *row = json_cost(p, n);
    if (is_mapped)
        json_object_update_new(
            row, json_pack("{sI sI}", "luts", (json_int_t)mapped.luts, "flip_flops", (json_int_t)mapped.flip_flops));
    if (args_has(args, "--compare"))
        json_object_update_new(row, json_pack("{ss si si sf}", "scheme", schemes[s].name, "latency", schemes[s].latency,
                                              "period", schemes[s].period, "throughput", 1.0 / schemes[s].period));
    return row;
}

static void describe(text *out, const netlist *n, const json_t *row) {
    text_printf(out, "%-14s", "circuit");
    text_printable(out, n->name);
    if (n->clock) text_printf(out, "\n%-14s", "clock");
    if (n->clock) text_printable(out, n->clock);
    text_char(out, '\n');
    for (const column *c = facts; c < facts + COUNT_OF(facts); c++) {
        const json_t *value = json_object_get(row, c->key);
        if (value) text_printf(out, "%-14s%lld\n", c->heading, json_integer_value(value));
    }
}

static void compare(text *out, const json_t *rows) {
    text_put(out, "scheme");
    for (const column *c = comparison; c < comparison + COUNT_OF(comparison); c++)
        if (json_object_get(json_array_get(rows, 0), c->key)) text_printf(out, " %8s", c->heading);
    text_put(out, "  throughput\n");
    for (scheme s = SCHEME_NONE; s < SCHEME_COUNT; s++) {
        text_printf(out, "%-6s", s ? schemes[s].name : "source");
        for (const column *c = comparison; c < comparison + COUNT_OF(comparison); c++) {
            const json_t *value = json_object_get(json_array_get(rows, s), c->key);
            if (value) text_printf(out, " %8lld", json_integer_value(value));
        }
        text_printf(out, schemes[s].period > 1 ? "         1/%u\n" : "           %u\n", schemes[s].period);
    }
}

static int run(pool *p, const arguments *args) {
    const netlist *n = args_after_reset(args, args_read_circuit(args, args->operands.at[0]), false);
    bool compares = args_has(args, "--compare");
    json_t *rows = json_owned(p, json_array());
    for (scheme s = SCHEME_NONE; s < (compares ? SCHEME_COUNT : SCHEME_NONE + 1); s++)
        json_array_append_new(rows, measure(p, args, n, s));
    if (args_has(args, "--json")) {
        json_t *result = compares ? json_pack("{so sO}", "name", json_text(n->name), "schemes", rows)
                                  : json_incref(json_array_get(rows, 0));
        json_object_set_new(result, "assumptions", json_texts(n->assumptions));
        print_json(p, result);
        return EXIT_YES;
    }
    text out = {.pool = p};
    if (compares)
        compare(&out, rows);
    else
        describe(&out, n, json_array_get(rows, 0));
    print_text(&out);
    return EXIT_YES;
}

const command command_stats = {
    .name = "stats",
    .operands = "IN",
    .summary = "count a circuit's gates, cells and depth, or compare the schemes' costs",
    .details = "A table or a wide gate counts as one gate. Depth is the most gates on a path between ports and cells.\n"
               "Latency is the clock cycles from an input's first cycle to its result's last; throughput is source\n"
               "cycles for each clock cycle.\n\n"
               "example:\n  ftx stats --compare --mapped spi.v\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {own_options, input_options, limit_options},
    .run = run,
};
