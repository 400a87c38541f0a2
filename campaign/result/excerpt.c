/* Cuts the waveform of a dangerous run down to the cycles and signals that a page can show. */
#include "campaign/result/excerpt.h"

#include <string.h>

#include "netlist/bus.h"

enum { MOST_CYCLES_SHOWN = 40, MOST_WRONG_OUTPUTS = 6, MOST_WRONG_CELLS = 6, MOST_INPUTS = 12, WIDEST_BUS = 32 };
enum { WAVE_ACTIVE, WAVE_SITE, WAVE_SITE_FAULT_FREE, WAVE_LOSS };

typedef struct {
    pool *pool;
    const netlist *hardened;
    const wave *faulty, *fault_free;
    size_t signals; /* of each of these */
    run_excerpt excerpt;
} cutter;

/* `end` if there is none. */
static uint32_t first_difference(const wave *a, const wave *b, uint32_t from, uint32_t end) {
    while (from < end && a->values[from] == b->values[from]) from++;
    return from;
}

static void find_strike(run_events *e, const waveform *w) {
    const wave *waves = w->waves.at;
    e->end = (uint32_t)w->cycles - 1;
    while (e->start < e->loss && waves[WAVE_ACTIVE].values[e->start] != LEVEL_1) e->start++;
    e->effect = first_difference(&waves[WAVE_SITE], &waves[WAVE_SITE_FAULT_FREE], e->start, e->loss + 1);
    if (e->effect > e->loss) e->effect = e->start;
}

/* Those nearest to an event. */
static u32_vec choose_cycles(pool *p, const run_events *e) {
    const uint32_t marks[] = {e->start, e->effect, e->loss, e->end};
    uint32_t *distance = NEW_ARRAY(p, uint32_t, e->end + 1);
    u32_vec cycles = {0};
    for (uint32_t cycle = 0; cycle <= e->end; cycle++) {
        distance[cycle] = UINT32_MAX;
        for (size_t i = 0; i < COUNT_OF(marks); i++) {
            uint32_t away = cycle < marks[i] ? marks[i] - cycle : cycle - marks[i];
            if (away < distance[cycle]) distance[cycle] = away;
        }
        vec_push(p, &cycles, cycle);
    }
    u32_sort_by(&cycles, distance);
    if (cycles.count > MOST_CYCLES_SHOWN) cycles.count = MOST_CYCLES_SHOWN;
    u32_sort(cycles.at, cycles.count);
    pool_release(distance);
    return cycles;
}

/* One wave as it is, or several, the least significant first, as a number. */
static const char *words_of(const cutter *c, const wave *bits, size_t count) {
    text out = {.pool = c->pool};
    vec_each (cycle, &c->excerpt.cycles) {
        uint32_t value = 0;
        bool glitches = false;
        for (size_t i = 0; i < count; i++) {
            value |= (uint32_t)(bits[i].values[*cycle] == LEVEL_1) << i;
            glitches |= bits[i].values[*cycle] == LEVEL_GLITCH;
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

/* The cells that go wrong first, or the outputs that are wrong at the loss. */
static void add_wrong_signals(cutter *c, bool outputs, size_t most) {
    const run_events *e = &c->excerpt.events;
    pool *scratch = pool_new(c->pool);
    name_table *ports = names_new(scratch);
    for (size_t i = 0; i < c->hardened->outputs.count; i++) names_add(ports, output_name(c->hardened, i));
    uint32_t *since = NEW_ARRAY(scratch, uint32_t, c->signals);
    u32_vec wrong = {0};
    for (uint32_t i = (uint32_t)c->hardened->inputs.count; i < c->signals; i++) {
        const char *name = c->faulty[i].name;
        if ((names_find(ports, name, strlen(name)) != NO_NAME) != outputs) continue;
        since[i] = first_difference(&c->faulty[i], &c->fault_free[i], outputs ? e->loss : 0, e->end + 1);
        if (since[i] <= e->end) vec_push(scratch, &wrong, i);
    }
    u32_sort_by(&wrong, since);
    for (size_t i = 0; i < wrong.count && i < most; i++)
        add_line(c, c->faulty[wrong.at[i]].name, &c->faulty[wrong.at[i]], 1, &c->fault_free[wrong.at[i]]);
    pool_free(scratch);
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

run_excerpt excerpt_make(pool *p, const netlist *hardened, const waveform *w, run_events events) {
    const wave *waves = w->waves.at;
    size_t general = 0;
    while (general < w->waves.count && strcmp(waves[general].scope, "fault") == 0) general++;
    size_t signals = (w->waves.count - general) / 2;
    find_strike(&events, w);
    cutter c = {p,
                hardened,
                waves + general,
                waves + general + signals,
                signals,
                .excerpt = {.cycles = choose_cycles(p, &events), .events = events}};
    add_line(&c, "fault acts", &waves[WAVE_ACTIVE], 1, NULL);
    add_line(&c, "site", &waves[WAVE_SITE], 1, &waves[WAVE_SITE_FAULT_FREE]);
    add_wrong_signals(&c, false, MOST_WRONG_CELLS);
    add_wrong_signals(&c, true, MOST_WRONG_OUTPUTS);
    for (size_t i = WAVE_LOSS; i < general; i++) add_line(&c, waves[i].name, &waves[i], 1, NULL);
    add_inputs(&c, c.fault_free, hardened->inputs.count);
    return c.excerpt;
}
