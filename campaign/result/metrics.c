/* Counts a campaign's classes, and computes the ISO 26262 metrics in exact ratios. */
#include "campaign/result/metrics.h"

enum { FIT_HOURS = 1000000000, FIT_DIGITS = 4 };

const char *const part_names[PART_COUNT] = {"permanent", "transient"};
const char *const category_names[CATEGORY_COUNT] = {"all sites", "gates", "cells"};

const metric_facts metric_table[METRIC_COUNT] = {
    {"spfm", "SPFM", {">= 90%", ">= 97%", ">= 99%"}},
    {"lfm", "LFM", {">= 60%", ">= 80%", ">= 90%"}},
    {"diagnostic_coverage", "diagnostic coverage", {"", "", ""}},
    {"pmhf", "PMHF", {"< 100 FIT", "< 100 FIT", "< 10 FIT"}},
};

static part_metrics part_new(pool *p) {
    part_metrics part = {.all = ratio_new(p), .single_point = ratio_new(p), .residual = ratio_new(p)};
    part.sometimes_reported = ratio_new(p);
    part.glitch_only = ratio_new(p);
    for (size_t i = 0; i < CLASS_COUNT; i++) part.of_class[i] = ratio_new(p);
    return part;
}

static void add_rate(part_metrics *part, const fault_row *row, mpq_srcptr rate) {
    part->faults++;
    mpq_add(part->all, part->all, rate);
    mpq_add(part->of_class[row->class], part->of_class[row->class], rate);
    mpq_ptr failing = row->covered ? part->residual : part->single_point;
    if (row->class <= CLASS_UNKNOWN) mpq_add(failing, failing, rate);
    if (row_is_sometimes_reported(row)) mpq_add(part->sometimes_reported, part->sometimes_reported, rate);
    if (row->glitch_only == ANSWER_YES) mpq_add(part->glitch_only, part->glitch_only, rate);
}

/* 1 - lost / (all - aside) */
static mpq_ptr share_kept(pool *p, mpq_srcptr lost, mpq_srcptr all, mpq_srcptr aside) {
    mpq_ptr whole = ratio_new(p), share = ratio_new(p);
    mpq_sub(whole, all, aside);
    if (!mpq_sgn(whole)) return NULL;
    mpq_sub(share, whole, lost);
    mpq_div(share, share, whole);
    return share;
}

static void add_exposure(pool *p, mpq_ptr sum, mpq_srcptr rate, const char *hours) {
    mpq_ptr exposure = ratio_new(p);
    mpq_set_str(exposure, hours, 10);
    mpq_canonicalize(exposure);
    mpq_mul(exposure, exposure, rate);
    mpq_add(sum, sum, exposure);
}

static mpq_ptr pmhf_of(pool *p, const part_metrics *part, const campaign_header *h) {
    if (h->rates != RATES_ABSOLUTE || !h->lifetime || !h->test_interval || !part->faults) return NULL;
    mpq_ptr pmhf = ratio_new(p), second = ratio_new(p), per_hour = ratio_new(p);
    add_exposure(p, pmhf, part->of_class[CLASS_LATENT], h->lifetime);
    add_exposure(p, pmhf, part->of_class[CLASS_DETECTED], h->test_interval);
    for (fault_class class = CLASS_CORRECTED; class < CLASS_COUNT; class ++)
        mpq_add(second, second, part->of_class[class]);
    mpq_set_ui(per_hour, 1, FIT_HOURS);
    mpq_mul(pmhf, pmhf, per_hour);
    mpq_mul(pmhf, pmhf, second);
    mpq_add(pmhf, pmhf, part->single_point);
    mpq_add(pmhf, pmhf, part->residual);
    return pmhf;
}

static void derive(pool *p, part_metrics *part, const campaign_header *h) {
    mpq_ptr failing = ratio_new(p), none = ratio_new(p);
    mpq_add(failing, part->single_point, part->residual);
    part->value[METRIC_SPFM] = share_kept(p, failing, part->all, none);
    part->value[METRIC_LFM] = share_kept(p, part->of_class[CLASS_LATENT], part->all, failing);
    part->value[METRIC_COVERAGE] = share_kept(p, failing, part->all, part->of_class[CLASS_SAFE]);
    part->value[METRIC_PMHF] = pmhf_of(p, part, h);
    mpq_ptr unreported = ratio_new(p), latched = ratio_new(p);
    mpq_sub(unreported, part->of_class[CLASS_LATENT], part->sometimes_reported);
    part->lfm_some_run = share_kept(p, unreported, part->all, failing);
    mpq_sub(latched, failing, part->glitch_only);
    part->spfm_latched = share_kept(p, latched, part->all, none);
}

