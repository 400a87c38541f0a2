/* Lists the faults of a campaign, from the models, the filters and the user's tables of faults and bridges. */
#include "campaign/model/population.h"

#include <string.h>
#include <strings.h>

#include "base/hash.h"

enum { LAST_HEADER_ROW = 10 };

typedef struct {
    pool *pool;
    testbench *testbench;
    const population_options *options;
    const node_id *signals;
    bool *excluded, *chosen; /* by --exclude, and by --only and --cells-only */
    fault_vec faults;
} population_builder;

static node_id signal_named(const population_builder *c, const char *name) {
    return c->signals[names_find(c->testbench->net->names, name, strlen(name))];
}

static void apply_filters(population_builder *c) {
    const testbench *s = c->testbench;
    const string_vec *only = &c->options->only;
    c->excluded = NEW_ARRAY(c->pool, bool, s->end);
    c->chosen = NEW_ARRAY(c->pool, bool, s->end);
    vec_each (id, &s->contract->excluded) c->excluded[s->base + *id] = true;
    vec_each (glob, only) {
        bool matched = false;
        for (node_id id = s->base; id < s->end; id++)
            if (s->net->nodes.at[id].site && glob_matches(*glob, node_name(s->net, id))) c->chosen[id] = matched = true;
        if (!matched) fail_at(c->pool, NOWHERE, "--only '%s' matches no site of the hardened circuit", *glob);
    }
    for (node_id id = s->base; id < s->end; id++)
        c->chosen[id] =
            (c->chosen[id] || !only->count) && (!c->options->cells_only || s->net->nodes.at[id].kind == NODE_CELL);
}

/* The word itself, so that a mistyped site such as net_12 is not taken for a header. */
static bool is_heading(const char *field, const char *word) {
    const char *rest = strncasecmp(field, word, strlen(word)) == 0 ? field + strlen(word) : NULL;
    return rest && (!*rest || strcasecmp(rest, "s") == 0 || strcasecmp(rest + 1, "name") == 0);
}

static bool is_data(const population_builder *c, const csv_row *row) {
    size_t signals = 0, models = 0;
    vec_each (field, row) {
        signals += signal_named(c, field->text) != NO_NODE || strchr(field->text, '*');
        models += strcasecmp(field->text, "model") == 0 || strcasecmp(field->text, "kind") == 0;
    }
    return signals && !models;
}

/* The number of rows down to the header, which is the last above the data to have one of the words; 0 if none has. */
static size_t header_rows(const population_builder *c, const csv_table *table, const char *const *words) {
    size_t found = 0;
    for (size_t i = 0; i < table->rows.count && i < LAST_HEADER_ROW && !is_data(c, &table->rows.at[i]); i++) {
        const csv_row *row = &table->rows.at[i];
        vec_each (field, row)
            for (const char *const *word = words; *word; word++)
                if (is_heading(field->text, *word)) found = i + 1;
    }
    return found;
}

static void list_sites(const population_builder *c, csv_field name, kind_set kinds, bool explicit_seu,
                       kind_set *listed) {
    const testbench *s = c->testbench;
    node_id exact = signal_named(c, name.text);
    if (exact != NO_NODE && s->net->nodes.at[exact].site) {
        if (explicit_seu && s->net->nodes.at[exact].kind != NODE_CELL)
            fail_at(c->pool, name.where, "'%s' is no cell, so it has no seu; its like is 'flip'", name.text);
        listed[exact] |= kinds;
        return;
    }
    bool matched = false;
    for (node_id id = s->base; id < s->end; id++) {
        if (!s->net->nodes.at[id].site || !glob_matches(name.text, node_name(s->net, id))) continue;
        listed[id] |= kinds;
        matched = true;
    }
    if (!matched) fail_at(c->pool, name.where, "'%s' is no site of the hardened circuit", name.text);
}

static void read_list(const population_builder *c, const csv_table *table, kind_set *listed) {
    static const char *const site_words[] = {"site", "name", "signal", "net", "pattern", "fault", NULL};
    static const char *const model_words[] = {"model", "kind", "type", NULL};
    size_t first = header_rows(c, table, site_words);
    size_t site = first ? csv_column(&table->rows.at[first - 1], site_words) : 0;
    size_t model = first ? csv_column(&table->rows.at[first - 1], model_words) : 1;
    if (model == site) model = NO_COLUMN;
    for (size_t i = first; i < table->rows.count; i++) {
        pool_poll(c->pool);
        csv_field word = csv_at(&table->rows.at[i], model);
        kind_set kinds = *word.text ? kinds_named(word.text) : c->options->kinds;
        if (*word.text && (!kinds || kinds & BRIDGE_KINDS))
            fail_at(c->pool, word.where, "'%s' is no model of a fault at one site%s", word.text,
                    kinds ? "; --bridges lists the bridges" : "");
        list_sites(c, csv_at(&table->rows.at[i], site), kinds, *word.text && kinds == 1 << FAULT_SEU, listed);
    }
}

static void add_site_faults(population_builder *c) {
    const testbench *s = c->testbench;
    kind_set *listed = NEW_ARRAY(c->pool, kind_set, s->end);
    if (c->options->list) read_list(c, c->options->list, listed);
    for (node_id id = s->base; id < s->end; id++) {
        const node *v = &s->net->nodes.at[id];
        if (!v->site || !c->chosen[id] || c->excluded[id]) continue;
        kind_set kinds = (c->options->list ? listed[id] : c->options->kinds) & ~(kind_set)BRIDGE_KINDS;
        for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
            if (kind_in(kind, kinds) && (kind != FAULT_SEU || v->kind == NODE_CELL))
                vec_push(c->pool, &c->faults, (fault){kind, id, id});
    }
}

