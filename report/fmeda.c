/* The FMEDA: a campaign's failure rates by module and failure mode. Each row is the metrics of its own faults. */
#include "report/fmeda.h"

#include <string.h>

#include "base/csv.h"
#include "base/hash.h"
#include "campaign/result/waivers.h"
#include "report/campaign.h"

enum { CSV_DIGITS = 15 };

static int by_danger(const void *a, const void *b) {
    const module_faults *x = a, *y = b;
    int order = ORDER(y->classes[CLASS_DANGEROUS] > 0, x->classes[CLASS_DANGEROUS] > 0);
    if (!order) order = ORDER(y->failing, x->failing);
    for (fault_class class = CLASS_DANGEROUS; !order && class <= CLASS_UNKNOWN; class ++)
        order = ORDER(y->classes[class], x->classes[class]);
    if (!order) order = ORDER(y->latent, x->latent);
    if (!order) order = ORDER(y->rows.count, x->rows.count);
    return order ? order : strcmp(x->name, y->name);
}

module_vec modules_by_danger(pool *p, const campaign_result *r) {
    module_vec modules = {0};
    name_table *names = names_new(p);
    hash_map positions = {.pool = p};
    mpq_ptr rate = ratio_new(p);
    vec_each (row, &r->rows) {
        uint32_t position = *map_at(&positions, names_add(names, row->module) + 1, (uint32_t)modules.count);
        if (position == modules.count) vec_push(p, &modules, (module_faults){.name = row->module});
        if (!modules.at) continue;
        module_faults *own = &modules.at[position];
        vec_push(p, &own->rows, (uint32_t)(row - r->rows.at));
        own->classes[row->class]++;
        ratio_value(rate, row->rate);
        if (row->class <= CLASS_UNKNOWN) own->failing += mpq_get_d(rate);
        if (row->class == CLASS_LATENT) own->latent += mpq_get_d(rate);
    }
    vec_sort(&modules, by_danger);
    return modules;
}

typedef struct {
    pool *pool;
    const campaign_result *result;
    int digits;
    grid table;
} fmeda;

/* Of faults that are all permanent, or all transient. */
typedef struct {
    part_metrics proved;
    mpq_ptr waived_failing, waived_latent;
} fmeda_sums;

static fmeda_sums sum_faults(pool *p, const campaign_result *r, const u32_vec *rows, kind_set kinds) {
    campaign_result subset = {.header = r->header};
    fmeda_sums sums = {.waived_failing = ratio_new(p), .waived_latent = ratio_new(p)};
    mpq_ptr rate = ratio_new(p);
    vec_each (position, rows) {
        const fault_row *row = &r->rows.at[*position];
        if (!kind_in(row->model, kinds)) continue;
        vec_push(p, &subset.rows, *row);
        if (!waiver_of(r, row)) continue;
        mpq_ptr waived = row->class == CLASS_LATENT ? sums.waived_latent : sums.waived_failing;
        ratio_value(rate, row->rate);
        mpq_add(waived, waived, rate);
    }
    sums.proved = metrics_of(p, &subset).parts[kinds & TRANSIENT_KINDS ? PART_TRANSIENT : PART_PERMANENT];
    return sums;
}

/* The first row is made like the others, but of the headings, so that no figure can come under the wrong one. */
static void add_cell(fmeda *f, const char *heading, const char *cell) {
    vec_push(f->pool, &f->table.cells, f->table.width ? cell : heading);
}

/* A whole number may be a count of faults, and keeps all its digits. */
static void add_rate(fmeda *f, const char *heading, mpq_srcptr rate) {
    bool is_whole = mpz_cmp_ui(mpq_denref(rate), 1) == 0;
    add_cell(f, heading, pool_printf(f->pool, "%.*g", is_whole ? CSV_DIGITS : f->digits, mpq_get_d(rate)));
}

static void add_share(fmeda *f, pool *scratch, const char *heading, mpq_srcptr share) {
    add_cell(f, heading, pool_printf(f->pool, "%s", metric_text(scratch, METRIC_SPFM, share)));
}

static void add_figures(fmeda *f, pool *scratch, const fmeda_sums *sums) {
    const part_metrics *m = &sums->proved;
    add_cell(f, "faults", pool_printf(f->pool, "%zu", m->faults));
    add_rate(f, f->result->header.rates == RATES_ABSOLUTE ? "rate in FIT" : "weight", m->all);
    add_rate(f, "safe", m->of_class[CLASS_SAFE]);
    add_rate(f, "single-point", m->single_point);
    add_rate(f, "residual", m->residual);
    add_rate(f, "of which unknown", m->of_class[CLASS_UNKNOWN]);
    add_rate(f, "of which glitch only", m->glitch_only);
    for (fault_class class = CLASS_CORRECTED; class < CLASS_COUNT; class ++)
        add_rate(f, class_names[class], m->of_class[class]);
    add_share(f, scratch, "SPFM", m->value[METRIC_SPFM]);
    add_share(f, scratch, "diagnostic coverage", m->value[METRIC_COVERAGE]);
    add_share(f, scratch, "LFM", m->value[METRIC_LFM]);
    add_share(f, scratch, "LFM in some run", m->lfm_some_run);
    if (!f->result->waivers.source.file) return;
    add_rate(f, "waived dangerous or unknown", sums->waived_failing);
    add_rate(f, "waived latent", sums->waived_latent);
}

static void add_row(fmeda *f, const char *module, const char *mode, const u32_vec *rows, kind_set kinds) {
    pool *scratch = pool_new(f->pool);
    fmeda_sums sums = sum_faults(scratch, f->result, rows, kinds);
    if (sums.proved.faults || !f->table.width) {
        add_cell(f, "module", module);
        add_cell(f, "failure mode", mode);
        add_figures(f, scratch, &sums);
    }
    pool_free(scratch);
}

grid table_of_fmeda(pool *p, const campaign_result *r, const module_vec *modules, int digits) {
    fmeda f = {p, r, .digits = digits};
    u32_vec all = {0};
    add_row(&f, "", "", &all, ALL_KINDS);
    f.table.width = f.table.cells.count;
    vec_each (own, modules) {
        const char *title = module_title(own->name);
        for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
            add_row(&f, title, fault_kind_names[kind], &own->rows, 1U << kind);
        u32_append(p, &all, own->rows.at, own->rows.count);
    }
    const char *whole = "(all)";
    add_row(&f, whole, "all permanent", &all, ALL_KINDS & ~TRANSIENT_KINDS);
    add_row(&f, whole, "all transient", &all, TRANSIENT_KINDS);
    pool_release(all.at);
    return f.table;
}

text report_fmeda_csv(pool *p, const campaign_result *r) {
    module_vec modules = modules_by_danger(p, r);
    grid g = table_of_fmeda(p, r, &modules, CSV_DIGITS);
    text out = {.pool = p};
    for (size_t i = 0; i < g.cells.count; i++) {
        bool is_undefined = i % g.width && strcmp(g.cells.at[i], "-") == 0;
        csv_put_field(&out, is_undefined ? "" : g.cells.at[i]);
        text_char(&out, ',');
        if ((i + 1) % g.width) continue;
        csv_put_field(&out, i < g.width ? "caveats" : i < 2 * g.width ? caveats_cell(p, r) : "");
        text_char(&out, '\n');
    }
    return out;
}
