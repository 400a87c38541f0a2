/* Reads input vectors from a VCD, by sampling the inputs before each active edge of a clock. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/scanner.h"
#include "base/text.h"
#include "formats/vectors/columns.h"
#include "netlist/bus.h"
#include "netlist/clocks.h"

enum { MOST_BITS = 1 << 22 };

typedef struct {
    uint32_t first_bit, width;
} dumped_signal;

/* A signal, or a part of one, as one scope declares it. */
typedef struct {
    const char *name, *other_name; /* one is as written, and one has each %XX as its byte */
    uint32_t scope, signal;
    bool indexed;
    long left, right;
} declaration;

typedef struct {
    uint32_t column;
    char inactive, sampled;
    bool is_held;
} dumped_reset;

typedef struct {
    pool *pool;
    const netlist *net;
    scanner in;
    place where; /* of the last word */
    text word;
    name_table *codes;
    VEC(dumped_signal) signals; /* by code, less 1 */
    VEC(declaration) declarations;
    VEC(dumped_reset) resets;
    uint32_t bit_count, scope_count, clock;
    uint32_t *column_of;
    char *bits;    /* '0', '1' or 'x' */
    char *sampled; /* the inputs, then the clock, at the end of the last time step */
    bool warned;
    u32_vec edge_inputs; /* positions of the ticks whose column is their clock */
    bool is_own;         /* ftx wrote it: its first signal is the clock, and its names have no ranges */
    input_vectors vectors;
} dump;

/* "" at the end of the file. Lasts until the next call. */
static const char *next_word(dump *d) {
    while (!scan_ended(&d->in) && isspace((unsigned char)*d->in.at)) scan_byte(&d->in);
    d->where = scan_place(&d->in);
    const char *start = d->in.at;
    while (!scan_ended(&d->in) && !isspace((unsigned char)*d->in.at)) d->in.at++;
    text_truncate(&d->word, 0);
    text_bytes(&d->word, start, (size_t)(d->in.at - start));
    return text_string(&d->word);
}

static bool at_end_of_section(dump *d) {
    if (!*next_word(d)) fail_at(d->pool, d->where, "the file ends before $end");
    return strcasecmp(d->word.at, "$end") == 0;
}

static void skip_section(dump *d) {
    while (!at_end_of_section(d)) continue;
}

static const char *unescaped(pool *p, const char *name) {
    text plain = {.pool = p};
    for (const char *c = name; *c; c++) {
        bool is_escape = *c == '%' && isxdigit((unsigned char)c[1]) && isxdigit((unsigned char)c[2]);
        text_char(&plain, (char)(is_escape ? strtol((char[]){c[1], c[2], 0}, NULL, 16) : *c));
        if (is_escape) c += 2;
    }
    return text_string(&plain);
}

static void read_declaration(dump *d, uint32_t scope) {
    next_word(d);
    long width = strtol(next_word(d), NULL, 10);
    if (width < 0 || width > MOST_BITS - (long)d->bit_count) fail_at(d->pool, d->where, "this signal is too wide");
    name_id code = names_add(d->codes, next_word(d));
    if (code == NO_NAME) fail_at(d->pool, d->where, "the file ends in a declaration");
    if (code > d->signals.count) {
        vec_push(d->pool, &d->signals, (dumped_signal){d->bit_count, (uint32_t)width});
        d->bit_count += (uint32_t)width;
    }
    text name = {.pool = d->pool};
    while (!at_end_of_section(d)) text_put(&name, d->word.at + (d->word.at[0] == '\\'));
    width = d->signals.at[code - 1].width;
    declaration declared = {text_string(&name), NULL, scope, code - 1, width > 1, width - 1, 0};
    char *bracket = strrchr(declared.name, '['), *colon = bracket ? strchr(bracket, ':') : NULL;
    if (colon && !d->is_own) {
        declared.left = strtol(bracket + 1, NULL, 10) % MOST_BITS;
        declared.right = strtol(colon + 1, NULL, 10) % MOST_BITS;
        declared.indexed = true;
        *bracket = '\0';
    }
    if (strchr(declared.name, '%')) {
        const char *written = declared.name, *plain = unescaped(d->pool, written);
        declared.name = d->is_own ? plain : written;
        declared.other_name = d->is_own ? written : plain;
    }
    bool is_own_clock = d->is_own && code == 1;
    if (!is_own_clock) vec_push(d->pool, &d->declarations, declared);
}

