/* Lists the faults of a campaign, from the models, the filters and the user's tables of faults and bridges. */
#include "campaign/model/population.h"

#include <string.h>
#include <strings.h>

#include "base/hash.h"
#include "base/json.h"
#include "campaign/model/headings.h"

enum { LAST_HEADER_ROW = 10 };

typedef struct {
    pool *pool;
    testbench *testbench;
    const population_options *options;
    const node_id *signals;
    bool *excluded, *chosen; /* by --exclude, and by --only and --cells-only */
    fault_vec faults, bridges;
    upset_list upsets;
    hash_map bridged; /* from a pair of nets to the kinds that it has so far */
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
    c->upsets = (upset_list){c->pool, c->chosen, .excluded = c->excluded};
}

/* A name keeps the blanks inside its quotes if the circuit has it so. */
static const char *name_in(const population_builder *c, csv_field field) {
    return field.quoted && signal_named(c, field.quoted) != NO_NODE ? field.quoted : field.text;
}

typedef enum { ROW_TITLE, ROW_HEADER, ROW_DATA } row_kind;

/* Signals may be called "mode" or "site", so a header has more headings than other names, and one that is no signal. */
static row_kind kind_of_row(const population_builder *c, const csv_row *row, const char *const *words) {
    size_t headings = 0, mere_headings = 0, signals = 0, other_signals = 0, models = 0;
    vec_each (field, row) {
        bool is_signal = signal_named(c, name_in(c, *field)) != NO_NODE || strchr(field->text, '*');
        bool heads = !strchr(field->text, '*') &&
                     (is_heading(c->pool, field->text, words) || is_model_heading(c->pool, field->text));
        bool heads_report = row->count > 1 && strcmp(field->text, "model") == 0;
        headings += heads;
        mere_headings += heads && (!is_signal || heads_report);
        signals += is_signal;
        other_signals += is_signal && !heads;
        models += !heads && spells_kinds(c->pool, field->text);
    }
    if (mere_headings && headings > other_signals && !models) return ROW_HEADER;
    return signals ? ROW_DATA : ROW_TITLE;
}

/* The header is the last row above the data to have one of the words. */
static table_columns find_header(const population_builder *c, const csv_table *table, const char *const *words) {
    table_columns report = columns_of_table(c->pool, table, table->rows.count > 0);
    if (report.is_report) return report;
    size_t found = 0;
    for (size_t i = 0; i < table->rows.count && i < LAST_HEADER_ROW; i++) {
        row_kind kind = kind_of_row(c, &table->rows.at[i], words);
        if (kind == ROW_DATA) break;
        if (kind == ROW_HEADER) found = i + 1;
    }
    return columns_of_table(c->pool, table, found);
}

/* One file may serve for --rates too. */
static void account_for_columns(const population_builder *c, table_columns *t) {
    static const char *const rate_words[] = {"fit", "rate", "lambda", "weight", NULL};
    if (c->options->has_rates) column_pass_over(t, column_headed(t, rate_words), c->options->notes);
    columns_account(t, c->options->notes);
}

/* Reports have a name that is not in UTF-8 in another form. */
static bool matches_site(const population_builder *c, const char *glob, node_id site) {
    const char *name = node_name(c->testbench->net, site);
    return glob_matches(glob, name) || strcmp(glob, as_utf8(c->pool, name)) == 0;
}

static void list_sites(const population_builder *c, csv_field name, kind_set kinds, bool explicit_seu,
                       kind_set *listed) {
    const testbench *s = c->testbench;
    node_id exact = signal_named(c, name_in(c, name));
    if (exact != NO_NODE && s->net->nodes.at[exact].site) {
        if (explicit_seu && s->net->nodes.at[exact].kind != NODE_CELL)
            fail_at(c->pool, name.where, "'%s' is no cell, so it has no seu; its like is 'flip'", name.text);
        listed[exact] |= kinds;
        return;
    }
    bool matched = false;
    for (node_id id = s->base; id < s->end; id++) {
        if (!s->net->nodes.at[id].site || !matches_site(c, name.text, id)) continue;
        listed[id] |= kinds;
        matched = true;
    }
    if (!matched) fail_at(c->pool, name.where, "'%s' is no site of the hardened circuit", name.text);
}

/* An alias is the same wire as its driver. */
static node_id read_net(const population_builder *c, csv_field name) {
    const testbench *s = c->testbench;
    if (!*name.text) fail_at(c->pool, name.where, "a bridge needs the names of two nets");
    node_id id = signal_named(c, name_in(c, name));
    if (id == NO_NODE) fail_at(c->pool, name.where, "'%s' is no net of the hardened circuit", name.text);
    for (const node *v; (v = &s->net->nodes.at[id])->kind == NODE_BUF && !v->site && v->a > s->base + CONSTANT_1;)
        id = v->a;
    if (!s->net->nodes.at[id].name)
        fail_at(c->pool, name.where, "'%s' is a constant, or has no driver with a name", name.text);
    return id;
}

