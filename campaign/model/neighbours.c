/* Reads which cells are neighbours: from a table with a group in each row, or from the names of registers. */
#include "campaign/model/neighbours.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "campaign/model/headings.h"
#include "netlist/bus.h"

static const char *const cell_words[] = {"cell",  "flipflop",  "flop",   "ff",       "neighbour", "neighbor", "site",
                                         "bit",   "net",       "signal", "name",     "member",    "first",    "second",
                                         "third", "aggressor", "victim", "register", "pattern",   "instance", NULL};
static const char *const label_words[] = {"group", "groupid", "cluster", "word", "id", NULL};

typedef struct {
    const char *name;
    node_id cell;
} named_cell;

typedef struct {
    pool *pool;
    const testbench *testbench;
    const node_id *signals;
    VEC(named_cell) named; /* each cell, under each of its names */
    cell_groups groups;
} group_reader;

/* The cell whose value a signal carries, or NO_NODE. */
static node_id cell_behind(const testbench *s, const node_id *signals, node_id id) {
    for (; id != NO_NODE; id = s->net->nodes.at[id].a) {
        const node *v = &s->net->nodes.at[id];
        if (v->kind == NODE_CELL) return v->site ? id : NO_NODE;
        const char *name = node_name(s->net, id), *suffix = strstr(name, AS_READ_SUFFIX);
        node_id stored = suffix ? signals[names_find(s->net->names, name, (size_t)(suffix - name))] : NO_NODE;
        if (stored != NO_NODE && s->net->nodes.at[stored].kind == NODE_CELL) return stored;
        if (v->kind != NODE_BUF || v->site || !testbench_holds(s, v->a)) break;
    }
    return NO_NODE;
}

static node_id cell_named(const testbench *s, const node_id *signals, const char *name) {
    return cell_behind(s, signals, signals[names_find(s->net->names, name, strlen(name))]);
}

static void list_named_cells(group_reader *r) {
    const name_table *names = r->testbench->hardened->names;
    for (name_id name = 1; name < names_count(names); name++) {
        node_id cell = cell_behind(r->testbench, r->signals, r->signals[name]);
        if (cell != NO_NODE) vec_push(r->pool, &r->named, (named_cell){names_text(names, name), cell});
    }
}

/* Of "word[7:4]". Every bit must be a cell. */
static bool add_range(const group_reader *r, const char *name, u32_vec *cells) {
    const char *bracket = strrchr(name, '[');
    char *colon, *end;
    long left = bracket ? strtol(bracket + 1, &colon, 10) : 0;
    if (!bracket || colon == bracket + 1 || *colon != ':') return false;
    long right = strtol(colon + 1, &end, 10);
    if (end == colon + 1 || strcmp(end, "]") != 0) return false;
    const char *bus = pool_printf(r->pool, "%.*s", (int)(bracket - name), name);
    for (long index = left;; index += left < right ? 1 : -1) {
        node_id cell = cell_named(r->testbench, r->signals, bus_bit_name(r->pool, bus, index));
        if (cell == NO_NODE) return false;
        vec_push(r->pool, cells, cell);
        if (index == right) return true;
    }
}

/* Of a name, a range, a bus or a glob. Says whether there is any. */
static bool add_cells(const group_reader *r, const char *name, u32_vec *cells) {
    node_id exact = cell_named(r->testbench, r->signals, name);
    if (exact != NO_NODE) vec_push(r->pool, cells, exact);
    if (exact != NO_NODE || add_range(r, name, cells)) return true;
    size_t before = cells->count;
    const char *bits = pool_printf(r->pool, "%s[*]", name);
    pool_poll(r->pool);
    vec_each (one, &r->named)
        if (glob_matches(name, one->name) || glob_matches(bits, one->name)) vec_push(r->pool, cells, one->cell);
    return cells->count > before;
}

