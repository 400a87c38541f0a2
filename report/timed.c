/* The report of `ftx timed`: each property with its verdict, its tightest bounds and its failing run. */
#include "report/timed.h"

enum { MOST_STEPS_SHOWN = 60, MOST_CHANGES_SHOWN = 16 };

const char *const timed_engine_names[TIMED_LINEAR + 1] = {"auto", "zones", "refine", "linear"};
static const char *const verdicts[] = {
    [EXIT_YES] = "holds", [EXIT_NO] = "fails", [EXIT_BAD_INPUT] = "vacuous", [EXIT_UNDECIDED] = "undecided"};
static const int worst_first[] = {EXIT_NO, EXIT_BAD_INPUT, EXIT_UNDECIDED, EXIT_YES};
static const char trusted[] = "the compilation of the model and its properties to timed automata";

static int status_of(const timed_finding *f) {
    return f->vacuous                  ? EXIT_BAD_INPUT
           : f->verdict == TIMED_HOLDS ? EXIT_YES
           : f->verdict == TIMED_FAILS ? EXIT_NO
                                       : EXIT_UNDECIDED;
}

/* What changes in the step, and its notes. */
static const char *step_text(pool *p, const timeline *t, size_t n) {
    const timeline_step *step = &t->steps.at[n];
    string_vec changes = {0};
    for (size_t i = 0; i < t->signals.count; i++)
        if (timeline_changes(t, n, i))
            vec_push(p, &changes,
                     pool_printf(p, "%s=%s", t->signals.at[i]->name,
                                 signal_value_text(p, t->signals.at[i], step->values[i])));
    const char *changed = list_text(p, changes, " ", MOST_CHANGES_SHOWN);
    if (!step->notes.count) return changed;
    return pool_printf(p, "%s%s(%s)", changed, *changed ? "  " : "", strings_joined(p, step->notes, "; ", "; "));
}

static void put_run(report *r, const timeline *t) {
    pool *p = r->pool;
    string_vec lines = {0};
    for (size_t n = 0; n < t->steps.count; n++) {
        const char *what = step_text(p, t, n);
        if (n && n == t->loop)
            vec_push(p, &lines,
                     t->delays_vary ? "and then for ever, with delays that differ from round to round:"
                                    : pool_printf(p, "and then for ever, every %s:", rational_text(p, t->period)));
        if (*what || n + 1 == t->steps.count)
            vec_push(p, &lines,
                     pool_printf(p, "at %-6s %s", rational_text(p, t->steps.at[n].time),
                                 *what ? what : "no signal changes"));
    }
    size_t skipped = lines.count > MOST_STEPS_SHOWN ? lines.count - MOST_STEPS_SHOWN : 0;
    if (skipped)
        lines.at[skipped - 1] = pool_printf(p, "after %zu steps, which --json and --vcd show:", skipped), skipped--;
    for (size_t i = skipped; i < lines.count; i++) report_line(r, i == skipped ? "run" : "", "%s", lines.at[i]);
}

static json_t *run_json(pool *p, const timeline *t) {
    json_t *steps = json_array();
    vec_each (step, &t->steps) {
        json_t *values = json_object();
        for (size_t i = 0; i < t->signals.count; i++) {
            const design_signal *s = t->signals.at[i];
            if (step->known[i])
                json_object_set_new(values, as_utf8(p, s->name),
                                    s->value_names.count ? json_text(signal_value_text(p, s, step->values[i]))
                                                         : json_integer(step->values[i]));
        }
        json_array_append_new(steps, json_pack("{ss so so}", "time", rational_text(p, step->time), "signals", values,
                                               "notes", json_texts(step->notes)));
    }
    json_t *loop = !t->loop ? json_null()
                            : json_pack("{sI ss sb}", "from_step", (json_int_t)t->loop, "period",
                                        rational_text(p, t->period), "delays_vary", t->delays_vary);
    return json_pack("{so so}", "steps", steps, "loop", loop);
}

static json_t *extreme_json(pool *p, timed_extreme e) {
    return e.infinite ? json_null() : json_pack("{ss sb}", "time", rational_text(p, e.value), "attained", e.attained);
}

static void report_bounds(report *r, const timed_finding *f, json_t *json) {
    pool *p = r->pool;
    if (f->unmeasured) {
        report_line(r, "bounds", "%s", f->unmeasured);
        json_object_set_new(json, "no_bounds", json_text(f->unmeasured));
    }
    if (!f->measured) return;
    const char *least = rational_text(p, f->least.value),
               *most = f->most.infinite ? NULL : rational_text(p, f->most.value);
    const char *from = f->least.attained ? "at least" : "more than";
    if (most)
        report_line(r, "bounds", "[%s, %s] is tightest: the response takes %s %s, and %s %s", least, most, from, least,
                    f->most.attained ? "at most" : "less than", most);
    else
        report_line(r, "bounds", "the response takes %s %s, and has no upper bound", from, least);
    json_object_set_new(json, "bounds",
                        json_pack("{so so}", "least", extreme_json(p, f->least), "most", extreme_json(p, f->most)));
}