static void count_reach(reach_counts *counts, const fault_row *row) {
    counts->faults++;
    counts->misses_inputs += row->reaches_inputs == ANSWER_NO;
    counts->misses_outputs += row->reaches_outputs == ANSWER_NO;
    counts->open += row->reaches_inputs == ANSWER_OPEN || row->reaches_outputs == ANSWER_OPEN;
}

static bool is_doubtful(const fault_row *row) {
    bool may_be_corrected = row->lingers != ANSWER_NONE && row->lingers != ANSWER_YES && row->loses != ANSWER_YES;
    bool may_be_detected =
        row->loses == ANSWER_OPEN || row->detection == DETECTION_SEEN || row->detection == DETECTION_OPEN;
    return row->class >= CLASS_DETECTED && (may_be_corrected || (row->class == CLASS_LATENT && may_be_detected));
}

static void count_row(metrics *m, const fault_row *row) {
    m->classes[row->class]++;
    m->of_model[row->model][row->class]++;
    m->single_point += row->class <= CLASS_UNKNOWN && !row->covered;
    m->residual += row->class <= CLASS_UNKNOWN && row->covered;
    m->reductions[row->reduction]++;
    m->methods[row->method] += row->reduction == REDUCED_NOT;
    m->detections[row->detection]++;
    m->glitch_only += row->glitch_only == ANSWER_YES;
    m->glitch_open += row->glitch_only == ANSWER_OPEN;
    m->doubtful += is_doubtful(row);
    m->vectors_lose += (row->vectors & VECTORS_LOSE) != 0;
    m->vectors_alarm += (row->vectors & VECTORS_ALARM) != 0;
    m->vectors_catch += row->vectors != 0;
    count_reach(&m->reach[CATEGORY_ALL], row);
    if (row->element != ELEMENT_WIRE)
        count_reach(&m->reach[row->element == ELEMENT_CELL ? CATEGORY_CELLS : CATEGORY_GATES], row);
}

metrics metrics_of(pool *p, const campaign_result *r) {
    metrics m = {.parts = {part_new(p), part_new(p)}, .related = {part_new(p), part_new(p)}};
    m.of_subset = campaign_subset(p, &r->header) != NULL;
    part_metrics both = part_new(p);
    mpq_ptr rate = ratio_new(p);
    vec_each (row, &r->rows) {
        ratio_value(rate, row->rate);
        metrics_part part = kind_in(row->model, TRANSIENT_KINDS) ? PART_TRANSIENT : PART_PERMANENT;
        add_rate(&m.parts[part], row, rate);
        if (row->class != CLASS_SAFE) add_rate(&m.related[part], row, rate);
        add_rate(&both, row, rate);
        count_row(&m, row);
    }
    for (size_t i = 0; i < PART_COUNT; i++) {
        derive(p, &m.parts[i], &r->header);
        derive(p, &m.related[i], &r->header);
    }
    m.pmhf = pmhf_of(p, &both, &r->header);
    return m;
}

static const char *fit_text(pool *p, mpq_srcptr value) {
    mpq_ptr scaled = ratio_new(p), ten = ratio_new(p);
    mpq_set(scaled, value);
    mpq_set_ui(ten, 10, 1);
    double unit = 1;
    for (; mpq_sgn(scaled) && mpq_cmp_ui(scaled, 1000, 1) < 0; mpq_mul(scaled, scaled, ten)) unit /= 10;
    for (; mpq_cmp_ui(scaled, 10000, 1) >= 0; mpq_div(scaled, scaled, ten)) unit *= 10;
    mpz_cdiv_q(mpq_numref(scaled), mpq_numref(scaled), mpq_denref(scaled));
    double rounded = mpz_get_d(mpq_numref(scaled)) * unit;
    return pool_printf(p, "%.*g FIT", rounded < 10000 ? FIT_DIGITS : 2 * FIT_DIGITS, rounded);
}

const char *metric_text(pool *p, metric which, mpq_srcptr value) {
    if (!value) return "-";
    if (which == METRIC_PMHF) return fit_text(p, value);
    mpz_ptr hundredths = mpq_numref(ratio_new(p));
    mpz_mul_ui(hundredths, mpq_numref(value), 10000);
    mpz_fdiv_q(hundredths, hundredths, mpq_denref(value));
    return share_text(p, mpz_get_ui(hundredths), 10000);
}

const char *part_metric_text(pool *p, const part_metrics *part, metric which) {
    const char *least = metric_text(p, which, part->value[which]);
    if (which != METRIC_LFM || !mpq_sgn(part->sometimes_reported)) return least;
    return pool_printf(p, "%s to %s", least, metric_text(p, which, part->lfm_some_run));
}

const char *share_text(pool *p, size_t part, size_t whole) {
    if (!whole) return "-";
    size_t hundredths = part * 10000 / whole;
    return pool_printf(p, "%zu.%02zu%%", hundredths / 100, hundredths % 100);
}
