/* The pairs of a latent and a second fault as sentences, a table and CSV. */
#include "report/pairs.h"

#include <inttypes.h>

#include "base/csv.h"

string_vec notes_on_pairs(pool *p, const campaign_result *r) {
    const pair_result *pairs = &r->pairs;
    pair_counts n = pairs_count(pairs);
    string_vec notes = {0};
    vec_push(p, &notes,
             pool_printf(p,
                         "pairs of a latent and a second fault: %" PRIu64 " dangerous, %" PRIu64 " open, %" PRIu64
                         " proved harmless, %" PRIu64 " not examined",
                         n.dangerous, n.open, n.harmless, n.unexamined));
    vec_push(p, &notes,
             pool_printf(
                 p,
                 "examined: %zu of %zu latent faults, each beside the other %u that are not safe, dangerous or unknown",
                 n.examined, pairs->latent.count, pairs->seconds - (pairs->seconds > 0)));
    if (n.examined)
        vec_push(p, &notes,
                 pool_printf(p,
                             "of those, with a dangerous pair: %zu; harmless beside any second fault: %zu; open: %zu",
                             n.with_partner, n.without_partner, n.examined - n.with_partner - n.without_partner));
    if (n.harmless)
        vec_push(p, &notes,
                 pool_printf(p,
                             "harmless pairs, not certified: %" PRIu64 " by their cones, %" PRIu64
                             " in one redundant copy, %" PRIu64 " by exact proofs",
                             n.by_structure, n.by_copy, n.harmless - n.by_structure - n.by_copy));
    if (pairs->bridges)
        vec_push(p, &notes,
                 pool_printf(p, "left out of the pairs: %u bridge%s", pairs->bridges, plural(pairs->bridges)));
    if (n.unexamined || n.open)
        vec_push(p, &notes,
                 "--pairs-of GLOB examines every latent fault that matches, and a higher --effort tries harder");
    return notes;
}

static const char *label_of(pool *p, const campaign_result *r, uint32_t index) {
    return pool_printf(p, "%s:%s", r->rows.at[index].site, fault_kind_names[r->rows.at[index].model]);
}

grid table_of_pairs(pool *p, const campaign_result *r, size_t most_rows) {
    static const char *const headings[] = {"latent fault", "dangerous pairs", "open", "harmless", "dangerous with"};
    const pair_result *pairs = &r->pairs;
    uint32_t *keys = NEW_ARRAY(p, uint32_t, pairs->latent.count);
    u32_vec order = {0};
    for (uint32_t i = 0; i < pairs->latent.count; i++) {
        keys[i] = UINT32_MAX - (uint32_t)pairs->latent.at[i].dangerous.count;
        if (pairs->latent.at[i].dangerous.count) vec_push(p, &order, i);
    }
    u32_sort_by(&order, keys);
    grid g = {.width = COUNT_OF(headings)};
    for (size_t i = 0; order.count && i < g.width; i++) vec_push(p, &g.cells, headings[i]);
    for (size_t i = 0; i < order.count && i < most_rows; i++) {
        const latent_partners *own = &pairs->latent.at[order.at[i]];
        vec_push(p, &g.cells, label_of(p, r, own->fault));
        vec_push(p, &g.cells, pool_printf(p, "%zu", own->dangerous.count));
        vec_push(p, &g.cells, pool_printf(p, "%zu", own->open.count));
        vec_push(p, &g.cells, pool_printf(p, "%u", own->harmless));
        vec_push(p, &g.cells, label_of(p, r, own->dangerous.at[0].second));
    }
    return g;
}

static void put_fault(text *out, const fault_row *row) {
    csv_put_field(out, row->site);
    text_printf(out, ",%s,%u,", fault_kind_names[row->model], row->index);
}

static void put_pair(text *out, const campaign_result *r, uint32_t latent, uint32_t second) {
    put_fault(out, &r->rows.at[latent]);
    put_fault(out, &r->rows.at[second]);
}

text report_pairs_csv(pool *p, const campaign_result *r) {
    text out = {.pool = p};
    text_put(&out,
             "latent_site,latent_model,latent_index,second_site,second_model,second_index,verdict,pairs,cycles\n");
    vec_each (own, &r->pairs.latent) {
        vec_each (pair, &own->dangerous) {
            put_pair(&out, r, own->fault, pair->second);
            text_printf(&out, "dangerous,1,%u\n", pair->cycles);
        }
        vec_each (second, &own->open) {
            put_pair(&out, r, own->fault, *second);
            text_put(&out, "open,1,\n");
        }
        uint32_t others = own->examined ? own->harmless : r->pairs.seconds - 1;
        if (!others) continue;
        put_fault(&out, &r->rows.at[own->fault]);
        text_printf(&out, "*,,,%s,%u,\n", own->examined ? "harmless" : "not-examined", others);
    }
    return out;
}
