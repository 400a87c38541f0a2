/* What a campaign's page needs of its result: the events of the shown run, and a meaning for every word. */
#include <string.h>

#include "campaign/campaign.h"
#include "formats/formats.h"
#include "report/campaign.h"
#include "report/page.h"
#include "tests/support/testing.h"

/* `a` rests at 0 until cycle 2. A fault there comes out at `y` one cycle later, and at the alarm three after that. */
static const char design[] = "INPUT(x)\nOUTPUT(other)\nOUTPUT(y)\nOUTPUT(err)\nother = DFF(x)\n"
                             "nx = NOT(x)\none = OR(x, nx)\nfirst = DFF(one)\na = DFF(first)\ny = DFF(a)\n"
                             "first2 = DFF(one)\na2 = DFF(first2)\ny2 = DFF(a2)\n"
                             "d = XOR(y, y2)\nd1 = DFF(d)\nd2 = DFF(d1)\nerr = DFF(d2)\n";

static campaign *classified(pool *p) {
    const netlist *n = circuit_parse(p, format_named("bench"), "design", design, strlen(design));
    contract_options terms = contract_defaults(SCHEME_NONE);
    contract *c = NEW(p, contract);
    *c = contract_make(p, NULL, n, &terms);
    campaign_options options = {.testbench.timing = {.duration = 1, .gap = 1, .within = 2, .repair = 8},
                                .population.kinds = 1 << FAULT_STUCK0,
                                .header = {.shard = 1, .shards = 1, .effort = 1}};
    vec_push(p, &options.testbench.alarms, "err");
    campaign *made = campaign_prepare(p, c, &options);
    campaign_run(p, made);
    return made;
}

Test(page, tells_what_is_lost_and_when) {
    pool *p = pool_root(&(supervisor){0});
    campaign *c = classified(p);
    campaign_show(p, c, "a:stuck0");
    const run_events *e = &c->result.excerpt.events;
    cr_assert_eq(e->effect, e->start > 2 ? e->start : 2);
    cr_assert_eq(e->loss, e->effect + 1);
    cr_assert_eq(e->end, e->loss + 2);
    cr_assert_eq(e->lost.count, 1);
    cr_assert_str_eq(e->lost.at->name, "y");
    cr_assert(e->lost.at->should_be && !e->lost.at->glitches);
    pool_free(p);
}

Test(page, is_written_when_no_time_is_left_to_draw_a_run) {
    supervisor limits = {0};
    pool *p = pool_root(&limits);
    campaign *c = classified(p);
    limits.interrupted = true;
    campaign_show(p, c, NULL);
    cr_assert_not_null(c->result.header.stopped);
    cr_assert(strstr(report_html(p, &c->result).at, "No run is drawn, because the campaign stopped early"));
    pool_free(p);
}

static const char *meaning_of(const term *terms, const char *name) {
    while (terms->name && strcmp(terms->name, name) != 0) terms++;
    cr_assert_not_null(terms->name, "the page does not explain '%s'", name);
    return terms->meaning;
}

Test(page, explains_every_metric_class_model_and_column) {
    for (size_t i = 0; i < METRIC_COUNT; i++) meaning_of(metric_terms, metric_table[i].title);
    for (size_t i = 0; i < CLASS_COUNT; i++) meaning_of(class_terms, class_names[i]);
    for (size_t i = 0; i < FAULT_KINDS; i++) meaning_of(model_terms, fault_kind_names[i]);
    for (const row_column *c = row_columns; c->name; c++) {
        const char *meaning = meaning_of(column_terms, c->name);
        bool has_own_terms = c->choices == class_names || c->choices == fault_kind_names;
        for (size_t i = 0; i < c->choice_count && !has_own_terms; i++) {
            bool is_plain = is_one_of(c->choices[i], (const char *[]){"yes", "no", "open", "loss+alarm", NULL});
            cr_assert(is_plain || strstr(meaning, c->choices[i]), "'%s' of '%s' is not explained", c->choices[i],
                      c->name);
        }
    }
}