static bool means_all(const char *word) { return is_one_of(word, (const char *[]){"", "*", "-", "all", "any", NULL}); }

static kind_set bridge_kinds_spelled(pool *p, const char *word) {
    kind_set kinds = kinds_spelled(p, word, TRANSIENT_KINDS);
    return kinds ? kinds : kinds_spelled(p, pool_printf(p, "bridge-%s", word), 0);
}

static bool spells_bridge(pool *p, const char *word) { return bridge_kinds_spelled(p, word) != 0; }

static kind_set read_bridge_kinds(const population_builder *c, csv_field word) {
    if (means_all(word.text)) return BRIDGE_KINDS;
    kind_set kinds = bridge_kinds_spelled(c->pool, word.text);
    if (!kinds || kinds & ~(kind_set)BRIDGE_KINDS)
        fail_at(c->pool, word.where, "a bridge is 'dominant', 'wired-and' or 'wired-or', not '%s'", word.text);
    return kinds;
}

static void add_bridge(population_builder *c, fault_kind kind, node_id first, node_id second) {
    fault f =
        kind == FAULT_BRIDGE_DOMINANT ? (fault){kind, second, .other = first} : (fault){kind, first, .other = second};
    bool swapped = strikes_both(&f) && first > second;
    uint64_t pair = (uint64_t)(swapped ? second : first) << 32 | (swapped ? first : second);
    uint32_t *kinds = map_at(&c->bridged, pair, 0);
    if (kind_in(kind, *kinds)) return;
    *kinds |= 1U << kind;
    vec_push(c->pool, &c->bridges, f);
}

static void add_pair(population_builder *c, csv_field first_name, csv_field second_name, kind_set kinds) {
    node_id first = read_net(c, first_name), second = read_net(c, second_name);
    if (first == second) fail_at(c->pool, second_name.where, "both names are those of one net");
    if (c->excluded[first] || c->excluded[second] || !(c->chosen[first] || c->chosen[second])) return;
    for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
        if (kind_in(kind, kinds & BRIDGE_KINDS)) add_bridge(c, kind, first, second);
}

/* The next column that may have nets: by its heading, or else the first that is free. */
static size_t take_net_column(table_columns *t, const char *const *words) {
    for (size_t i = 0; i < t->width; i++)
        if (!t->taken[i] && is_heading(t->pool, column_heading(t, i), words)) return column_take(t, i);
    size_t column = 0;
    while (column < t->width && t->taken[column]) column++;
    return column_take(t, column);
}

/* The aggressor comes first, unless the headings say otherwise, as "victim" or "net2" before "net1" do. */
static bool is_reversed(const char *a, const char *b) {
    bool numbered = *a && strlen(a) == strlen(b) && strncasecmp(a, b, strlen(a) - 1) == 0;
    if (numbered) return strcasecmp(a, b) > 0;
    return strcasestr(a, "victim") || strcasestr(b, "aggressor") || has_any_word(b, (const char *[]){"first", NULL});
}

static void add_bridges(population_builder *c, const csv_table *table) {
    static const char *const words[] = {"net",       "net1",         "net2",     "neta",      "netb",
                                        "site1",     "site2",        "sitea",    "siteb",     "signal1",
                                        "signal2",   "first",        "firstnet", "second",    "secondnet",
                                        "aggressor", "aggressornet", "victim",   "victimnet", NULL};
    table_columns t = find_header(c, table, words);
    size_t kind = NO_COLUMN;
    for (size_t i = t.width; i-- > 0;)
        if (is_model_heading(c->pool, column_heading(&t, i)) || strcasecmp(column_heading(&t, i), "bridge") == 0)
            kind = i;
    column_take(&t, kind);
    size_t left = take_net_column(&t, words), right = take_net_column(&t, words);
    bool reversed = is_reversed(column_heading(&t, left), column_heading(&t, right));
    if (kind == NO_COLUMN) kind = column_take(&t, t.header ? column_holding(&t, spells_bridge) : 2);
    for (size_t i = t.first_row; i < table->rows.count; i++) {
        const csv_row *row = &table->rows.at[i];
        add_pair(c, csv_at(row, reversed ? right : left), csv_at(row, reversed ? left : right),
                 read_bridge_kinds(c, csv_at(row, kind)) & c->options->kinds);
    }
    account_for_columns(c, &t);
}