/* A field may hold several names. Returns the first that stands for no cell, or NULL. */
static const char *add_field(const group_reader *r, csv_field field, u32_vec *cells) {
    if (field.quoted && add_cells(r, field.quoted, cells)) return NULL;
    if (add_cells(r, field.text, cells)) return NULL;
    string_vec names = strings_split(r->pool, field.text, " \t\r\n,;+");
    vec_each (name, &names)
        if (!add_cells(r, *name, cells)) return *name;
    return names.count ? NULL : field.text;
}

static bool names_cells(const group_reader *r, csv_field field) {
    u32_vec cells = {0};
    bool found = *field.text && !add_field(r, field, &cells);
    pool_release(cells.at);
    return found;
}

/* "cell 2" and "FF_b" count as "cell" and "FF" do. */
static bool is_numbered_heading(pool *p, const char *field, const char *const *words) {
    size_t length = strlen(field);
    while (length && isdigit((unsigned char)field[length - 1])) length--;
    if (length > 2 && strchr(" _-", field[length - 2])) length -= 2;
    return is_heading(p, field, words) || is_heading(p, pool_printf(p, "%.*s", (int)length, field), words);
}

/* The header is the first row above the first cell to have a heading. A cell may be called "word" or "ff1", so a row is
 * also the header if it has a heading that is no cell, and no cell that is no heading. */
static size_t count_header_rows(const group_reader *r, const csv_table *table) {
    size_t found = 0;
    for (size_t i = 0; i < table->rows.count; i++) {
        bool has_heading = false, has_cell = false, has_other_cell = false;
        vec_each (field, &table->rows.at[i]) {
            bool heads =
                is_numbered_heading(r->pool, field->text, cell_words) || is_heading(r->pool, field->text, label_words);
            bool is_cell = names_cells(r, *field);
            has_heading |= heads && !is_cell;
            has_cell |= is_cell;
            has_other_cell |= is_cell && !heads;
        }
        if (has_other_cell || (has_cell && (found || !has_heading))) break;
        if (has_heading && !found) found = i + 1;
    }
    return found;
}

static bool has_cells(const group_reader *r, const table_columns *t, size_t column) {
    const char *heading = column_heading(t, column);
    if (!*heading || is_numbered_heading(r->pool, heading, cell_words)) return true;
    if (is_comment_heading(heading) || is_heading(r->pool, heading, label_words)) return false;
    for (size_t i = t->first_row; i < t->table->rows.count; i++)
        if (names_cells(r, csv_at(&t->table->rows.at[i], column))) return true;
    return false;
}

/* Takes the columns of cells, and returns the one that labels the groups, or NO_COLUMN. */
static size_t take_columns(const group_reader *r, table_columns *t) {
    size_t label = NO_COLUMN, taken = 0;
    for (size_t i = 0; i < t->width; i++) {
        if (label == NO_COLUMN && is_heading(r->pool, column_heading(t, i), label_words)) label = i;
        if (!has_cells(r, t, i)) continue;
        column_take(t, i);
        taken += *column_heading(t, i) != '\0';
    }
    column_take(t, label);
    /* Alone, a column "word" has the buses themselves. */
    return taken || label == NO_COLUMN || !names_cells(r, csv_at(&t->table->rows.at[t->first_row], label)) ? label
                                                                                                           : NO_COLUMN;
}

static void read_row(const group_reader *r, const table_columns *t, const csv_row *row, size_t label, u32_vec *cells) {
    for (size_t i = 0; i < row->count; i++) {
        csv_field field = row->at[i];
        if (!t->taken[i] || i == label || !*field.text || strcmp(field.text, "-") == 0) continue;
        const char *stranger = add_field(r, field, cells);
        if (stranger && *stranger == '#') return;
        if (stranger) fail_at(r->pool, field.where, "'%s' matches no flip-flop of the hardened circuit", stranger);
    }
}

