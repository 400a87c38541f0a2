/* Reads the signals off a failing run, and draws them as a VCD with exact times. */
#include "timed/timeline.h"

#include <inttypes.h>

#include "formats/vectors/vcd_write.h"
#include "timed/model/moves.h"

timeline timeline_of(pool *p, const timed_design *d, const timed_model *m, const timed_run *run) {
    timeline t = {.loop = run->loop, .period = rational_whole(0), .delays_vary = run->delays_vary};
    const timed_stepper *stepper = timed_stepper_new(p, m);
    vec_each (signal, &d->signals)
        if (signal_varies(signal) && !signal->is_alias) vec_push(p, &t.signals, signal);
    vec_each (step, &run->steps) {
        int64_t *values = NEW_ARRAY(p, int64_t, t.signals.count + 1);
        bool *known = NEW_ARRAY(p, bool, t.signals.count + 1),
             valued = timed_evaluate(stepper, d->valued, step->values);
        for (size_t i = 0; i < t.signals.count; i++) {
            const design_signal *s = t.signals.at[i];
            known[i] = s->kind == SIGNAL_LATCH || (valued && !timed_evaluate(stepper, s->unset, step->values));
            values[i] = timed_evaluate(stepper, s->kind == SIGNAL_LATCH ? s->entered : s->value, step->values);
        }
        vec_push(p, &t.steps, (timeline_step){step->time, values, known, step->notes});
    }
    if (run->steps.at && t.loop)
        t.period = rational_subtract(p, vec_last(&run->steps).time, run->steps.at[t.loop - 1].time);
    return t;
}

bool timeline_ends_with(pool *p, const timed_model *m, const timed_run *run, timed_expr condition) {
    return condition && timed_evaluate(timed_stepper_new(p, m), condition, vec_last(&run->steps).values);
}

bool timeline_changes(const timeline *t, size_t step, size_t signal) {
    const timeline_step *now = &t->steps.at[step];
    return now->known[signal] && (!step || !now[-1].known[signal] || now[-1].values[signal] != now->values[signal]);
}

static uint32_t drawn_width(const design_signal *s) {
    uint32_t width = 1;
    while (s->value_names.count > (size_t)1 << width) width++;
    return s->value_names.count ? width : s->type.width;
}

/* A unit of time is 1 ns if the times are then whole in ns, ps or fs. Returns the ticks to a unit. */
static int64_t put_timescale(text *out, const timeline *t) {
    static const char *const scales[] = {"1ns", "100ps", "10ps", "1ps", "100fs", "10fs", "1fs"};
    int64_t needed = 1, ticks = 1;
    vec_each (step, &t->steps) needed = rational_common_denominator(out->pool, needed, step->time);
    size_t scale = 0;
    for (; scale < COUNT_OF(scales) && ticks % needed; scale++) ticks *= 10;
    if (scale == COUNT_OF(scales)) scale = 0, ticks = needed;
    text_printf(out, "$comment ticks to a unit of the model's time: %" PRId64 " $end\n$timescale %s $end\n", ticks,
                scales[scale]);
    return ticks;
}

static void declare(text *out, size_t code, uint32_t width, const char *name) {
    text_printf(out, "$var wire %u ", width);
    vcd_put_code(out, code);
    text_char(out, ' ');
    vcd_put_name(out, name);
    text_put(out, " $end\n");
}

static void put_value(text *out, size_t code, uint32_t width, int64_t value, bool known) {
    if (width > 1) text_char(out, 'b');
    for (uint32_t bit = width; bit--;) text_char(out, "01x"[known ? (uint64_t)value >> bit & 1 : 2]);
    if (width > 1) text_char(out, ' ');
    vcd_put_code(out, code);
    text_char(out, '\n');
}

static void put_legend(text *out, const design_signal *s) {
    text_put(out, "$comment ");
    vcd_put_name(out, s->name);
    for (size_t value = 0; value < s->value_names.count; value++) {
        text_char(out, ' ');
        vcd_put_name(out, pool_printf(out->pool, "%zu=%s", value, s->value_names.at[value]));
    }
    text_put(out, " $end\n");
}

text timeline_vcd(pool *p, const timeline *t) {
    text out = {.pool = p};
    size_t count = t->signals.count;
    text_put(&out, "$version ftx " FTX_VERSION " $end\n");
    int64_t ticks = put_timescale(&out, t), now = -1;
    vec_each (s, &t->signals)
        if ((*s)->value_names.count) put_legend(&out, *s);
    text_put(&out, "$scope module model $end\n");
    for (size_t i = 0; i < count; i++) declare(&out, i, drawn_width(t->signals.at[i]), t->signals.at[i]->name);
    text_put(&out, "$upscope $end\n$scope module ftx $end\n");
    declare(&out, count, INTEGER_WIDTH, "step");
    declare(&out, count + 1, 1, "loop");
    text_put(&out, "$upscope $end\n$enddefinitions $end\n");
    for (size_t n = 0; n < t->steps.count; n++) {
        const timeline_step *step = &t->steps.at[n];
        int64_t time = rational_multiply(p, step->time, rational_whole(ticks)).numerator;
        if (time > now) text_printf(&out, "#%" PRId64 "\n", now = time);
        for (size_t i = 0; i < count; i++)
            if (!n || timeline_changes(t, n, i))
                put_value(&out, i, drawn_width(t->signals.at[i]), step->values[i], step->known[i]);
        put_value(&out, count, INTEGER_WIDTH, (int64_t)n, true);
        if (!n || n == t->loop) put_value(&out, count + 1, 1, n > 0, true);
    }
    text_printf(&out, "#%" PRId64 "\n", now + ticks);
    return out;
}