static void read_definitions(dump *d) {
    u32_vec scopes = {0};
    vec_push(d->pool, &scopes, d->scope_count++);
    for (const char *word = next_word(d); strcasecmp(word, "$enddefinitions") != 0; word = next_word(d)) {
        if (*word != '$') fail_at(d->pool, d->where, "expected a declaration or $enddefinitions, not '%s'", word);
        if (strcasecmp(word, "$var") == 0) {
            read_declaration(d, vec_last(&scopes));
            continue;
        }
        if (strcasecmp(word, "$version") == 0) {
            if (at_end_of_section(d)) continue;
            d->is_own = strcmp(d->word.at, "ftx") == 0;
            skip_section(d);
            continue;
        }
        if (strcasecmp(word, "$scope") == 0) vec_push(d->pool, &scopes, d->scope_count++);
        if (strcasecmp(word, "$upscope") == 0 && scopes.count > 1) scopes.count--;
        skip_section(d);
    }
    skip_section(d);
}

static void name_bits(const dump *d, column_names *columns, const declaration *declared) {
    dumped_signal bits = d->signals.at[declared->signal];
    if (bits.width == 1) columns_add(columns, declared->name, bits.first_bit);
    for (long i = 0; declared->indexed && i < bits.width; i++) {
        char *name =
            bus_bit_name(d->pool, declared->name, declared->left + (declared->left < declared->right ? i : -i));
        columns_add(columns, name, bits.first_bit + (uint32_t)i);
        pool_release(name);
    }
}

static uint32_t find_clock(const dump *d, const column_names *columns) {
    if (d->is_own && d->bit_count) return 0;
    const netlist *n = d->net;
    if (n->clock && netlist_reads_clock(n)) return columns_find(columns, n->clock);
    const char *clocks[] = {n->clock ? n->clock : "", "clk", "clock", "CLK", "CLOCK"};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        uint32_t clock = columns_find(columns, clocks[i]);
        for (size_t j = 0; j < n->inputs.count; j++)
            if (d->column_of[j] == clock) clock = NO_BIT;
        for (size_t j = 0; i && j < n->outputs.count; j++)
            if (strcmp(output_name(n, j), clocks[i]) == 0) clock = NO_BIT;
        if (clock != NO_BIT) return clock;
    }
    return NO_BIT;
}

static void take_ticks_from_clocks(dump *d, column_names *columns) {
    const netlist *n = d->net;
    for (uint32_t i = 0; i < n->inputs.count && !d->is_own; i++) {
        const node *v = &n->nodes.at[n->inputs.at[i]];
        if (!is_tick(v)) continue;
        const char *clock = n->domains.at[v->domain - 1].port;
        uint32_t column = columns_find(columns, clock);
        if (column == NO_BIT) fail_at(d->pool, d->where, "the vectors have no values for the clock '%s'", clock);
        columns_add(columns, node_name(n, n->inputs.at[i]), column);
        vec_push(d->pool, &d->edge_inputs, i);
    }
}

/* A test bench and the design's instances often have signals of one name. The first scope that has the most of the
 * inputs wins. */
static void choose_signals(dump *d) {
    name_table *wanted = names_new(d->pool);
    vec_each (input, &d->net->inputs) {
        const char *name = node_name(d->net, *input);
        names_intern(wanted, name, strcspn(name, "["));
    }
    vec_each (domain, &d->net->domains) names_intern(wanted, domain->port, strcspn(domain->port, "["));
    uint32_t *scores = NEW_ARRAY(d->pool, uint32_t, d->scope_count), best = 0;
    vec_each (declared, &d->declarations)
        scores[declared->scope] += names_find(wanted, declared->name, strcspn(declared->name, "[")) != NO_NAME;
    for (uint32_t scope = 0; scope < d->scope_count; scope++)
        if (scores[scope] > scores[best]) best = scope;
    column_names columns = columns_new(d->pool);
    for (int pass = 0; pass < 2; pass++)
        vec_each (declared, &d->declarations)
            if ((declared->scope == best) == (pass == 0)) name_bits(d, &columns, declared);
    vec_each (declared, &d->declarations) {
        declaration other = *declared;
        other.name = declared->other_name;
        if (other.name) name_bits(d, &columns, &other);
    }
    take_ticks_from_clocks(d, &columns);
    d->column_of = columns_of_inputs(&columns, d->net, d->where);
    d->clock = find_clock(d, &columns);
    vec_each (held, &d->net->held)
        if (held->is_reset && columns_find(&columns, held->name) != NO_BIT)
            vec_push(d->pool, &d->resets,
                     (dumped_reset){columns_find(&columns, held->name), held->value ? '1' : '0', 'x', true});
    vec_each (input, &d->net->inputs) {
        const reset_port *reset = netlist_reset_at(d->net, *input);
        uint32_t column = d->column_of[input - d->net->inputs.at];
        if (reset && column != NO_BIT && !d->is_own)
            vec_push(d->pool, &d->resets, (dumped_reset){column, reset->level ? '0' : '1', 'x', false});
    }
}