static void report_effort(report *r, const timed_finding *f, json_t *json) {
    timed_answer sum = {0};
    for (const timed_answer *a = f->answers; a < f->answers + CLAIM_KINDS; a++) {
        if (a->engine) sum.engine = a->engine;
        if (a->model_class) sum.model_class = a->model_class;
        sum.states += a->states;
        sum.zones += a->zones;
        sum.iterations += a->iterations;
    }
    const char *iterations = sum.engine == TIMED_REFINE
                                 ? pool_printf(r->pool, ", %zu iteration%s", sum.iterations, plural(sum.iterations))
                                 : "";
    const char *sets = sum.zones == 1 ? "zone" : "zones", *evidence = f->validated ? "; validated" : "";
    if (sum.engine == TIMED_LINEAR) sets = sum.zones == 1 ? "polyhedron" : "polyhedra";
    if (sum.model_class && f->verdict == TIMED_HOLDS) evidence = "; uncertified, as every proof by linear is";
    if (sum.model_class) report_line(r, "model", "%s", sum.model_class);
    if (f->verdict != TIMED_UNDECIDED)
        report_line(r, "engine", "%s; %zu state%s, %zu %s%s%s", timed_engine_names[sum.engine], sum.states,
                    plural(sum.states), sum.zones, sets, iterations, evidence);
    json_object_set_new(json, "model_class", json_text_or_null(sum.model_class));
    report_lines(r, "needed", f->needed, f->needed.count);
    json_object_update_new(json, json_pack("{ss sI sI sI so sb}", "engine", timed_engine_names[sum.engine], "states",
                                           (json_int_t)sum.states, "zones", (json_int_t)sum.zones, "iterations",
                                           (json_int_t)sum.iterations, "needed", json_texts(f->needed), "validated",
                                           f->validated));
}

static json_t *report_finding(report *r, const timed_finding *f) {
    const tesla_statement *s = f->property->statement;
    json_t *json = json_pack("{so ss so sI sb}", "name", json_text(s->text), "verdict", verdicts[status_of(f)], "file",
                             json_text_or_null(s->where.file), "line", (json_int_t)s->where.line, "never_triggered",
                             f->never_triggered);
    text_char(&r->text, '\n');
    put_line(&r->text, "%-9s %s", verdicts[status_of(f)], s->text);
    if (s->where.file) report_line(r, "at", "%s:%zu", s->where.file, s->where.line);
    if (f->vacuous) report_line(r, "reason", "no run that counts lets time diverge, so none can refute it");
    if (f->never_triggered) report_line(r, "vacuous", "the trigger never fires");
    if (f->verdict == TIMED_UNDECIDED) {
        report_line(r, "reason", "%s", f->reason);
        json_object_set_new(json, "reason", json_text(f->reason));
    }
    report_bounds(r, f, json);
    if (f->verdict == TIMED_FAILS) {
        put_run(r, &f->failure);
        json_object_set_new(json, "run", run_json(r->pool, &f->failure));
    }
    report_effort(r, f, json);
    return json;
}

static void report_evidence(report *r, const timed_request *request, const timed_result *result) {
    size_t count = result->findings.count, validated = 0;
    vec_each (f, &result->findings) validated += f->validated;
    if (request->emit) put_line(&r->text, "emitted: %s", request->emit);
    if (result->drawn)
        put_line(&r->text, "waveform: %s shows %s", request->vcd, result->drawn->property->statement->text);
    if (result->certificate_written)
        put_line(&r->text, "validated: %s covers %zu of %zu; %s is trusted", request->certificate, validated, count,
                 trusted);
    else if (request->certificate)
        put_line(&r->text, "not validated: %s is not written%s", request->certificate,
                 result->stopped ? "" : ", since no verdict has a certificate");
    else if (count)
        put_line(&r->text, "not validated: --cert has the verifier check the result");
    if (result->stopped) put_line(&r->text, "stopped: %s", result->stopped);
    report_set(r, "{ss sb so so so so}", "trusted", trusted, "validated", count && validated == count, "certificate",
               json_text_or_null(result->certificate_written ? request->certificate : NULL), "vcd",
               json_text_or_null(result->drawn ? request->vcd : NULL), "emitted", json_text_or_null(request->emit),
               "stopped", json_text_or_null(result->stopped));
}

report report_timed(pool *p, const timed_request *request, const timed_result *result) {
    size_t totals[COUNT_OF(verdicts)] = {0}, count = result->findings.count;
    vec_each (f, &result->findings) totals[status_of(f)]++;
    const int *worst = worst_first;
    while (*worst != EXIT_YES && !totals[*worst]) worst++;
    report r = report_new(p, *worst == EXIT_YES && result->stopped ? EXIT_UNDECIDED : *worst);
    if (*worst != EXIT_YES)
        text_printf(&r.text, "%s: %zu of ", verdicts[r.status], totals[*worst]);
    else if (count)
        text_printf(&r.text, "%s: ", verdicts[r.status]);
    if (count) text_printf(&r.text, "%zu propert%s\n", count, count == 1 ? "y" : "ies");
    json_t *properties = json_array();
    string_vec assumptions = {0};
    vec_each (s, &result->problem.statements)
        if (s->kind == TESLA_RESTRICT || s->kind == TESLA_FAIR) vec_push(p, &assumptions, s->text);
    vec_each (chosen, &result->problem.restricted.design->assumptions) vec_push(p, &assumptions, *chosen);
    report_set(&r, "{ss so so sb}", "verdict", verdicts[r.status], "properties", properties, "assumptions",
               json_texts(assumptions), "no_divergent_run", result->no_divergent_run);
    vec_each (f, &result->findings) json_array_append_new(properties, report_finding(&r, f));
    if (count) text_char(&r.text, '\n');
    vec_each (assumption, &assumptions) put_line(&r.text, "assumes: %s", *assumption);
    report_evidence(&r, request, result);
    return r;
}