/* Rows with one label make one group. */
static void read_table(group_reader *r, const csv_table *table, string_vec *notes) {
    table_columns t = columns_of_table(r->pool, table, count_header_rows(r, table));
    if (t.first_row == table->rows.count)
        fail_at(r->pool, (place){.file = table->file}, "there is no group of flip-flops in this file");
    size_t label = take_columns(r, &t);
    name_table *labels = names_new(r->pool);
    u32_vec group_of_label = {0};
    for (const csv_row *row = table->rows.at + t.first_row; row < table->rows.at + table->rows.count; row++) {
        name_id name = names_add(labels, csv_at(row, label).text);
        if (name > group_of_label.count) vec_push(r->pool, &group_of_label, (uint32_t)r->groups.count);
        size_t group = name && group_of_label.at ? group_of_label.at[name - 1] : r->groups.count;
        if (group == r->groups.count) vec_push(r->pool, &r->groups, (cell_group){.where = row->at[0].where});
        if (r->groups.at) read_row(r, &t, row, label, &r->groups.at[group].cells);
    }
    columns_account(&t, notes);
}

static void sort_uniquely(u32_vec *cells) {
    u32_sort(cells->at, cells->count);
    size_t kept = 0;
    vec_each (cell, cells)
        if (!kept || cells->at[kept - 1] != *cell) cells->at[kept++] = *cell;
    cells->count = kept;
}

static void require_two_cells(pool *p, cell_group *group) {
    sort_uniquely(&group->cells);
    if (group->cells.count < 2) fail_at(p, group->where, "a group of neighbours needs at least two flip-flops");
}

/* The name of a memory stands for each of its words. */
static void add_words(group_reader *r, const char *glob) {
    const char *of_memory = pool_printf(r->pool, "%s[*]", glob);
    name_table *buses = names_new(r->pool);
    cell_groups words = {0};
    vec_each (one, &r->named) {
        int32_t index;
        char *bus = pool_printf(r->pool, "%.*s", (int)bus_split(one->name, strlen(one->name), &index), one->name);
        bool matches = *bus && (glob_matches(glob, bus) || glob_matches(of_memory, bus));
        name_id word = matches ? names_add(buses, bus) : NO_NAME;
        if (word > words.count) vec_push(r->pool, &words, (cell_group){0});
        if (word && words.at) vec_push(r->pool, &words.at[word - 1].cells, one->cell);
        pool_release(bus);
    }
    size_t before = r->groups.count;
    vec_each (word, &words) {
        sort_uniquely(&word->cells);
        if (word->cells.count > 1) vec_push(r->pool, &r->groups, *word);
    }
    if (r->groups.count == before)
        fail_at(r->pool, NOWHERE, "--words '%s' matches no register or memory word of two or more flip-flops", glob);
}

cell_groups neighbours_read(pool *p, const testbench *s, const neighbour_options *options, string_vec *notes) {
    if (!options->table && !options->words.count) return (cell_groups){0};
    group_reader r = {p, s, .signals = testbench_signals(p, s)};
    list_named_cells(&r);
    if (options->table) read_table(&r, options->table, notes);
    vec_each (group, &r.groups) require_two_cells(p, group);
    vec_each (glob, &options->words) add_words(&r, *glob);
    return r.groups;
}

/* A name may have a + in it too. */
cell_group neighbours_named(pool *p, const testbench *s, const node_id *signals, csv_field name) {
    cell_group group = {.where = name.where};
    for (const char *start = name.text, *end = start; *start;) {
        end += strcspn(end, "+");
        node_id cell = cell_named(s, signals, pool_printf(p, "%.*s", (int)(end - start), start));
        if (cell == NO_NODE && !*end) fail_at(p, name.where, "'%s' is no flip-flop of the hardened circuit", start);
        end += *end == '+';
        if (cell == NO_NODE) continue;
        vec_push(p, &group.cells, cell);
        start = end;
    }
    require_two_cells(p, &group);
    return group;
}
