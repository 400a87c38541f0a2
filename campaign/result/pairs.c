/* Counts the pairs of a latent and a second fault, and gives them as JSON. */
#include "campaign/result/pairs.h"

#include "base/json.h"

pair_counts pairs_count(const pair_result *r) {
    pair_counts counts = {0};
    vec_each (own, &r->latent) {
        uint32_t others = r->seconds - 1;
        counts.all += others;
        counts.unexamined += own->examined ? 0 : others;
        counts.examined += own->examined;
        counts.with_partner += own->dangerous.count > 0;
        counts.without_partner += own->examined && own->harmless == others;
        counts.dangerous += own->dangerous.count;
        counts.open += own->open.count;
        counts.harmless += own->harmless;
        counts.by_structure += own->by_structure;
        counts.by_copy += own->by_copy;
    }
    return counts;
}

static json_t *partners_json(const latent_partners *own) {
    json_t *dangerous = json_array(), *open = json_array();
    vec_each (pair, &own->dangerous) json_array_append_new(dangerous, json_integer(pair->second));
    vec_each (second, &own->open) json_array_append_new(open, json_integer(*second));
    return json_pack("{sI so so sI}", "fault", (json_int_t)own->fault, "dangerous", dangerous, "open", open, "harmless",
                     (json_int_t)own->harmless);
}

json_t *pairs_json(const pair_result *r) {
    if (!r->asked) return json_null();
    pair_counts counts = pairs_count(r);
    json_t *examined = json_array();
    vec_each (own, &r->latent)
        if (own->examined) json_array_append_new(examined, partners_json(own));
    return json_pack("{sI sI sI sI sI sI sI sI so}", "latent_faults", (json_int_t)r->latent.count, "second_faults",
                     (json_int_t)r->seconds, "bridges_left_out", (json_int_t)r->bridges, "all", (json_int_t)counts.all,
                     "dangerous", (json_int_t)counts.dangerous, "open", (json_int_t)counts.open, "harmless",
                     (json_int_t)counts.harmless, "not_examined", (json_int_t)counts.unexamined, "examined", examined);
}
