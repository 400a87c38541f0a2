/* Matches the user's waivers against the classified faults. */
#include "campaign/result/waivers.h"

#include <string.h>

static bool needs_waiver(const fault_row *row) { return row->class <= CLASS_UNKNOWN || row->class == CLASS_LATENT; }

/* A fault at several sites is called "a+b". A reason that holds for one of them says nothing of the others. */
static bool fits_site(pool *p, const waiver *w, const fault_row *row) {
    if (w->is_exact) return strcmp(w->site, row->site) == 0;
    if (!kind_in(row->model, BRIDGE_KINDS | 1 << FAULT_MCU)) return !*w->site || glob_matches(w->site, row->site);
    if (strchr(w->site, '+')) return glob_matches(w->site, row->site);
    pool *scratch = pool_new(p);
    string_vec sites = strings_split(scratch, row->site, "+");
    bool fits = true;
    vec_each (site, &sites) fits &= glob_matches(w->site, *site);
    pool_free(scratch);
    return fits;
}

static bool fits(pool *p, const waiver *w, const fault_row *row) {
    return kind_in(row->model, w->models) && (!*w->module || glob_matches(w->module, module_title(row->module))) &&
           fits_site(p, w, row);
}

static void offer(pool *p, campaign_result *r, const u32_vec *candidates, const fault_row *row) {
    uint32_t *granted = &r->waivers.of_row[row - r->rows.at];
    vec_each (position, candidates) {
        waiver *w = &r->waivers.list.at[*position];
        if (!fits(p, w, row)) continue;
        w->matched++;
        w->wanted += needs_waiver(row);
        if (*granted || !needs_waiver(row) || w->withheld) continue;
        *granted = *position + 1;
        w->waived[row->class]++;
    }
}

void waivers_apply(pool *p, campaign_result *r) {
    waiver_set *set = &r->waivers;
    if (!set->source.file) return;
    set->of_row = NEW_ARRAY(p, uint32_t, r->rows.count);
    pool *scratch = pool_new(p);
    name_table *sites = names_new(scratch);
    u32_vec globs = {0}, *of_site = NEW_ARRAY(scratch, u32_vec, set->list.count + 1);
    vec_each (w, &set->list) {
        u32_vec *home = w->is_exact ? &of_site[names_add(sites, w->site)] : &globs;
        vec_push(scratch, home, (uint32_t)(w - set->list.at));
    }
    vec_each (row, &r->rows) {
        offer(scratch, r, &of_site[names_find(sites, row->site, strlen(row->site))], row);
        offer(scratch, r, &globs, row);
    }
    vec_each (w, &set->list)
        if (waiver_why_idle(scratch, w))
            warn_at(p, w->where, "the waiver of '%s' %s", waiver_scope(scratch, w), waiver_why_idle(scratch, w));
    pool_free(scratch);
}

const waiver *waiver_of(const campaign_result *r, const fault_row *row) {
    uint32_t granted = r->waivers.of_row ? r->waivers.of_row[row - r->rows.at] : 0;
    return granted ? &r->waivers.list.at[granted - 1] : NULL;
}

campaign_result result_as_waived(pool *p, const campaign_result *r) {
    campaign_result granted = {.header = r->header};
    vec_each (row, &r->rows) {
        const waiver *w = waiver_of(r, row);
        fault_row claimed = *row;
        if (w) claimed.class = (uint8_t)w->counts_as;
        if (w) claimed.detection = claimed.glitch_only = 0;
        vec_push(p, &granted.rows, claimed);
    }
    return granted;
}

const char *waiver_scope(pool *p, const waiver *w) {
    text scope = {.pool = p};
    text_put(&scope, *w->site ? w->site : "*");
    const char *lead = ":";
    for (fault_kind kind = 0; kind < FAULT_KINDS && w->models != ALL_KINDS; kind++) {
        if (!kind_in(kind, w->models)) continue;
        text_printf(&scope, "%s%s", lead, fault_kind_names[kind]);
        lead = ",";
    }
    if (*w->module) text_printf(&scope, " in the module %s", w->module);
    return text_string(&scope);
}

const char *waiver_why_idle(pool *p, const waiver *w) {
    if (!w->matched) return "matches no fault";
    if (w->withheld) return pool_printf(p, "is not applied, since it has %s", w->withheld);
    if (!w->wanted) return "matches no dangerous, unknown or latent fault";
    for (size_t i = 0; i < CLASS_COUNT; i++)
        if (w->waived[i]) return NULL;
    return "matches only faults that have another waiver";
}