/* An alias is the same wire as its driver. */
static node_id read_net(const population_builder *c, csv_field name) {
    const testbench *s = c->testbench;
    if (!*name.text) fail_at(c->pool, name.where, "a bridge needs the names of two nets");
    node_id id = signal_named(c, name.text);
    if (id == NO_NODE) fail_at(c->pool, name.where, "'%s' is no net of the hardened circuit", name.text);
    for (const node *v; (v = &s->net->nodes.at[id])->kind == NODE_BUF && !v->site && v->a > s->base + CONSTANT_1;)
        id = v->a;
    if (!s->net->nodes.at[id].name)
        fail_at(c->pool, name.where, "'%s' is a constant, or has no driver with a name", name.text);
    return id;
}

static kind_set read_bridge_kinds(const population_builder *c, csv_field word) {
    if (!*word.text || strcasecmp(word.text, "bridge") == 0) return BRIDGE_KINDS;
    const char *stem = word.text;
    if (strncasecmp(stem, "wired", 5) == 0 || strncasecmp(stem, "bridge", 6) == 0)
        stem += stem[0] == 'w' || stem[0] == 'W' ? 5 : 6;
    kind_set kinds = kinds_named(pool_printf(c->pool, "bridge-%s", stem + strspn(stem, "-_ ")));
    if (!kinds) fail_at(c->pool, word.where, "a bridge is 'dominant', 'wired-and' or 'wired-or', not '%s'", word.text);
    return kinds;
}

static void add_bridge(population_builder *c, hash_map *seen, fault_kind kind, node_id first, node_id second) {
    fault f = kind == FAULT_BRIDGE_DOMINANT ? (fault){kind, second, first} : (fault){kind, first, second};
    bool swapped = strikes_both(&f) && first > second;
    uint64_t pair = (uint64_t)(swapped ? second : first) << 32 | (swapped ? first : second);
    uint32_t *kinds = map_at(seen, pair, 0);
    if (kind_in(kind, *kinds)) return;
    *kinds |= 1U << kind;
    vec_push(c->pool, &c->faults, f);
}

typedef struct {
    size_t first, second, kind;
} bridge_columns;

/* The aggressor comes first, unless the headings say otherwise, as "victim" or "net2" before "net1" do. */
static bridge_columns columns_of(const csv_row *header) {
    size_t kind = csv_column(header, (const char *[]){"kind", "type", "model", "bridge", NULL});
    size_t left = kind == 0, right = kind <= 1 ? 2 : 1;
    const char *a = csv_at(header, left).text, *b = csv_at(header, right).text;
    bool numbered = *a && strlen(a) == strlen(b) && strncasecmp(a, b, strlen(a) - 1) == 0;
    bool reversed = numbered ? strcasecmp(a, b) > 0 : strcasestr(a, "victim") || strcasecmp(b, "first") == 0;
    return (bridge_columns){reversed ? right : left, reversed ? left : right, kind == NO_COLUMN ? 2 : kind};
}

static void add_bridges(population_builder *c, const csv_table *table) {
    static const char *const words[] = {"net",       "net1",   "net 1", "net_a", "net a", "site1", "site_a",
                                        "aggressor", "victim", "first", "kind",  "type",  "model", NULL};
    size_t header = header_rows(c, table, words);
    bridge_columns columns = header ? columns_of(&table->rows.at[header - 1]) : (bridge_columns){0, 1, 2};
    hash_map seen = {.pool = c->pool};
    for (size_t i = header; i < table->rows.count; i++) {
        const csv_row *row = &table->rows.at[i];
        node_id first = read_net(c, csv_at(row, columns.first)), second = read_net(c, csv_at(row, columns.second));
        if (first == second) fail_at(c->pool, csv_at(row, columns.second).where, "both names are those of one net");
        kind_set kinds = read_bridge_kinds(c, csv_at(row, columns.kind)) & c->options->kinds;
        if (c->excluded[first] || c->excluded[second] || !(c->chosen[first] || c->chosen[second])) continue;
        for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
            if (kind_in(kind, kinds & BRIDGE_KINDS)) add_bridge(c, &seen, kind, first, second);
    }
}

fault_vec population_make(pool *p, testbench *s, const population_options *options) {
    population_builder c = {.pool = p, .testbench = s, .options = options, .signals = testbench_signals(p, s)};
    bool wants_bridges = options->kinds & BRIDGE_KINDS;
    if (wants_bridges && !options->bridges) fail_at(p, NOWHERE, "--model bridge needs its pairs: --bridges FILE");
    if (!wants_bridges && options->bridges) fail_at(p, NOWHERE, "--bridges needs 'bridge' in the list of --model");
    apply_filters(&c);
    add_site_faults(&c);
    if (options->bridges) add_bridges(&c, options->bridges);
    if (!c.faults.count)
        fail_at(p, NOWHERE, "the population is empty: no site is left that has a fault of these models");
    vec_each (f, &c.faults) s->net->nodes.at[f->site].site = s->net->nodes.at[f->other].site = true;
    return c.faults;
}