/* Cycle 0 is the first after the reset at power-up. */
static void add_cycle(dump *d) {
    vec_each (reset, &d->resets) {
        if (reset->sampled == reset->inactive) continue;
        if (!d->vectors.count) return;
        if (reset->is_held) fail_at(d->pool, d->where, "the reset is asserted again; vectors run from one reset");
    }
    vec_push(d->pool, &d->vectors, NEW_ARRAY(d->pool, bool, d->net->inputs.count));
    for (size_t i = 0; i < d->net->inputs.count; i++) {
        vec_last(&d->vectors)[i] = d->sampled[i] == '1';
        if (d->sampled[i] != 'x' || d->warned) continue;
        warn_at(d->pool, d->where, "the input '%s' is unknown in cycle %zu; unknown inputs are taken as 0",
                node_name(d->net, d->net->inputs.at[i]), d->vectors.count - 1);
        d->warned = true;
    }
}

/* Turns the sampled level of each clock into its tick, and says whether there is any. */
static bool sample_ticks(dump *d) {
    bool any = false;
    vec_each (i, &d->edge_inputs) {
        char before = d->net->domains.at[d->net->nodes.at[d->net->inputs.at[*i]].domain - 1].falling ? '1' : '0';
        bool ticks = d->sampled[*i] == before && d->bits[d->column_of[*i]] == (before ^ 1);
        d->sampled[*i] = ticks ? '1' : '0';
        any |= ticks;
    }
    return any;
}

/* A flip-flop sees the values from before its clock's edge. With no clock, each time step is a cycle. */
static void end_time_step(dump *d) {
    size_t count = d->net->inputs.count;
    if (d->edge_inputs.count) {
        if (sample_ticks(d)) add_cycle(d);
    } else if (d->clock != NO_BIT) {
        char before = d->net->falling_edge ? '1' : '0';
        if (d->sampled[count] == before && d->bits[d->clock] == (before ^ 1)) add_cycle(d);
        d->sampled[count] = d->bits[d->clock];
    }
    for (size_t i = 0; i < count; i++)
        d->sampled[i] =
            (char)(d->column_of[i] == NO_BIT ? '0' + input_without_column(d->net, i) : d->bits[d->column_of[i]]);
    vec_each (reset, &d->resets) reset->sampled = d->bits[reset->column];
    if (d->clock == NO_BIT && !d->edge_inputs.count) add_cycle(d);
}

static void change(dump *d, const char *digits, size_t length, const char *code) {
    name_id found = names_find(d->codes, code, strlen(code));
    if (found == NO_NAME) fail_at(d->pool, d->where, "no signal is declared with the code '%s'", code);
    dumped_signal target = d->signals.at[found - 1];
    for (size_t i = 0; i < target.width && length; i++) {
        char digit = (char)(i < length ? digits[length - 1 - i] : digits[0] == '1' ? '0' : digits[0]);
        d->bits[target.first_bit + target.width - 1 - i] = (char)(digit == '0' || digit == '1' ? digit : 'x');
    }
}

static void read_changes(dump *d) {
    long double now = -1;
    for (const char *word = next_word(d); *word; word = next_word(d)) {
        const char *digits = d->in.at - d->word.count + 1;
        size_t length = d->word.count - 1;
        if (*word == '#') {
            long double time = strtold(word + 1, NULL);
            if (!isdigit((unsigned char)word[1])) fail_at(d->pool, d->where, "expected a time, not '%s'", word);
            if (time < now) fail_at(d->pool, d->where, "the time '%s' is earlier than the one before it", word);
            if (now >= 0 && time > now) end_time_step(d);
            now = time;
        } else if (strcasecmp(word, "$comment") == 0) {
            skip_section(d);
        } else if (strchr("bBrRsS", *word)) {
            bool is_binary = *word == 'b' || *word == 'B';
            change(d, digits, is_binary ? length : 0, next_word(d));
        } else if (strchr("01xXzZuUwWlLhH-", *word)) {
            change(d, word, 1, word + 1);
        } else if (*word != '$') {
            fail_at(d->pool, d->where, "expected a time or a change of value, not '%s'", word);
        }
    }
    end_time_step(d);
}

input_vectors vector_dump_parse(pool *p, const netlist *n, const char *file, const char *bytes, size_t size) {
    dump d = {p, n, scan_start(file, bytes, size), .word.pool = p, .codes = names_new(p)};
    read_definitions(&d);
    choose_signals(&d);
    d.bits = memset(pool_alloc(p, d.bit_count + 1, 1), 'x', d.bit_count);
    d.sampled = memset(pool_alloc(p, n->inputs.count + 1, 1), 'x', n->inputs.count + 1);
    read_changes(&d);
    return d.vectors;
}
