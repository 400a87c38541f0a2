/* The FMEDA: a campaign's failure rates by module and failure mode. Each row is the metrics of its own faults. */
#include "report/fmeda.h"

#include <string.h>

#include "base/csv.h"
#include "base/hash.h"
#include "campaign/result/metrics.h"
#include "campaign/result/waivers.h"

enum { CSV_DIGITS = 15 };

static int by_danger(const void *a, const void *b) {
    const module_faults *x = a, *y = b;
    int order = ORDER(y->failing, x->failing);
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
    if (subset.rows.count)
        sums.proved = metrics_of(p, &subset).parts[kinds & TRANSIENT_KINDS ? PART_TRANSIENT : PART_PERMANENT];
    return sums;
}

static void add_cell(fmeda *f, const char *cell) { vec_push(f->pool, &f->table.cells, cell); }

/* A whole number may be a count of faults, and keeps all its digits. */
static void add_rate(fmeda *f, mpq_srcptr rate) {
    bool is_whole = mpz_cmp_ui(mpq_denref(rate), 1) == 0;
    add_cell(f, pool_printf(f->pool, "%.*g", is_whole ? CSV_DIGITS : f->digits, mpq_get_d(rate)));
}

static void add_headings(fmeda *f) {
    static const char *const proved[] = {"safe",      "single-point", "residual", "of which unknown",
                                         "corrected", "detected",     "latent"};
    add_cell(f, "module");
    add_cell(f, "failure mode");
    add_cell(f, "faults");
    add_cell(f, f->result->header.rates == RATES_ABSOLUTE ? "rate in FIT" : "weight");
    for (size_t i = 0; i < COUNT_OF(proved); i++) add_cell(f, proved[i]);
    for (metric which = 0; which < METRIC_PMHF; which++) add_cell(f, metric_table[which].title);
    if (f->result->waivers.source.file) {
        add_cell(f, "waived dangerous or unknown");
        add_cell(f, "waived latent");
    }
    f->table.width = f->table.cells.count;
}

static void add_row(fmeda *f, const char *module, const char *mode, const u32_vec *rows, kind_set kinds) {
    pool *scratch = pool_new(f->pool);
    fmeda_sums sums = sum_faults(scratch, f->result, rows, kinds);
    const part_metrics *m = &sums.proved;
    if (m->faults) {
        add_cell(f, module);
        add_cell(f, mode);
        add_cell(f, pool_printf(f->pool, "%zu", m->faults));
        mpq_srcptr rates[] = {m->all,
                              m->of_class[CLASS_SAFE],
                              m->single_point,
                              m->residual,
                              m->of_class[CLASS_UNKNOWN],
                              m->of_class[CLASS_CORRECTED],
                              m->of_class[CLASS_DETECTED],
                              m->of_class[CLASS_LATENT]};
        for (size_t i = 0; i < COUNT_OF(rates); i++) add_rate(f, rates[i]);
        for (metric which = 0; which < METRIC_PMHF; which++)
            add_cell(f, pool_printf(f->pool, "%s", metric_text(scratch, which, m->value[which])));
    }
    if (m->faults && f->result->waivers.source.file) {
        add_rate(f, sums.waived_failing);
        add_rate(f, sums.waived_latent);
    }
    pool_free(scratch);
}

grid table_of_fmeda(pool *p, const campaign_result *r, const module_vec *modules, int digits) {
    fmeda f = {p, r, .digits = digits};
    u32_vec all = {0};
    add_headings(&f);
    vec_each (own, modules) {
        for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
            add_row(&f, module_title(own->name), fault_kind_names[kind], &own->rows, 1U << kind);
        u32_append(p, &all, own->rows.at, own->rows.count);
    }
    add_row(&f, "(all)", "all permanent", &all, ALL_KINDS & ~TRANSIENT_KINDS);
    add_row(&f, "(all)", "all transient", &all, TRANSIENT_KINDS);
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
        text_char(&out, (i + 1) % g.width ? ',' : '\n');
    }
    return out;
}
