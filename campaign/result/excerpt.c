/* Cuts the waveform of a dangerous run down to the cycles and signals that a page can show. */
#include "campaign/result/excerpt.h"

#include <string.h>

#include "netlist/bus.h"

enum { MOST_CYCLES_SHOWN = 40, MOST_WRONG_OUTPUTS = 6, MOST_WRONG_CELLS = 6, MOST_INPUTS = 12, WIDEST_BUS = 32 };

typedef struct {
    pool *pool;
    size_t first, end;
    run_excerpt excerpt;
} cutter;

/* One wave as it is, or several, the least significant first, as a number. */
static const char *words_of(const cutter *c, const wave *bits, size_t count) {
    text out = {.pool = c->pool};
    for (size_t cycle = c->first; cycle < c->end; cycle++) {
        uint32_t value = 0;
        bool glitches = false;
        for (size_t i = 0; i < count; i++) {
            value |= (uint32_t)(bits[i].values[cycle] == LEVEL_1) << i;
            glitches |= bits[i].values[cycle] == LEVEL_GLITCH;
        }
        if (glitches)
            text_put(&out, "x ");
        else
            text_printf(&out, "%x ", value);
    }
    return text_string(&out);
}

static void add_line(cutter *c, const char *name, const wave *bits, size_t count, const wave *reference) {
    vec_push(c->pool, &c->excerpt.lines,
             (excerpt_line){as_utf8(c->pool, pool_printf(c->pool, "%s", name)), words_of(c, bits, count),
                            reference ? words_of(c, reference, 1) : "", count > 1});
}

static bool is_output(const netlist *n, const char *name) {
    for (size_t i = 0; i < n->outputs.count; i++)
        if (strcmp(output_name(n, i), name) == 0) return true;
    return false;
}

static void add_wrong_signals(cutter *c, const netlist *n, const wave *faulty, size_t count, bool outputs,
                              size_t most) {
    for (size_t i = n->inputs.count; i < count && most; i++) {
        const wave *good = &faulty[count + i];
        if (!memcmp(faulty[i].values + c->first, good->values + c->first, c->end - c->first)) continue;
        if (is_output(n, faulty[i].name) != outputs) continue;
        add_line(c, faulty[i].name, &faulty[i], 1, good);
        most--;
    }
}

static void add_inputs(cutter *c, const wave *inputs, size_t count) {
    for (size_t i = 0, lines = 0; i < count && lines < MOST_INPUTS; lines++) {
        const char *name = inputs[i].name;
        int32_t first = -1, index;
        size_t width = 1, length = bus_split(name, strlen(name), &first);
        const char *stem = pool_printf(c->pool, "%.*s", (int)length, name);
        while (first == 0 && width < WIDEST_BUS && i + width < count &&
               bus_has_bit(stem, inputs[i + width].name, &index) && (size_t)index == width)
            width++;
        add_line(c, width > 1 ? pool_printf(c->pool, "%s[%zu:0]", stem, width - 1) : name, &inputs[i], width, NULL);
        i += width;
    }
}

run_excerpt excerpt_make(pool *p, const netlist *hardened, const waveform *w, uint32_t fault_index) {
    size_t first = w->cycles > MOST_CYCLES_SHOWN ? w->cycles - MOST_CYCLES_SHOWN : 0, general = 0;
    cutter c = {p, first, w->cycles, {.fault = fault_index, .first_cycle = (uint32_t)first}};
    const wave *waves = w->waves.at;
    while (general < w->waves.count && strcmp(waves[general].scope, "fault") == 0) general++;
    size_t count = (w->waves.count - general) / 2;
    add_line(&c, "fault acts", &waves[0], 1, NULL);
    add_line(&c, "site", &waves[1], 1, &waves[2]);
    add_wrong_signals(&c, hardened, waves + general, count, false, MOST_WRONG_CELLS);
    add_wrong_signals(&c, hardened, waves + general, count, true, MOST_WRONG_OUTPUTS);
    for (size_t i = 3; i < general; i++) add_line(&c, waves[i].name, &waves[i], 1, NULL);
    add_inputs(&c, waves + general + count, hardened->inputs.count);
    return c.excerpt;
}