/* Reports call a bridge "first+second". */
static bool list_bridge(population_builder *c, csv_field site, kind_set kinds) {
    for (const char *plus = strchr(site.text, '+'); plus; plus = strchr(plus + 1, '+')) {
        csv_field first = {.text = pool_printf(c->pool, "%.*s", (int)(plus - site.text), site.text),
                           .where = site.where};
        if (signal_named(c, first.text) == NO_NODE || signal_named(c, plus + 1) == NO_NODE) continue;
        add_pair(c, first, (csv_field){.text = plus + 1, .where = site.where}, kinds);
        return true;
    }
    return false;
}

static void read_list(population_builder *c, const csv_table *table, kind_set *listed) {
    static const char *const site_words[] = {"site", "name",     "signal",   "net",   "pattern",
                                             "node", "instance", "location", "fault", NULL};
    table_columns t = find_header(c, table, site_words);
    size_t site = column_headed(&t, site_words);
    site = column_take(&t, site != NO_COLUMN ? site : is_model_heading(c->pool, column_heading(&t, 0)));
    size_t model = column_take(&t, t.header ? column_of_models(&t) : 1);
    for (size_t i = t.first_row; i < table->rows.count; i++) {
        pool_poll(c->pool);
        csv_field word = csv_at(&table->rows.at[i], model), name = csv_at(&table->rows.at[i], site);
        bool is_named = !means_all(word.text);
        kind_set kinds = is_named ? kinds_spelled(c->pool, word.text, 1 << FAULT_TRANSIENT) : c->options->kinds;
        bool is_bridge = is_named && kinds && !(kinds & ~(kind_set)BRIDGE_KINDS);
        if (is_bridge && list_bridge(c, name, kinds)) continue;
        if (is_named && kinds == 1 << FAULT_MCU) {
            cell_group struck = neighbours_named(c->pool, c->testbench, c->signals, name);
            upsets_add(&c->upsets, &struck.cells);
            continue;
        }
        if (is_named && (!kinds || kinds & BRIDGE_KINDS))
            fail_at(c->pool, word.where, "'%s' is no model of a fault at one site%s", word.text,
                    kinds ? "; write stuck or intermittent, and list bridges with --bridges" : "");
        list_sites(c, name, kinds, is_named && kinds == 1 << FAULT_SEU, listed);
    }
    account_for_columns(c, &t);
}

static void add_site_faults(population_builder *c) {
    const testbench *s = c->testbench;
    kind_set *listed = NEW_ARRAY(c->pool, kind_set, s->end);
    if (c->options->list) read_list(c, c->options->list, listed);
    for (node_id id = s->base; id < s->end; id++) {
        const node *v = &s->net->nodes.at[id];
        if (!v->site || !c->chosen[id] || c->excluded[id]) continue;
        kind_set kinds =
            (c->options->list ? listed[id] : c->options->kinds) & ~(kind_set)(BRIDGE_KINDS | 1 << FAULT_MCU);
        for (fault_kind kind = 0; kind < FAULT_KINDS; kind++)
            if (kind_in(kind, kinds) && (kind != FAULT_SEU || v->kind == NODE_CELL))
                vec_push(c->pool, &c->faults, fault_at(kind, id));
    }
}

fault_vec population_make(pool *p, testbench *s, const population_options *options) {
    population_builder c = {
        .pool = p, .testbench = s, .options = options, .signals = testbench_signals(p, s), .bridged.pool = p};
    bool wants_bridges = options->kinds & BRIDGE_KINDS;
    if (wants_bridges && !options->bridges) fail_at(p, NOWHERE, "--model bridge needs its pairs: --bridges FILE");
    if (!wants_bridges && options->bridges) fail_at(p, NOWHERE, "--bridges needs 'bridge' in the list of --model");
    apply_filters(&c);
    add_site_faults(&c);
    if (options->bridges) add_bridges(&c, options->bridges);
    vec_each (bridge, &c.bridges) vec_push(p, &c.faults, *bridge);
    cell_groups groups = neighbours_read(p, s, &options->neighbours, options->notes);
    vec_each (group, &groups) upsets_add_subsets(&c.upsets, group, options->neighbours.at_once);
    vec_each (upset, &c.upsets.faults) vec_push(p, &c.faults, *upset);
    if (!c.faults.count)
        fail_at(p, NOWHERE, "the population is empty: no site is left that has a fault of these models");
    netlist *forms[] = {s->net, s->running};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        vec_each (f, &c.faults) forms[i]->nodes.at[f->site].site = forms[i]->nodes.at[f->other].site = true;
    return c.faults;
}

uint64_t population_hash(pool *p, const fault_vec *faults) {
    u32_vec words = {0};
    vec_each (f, faults) {
        u32_append(p, &words, (uint32_t[]){f->kind, f->site, f->other}, 3);
        if (f->cell_count) u32_append(p, &words, f->cells, f->cell_count);
    }
    uint64_t hash = hash_bytes(words.at, words.count * sizeof *words.at);
    pool_release(words.at);
    return hash;
}
