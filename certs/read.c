/* Reads the claim of a certificate back into circuits, and the manifest of a bundle, so that they can be compared with
 * the user's files. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "certs/certificate.h"
#include "certs/manifest.h"
#include "faultsem/clock_match.h"
#include "faultsem/excuses.h"
#include "faultsem/start_terms.h"

typedef struct {
    pool *pool;
    const char *file, *at, *end, *line_start;
    size_t line;
    text string;
} reader;

_Noreturn static void expected(const reader *r, const char *what) {
    fail_at(r->pool, (place){r->file, r->line, (size_t)(r->at - r->line_start) + 1}, "expected %s%s", what,
            r->at == r->end ? ", but the certificate is cut short" : "");
}

static bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r'; }

static bool line_goes_on(reader *r) {
    while (r->at < r->end && is_blank(*r->at)) r->at++;
    return r->at < r->end && *r->at != '\n';
}

static void end_line(reader *r) {
    if (line_goes_on(r)) expected(r, "the end of the line");
    while (!line_goes_on(r) && r->at < r->end) {
        r->line_start = ++r->at;
        r->line++;
    }
}

static size_t word_length(reader *r) {
    line_goes_on(r);
    size_t length = 0;
    while (r->at + length < r->end && !is_blank(r->at[length]) && r->at[length] != '\n') length++;
    return length;
}

static bool accept(reader *r, const char *word) {
    size_t length = word_length(r);
    if (length != strlen(word) || memcmp(r->at, word, length) != 0) return false;
    r->at += length;
    return true;
}

static void keyword(reader *r, const char *word) {
    if (!accept(r, word)) expected(r, pool_printf(r->pool, "'%s'", word));
}

static uint32_t number_below(reader *r, size_t bound) {
    size_t length = word_length(r);
    uint64_t value = length ? 0 : bound;
    for (size_t i = 0; i < length && value < bound; i++)
        value = isdigit((unsigned char)r->at[i]) ? 10 * value + (uint64_t)(r->at[i] - '0') : bound;
    if (value >= bound) expected(r, pool_printf(r->pool, "a number below %zu", bound));
    r->at += length;
    return (uint32_t)value;
}

static uint32_t number_line(reader *r, const char *word, size_t bound) {
    keyword(r, word);
    uint32_t value = number_below(r, bound);
    end_line(r);
    return value;
}

static size_t choice_line(reader *r, const char *word, const char *const *choices, size_t count) {
    keyword(r, word);
    for (size_t i = 0; i < count; i++)
        if (accept(r, choices[i])) {
            end_line(r);
            return i;
        }
    expected(r, pool_printf(r->pool, "a known %s", word));
}

static char escaped_byte(reader *r) {
    if (r->end - r->at < 4 || r->at[1] != 'x' || !isxdigit((unsigned char)r->at[2]) ||
        !isxdigit((unsigned char)r->at[3]))
        expected(r, "\\xHH");
    char byte = (char)strtol((char[]){r->at[2], r->at[3], 0}, NULL, 16);
    r->at += 4;
    return byte;
}

/* Lasts until the next call. */
static const char *string(reader *r) {
    if (!line_goes_on(r) || *r->at != '"') expected(r, "a string");
    text_truncate(&r->string, 0);
    for (r->at++; r->at == r->end || *r->at != '"';) {
        if (r->at == r->end || *r->at == '\n') expected(r, "the end of the string");
        char byte = (char)(*r->at == '\\' ? escaped_byte(r) : *r->at++);
        if (!byte) expected(r, "no NUL in a string");
        text_char(&r->string, byte);
    }
    r->at++;
    return text_string(&r->string);
}

static void read_node(reader *r, netlist *n, size_t count) {
    static const char letters[] = "-icbnao";
    const char *letter = word_length(r) == 1 && *r->at ? strchr(letters + 1, tolower((unsigned char)*r->at)) : NULL;
    if (!letter) expected(r, "an input, a cell or a gate");
    node v = {.kind = (uint8_t)(letter - letters), .site = *r->at++ != *letter};
    if (v.kind == NODE_CELL) v.start = number_below(r, 2);
    if (has_operand(&v)) v.a = number_below(r, v.kind == NODE_CELL ? count : n->nodes.count);
    if (is_binary(&v)) v.b = number_below(r, n->nodes.count);
    if (line_goes_on(r)) v.name = names_add(n->names, string(r));
    end_line(r);
    netlist_add(n, v);
}

static netlist *read_circuit(reader *r, const char *title) {
    netlist *n = netlist_new(r->pool, title);
    keyword(r, "circuit");
    size_t count = number_below(r, MOST_NODES), outputs = number_below(r, MOST_NODES);
    if (count <= CONSTANT_1) expected(r, "a circuit that begins with the two constants");
    end_line(r);
    for (node_id id = 0; id <= CONSTANT_1; id++) {
        keyword(r, id ? "1" : "0");
        if (line_goes_on(r)) n->nodes.at[id].name = names_add(n->names, string(r));
        end_line(r);
    }
    while (n->nodes.count < count) read_node(r, n, count);
    while (n->outputs.count < outputs) {
        keyword(r, "output");
        node_id driver = number_below(r, count);
        netlist_output(n, names_add(n->names, string(r)), driver);
        end_line(r);
    }
    return n;
}

static void read_port_map(reader *r, contract *c) {
    keyword(r, "feeds");
    while (c->feeds.count < c->hardened->inputs.count)
        vec_push(r->pool, &c->feeds,
                 accept(r, "free")   ? FEED_FREE
                 : accept(r, "low")  ? FEED_LOW
                 : accept(r, "high") ? FEED_HIGH
                                     : number_below(r, c->source->inputs.count));
    end_line(r);
    while (c->delivers.count < c->source->outputs.count) {
        keyword(r, "delivers");
        delivery d = {0};
        do d.ports[d.count++] = number_below(r, c->hardened->outputs.count);
        while (d.count < REPLICAS && (d.count > 1 || line_goes_on(r)));
        end_line(r);
        vec_push(r->pool, &c->delivers, d);
    }
}

/* The rest of a line. */
static u32_vec read_rising(reader *r, size_t bound) {
    u32_vec nodes = {0};
    for (node_id id = 0; line_goes_on(r);) {
        id += number_below(r, bound - id);
        vec_push(r->pool, &nodes, id);
    }
    end_line(r);
    return nodes;
}

static u32_vec read_gaps(reader *r, const netlist *n) { return read_rising(r, n->nodes.count); }

static void read_start_terms(reader *r, contract *c) {
    start_terms *t = &c->start;
    while (accept(r, "reset")) {
        uint32_t input = number_below(r, c->source->inputs.count);
        vec_push(r->pool, &t->resets, (reset_input){input, number_below(r, 2)});
        end_line(r);
    }
    if (accept(r, "reset-again")) {
        t->again = number_below(r, 2);
        end_line(r);
    }
    if (accept(r, "power-up")) {
        t->cycles = number_below(r, MOST_NODES);
        t->settling = number_below(r, t->cycles + 1);
        end_line(r);
    }
    if (accept(r, "unknown")) t->unknown = read_gaps(r, c->hardened);
    if (accept(r, "open")) t->open = read_gaps(r, c->source);
    if (accept(r, "dont-care")) t->dont_cares = read_gaps(r, c->source);
}

static void read_excuses(reader *r, contract *c) {
    if (accept(r, "assumption")) {
        vec_push(r->pool, &c->excuses.assumption, number_below(r, c->hardened->nodes.count));
        end_line(r);
    }
    if (accept(r, "alarms")) {
        c->excuses.within = number_below(r, MOST_NODES);
        c->excuses.alarms = read_gaps(r, c->hardened);
    }
}

static void read_limits(reader *r, contract *c) {
    if (accept(r, "at-once")) {
        c->faults.at_once = number_below(r, UINT32_MAX);
        end_line(r);
    }
    if (accept(r, "max-faults")) {
        c->faults.most_faults = number_below(r, UINT32_MAX);
        if (!c->faults.most_faults) expected(r, "at least one fault");
        end_line(r);
    }
    if (accept(r, "ticks")) c->ticks = read_gaps(r, c->hardened);
}

/* Witnesses are evidence, which the verifier judges. The other parts of a campaign's bundle are built with them. */
static void read_witness(reader *r, contract *c) {
    source_run *run = &c->witness;
    if (accept(r, "resolved")) {
        end_line(r);
        run->resolved = read_circuit(r, "resolved");
        keyword(r, "image");
        run->image = read_gaps(r, run->resolved);
        bool same_ports = run->resolved->inputs.count == c->source->inputs.count &&
                          run->resolved->outputs.count == c->source->outputs.count;
        if (!same_ports || run->image.count != c->source->nodes.count) expected(r, "an image of the whole source");
    }
    size_t size = (run->resolved ? run->resolved : c->source)->nodes.count;
    node_id *original = NEW_ARRAY(r->pool, node_id, size);
    for (node_id id = 0; id < netlist_size(c->source); id++) original[source_run_image(run, id)] = id;
    while (accept(r, "follow")) {
        follower f = {original[number_below(r, size)], {0}};
        for (unsigned j = 0; j < REPLICAS; j++) f.literals[j] = number_below(r, 2 * c->hardened->nodes.count);
        if (c->source->nodes.at[f.cell].kind != NODE_CELL) expected(r, "a cell of the source");
        vec_push(r->pool, &run->followers, f);
        end_line(r);
    }
}

static contract *read_contract(reader *r, fault_rules faults, string_vec assumptions) {
    contract *c = NEW(r->pool, contract);
    *c = (contract){.faults = faults, .assumptions = assumptions};
    const char *names[SCHEME_COUNT];
    for (scheme s = 0; s < SCHEME_COUNT; s++) names[s] = schemes[s].name;
    c->scheme = (scheme)choice_line(r, "scheme", names, SCHEME_COUNT);
    c->strike_inputs = number_line(r, "strike-inputs", 2);
    netlist *source = read_circuit(r, "source"), *hardened = read_circuit(r, "hardened");
    c->source = source;
    c->hardened = hardened;
    keyword(r, "excluded");
    c->excluded = read_gaps(r, hardened);
    read_port_map(r, c);
    read_start_terms(r, c);
    read_excuses(r, c);
    read_limits(r, c);
    read_witness(r, c);
    clocks_restore(r->pool, c, source, hardened);
    start_terms_restore(r->pool, c, source, hardened);
    excuses_restore(r->pool, c);
    return c;
}

static problem *read_problem(reader *r, fault_rules faults) {
    netlist *n = read_circuit(r, "problem");
    if (!n->outputs.count) expected(r, "the output 'bad'");
    vec_each (v, &n->nodes) v->site &= faults.model != FAULT_SEU || v->kind == NODE_CELL;
    problem *q = NEW(r->pool, problem);
    *q = (problem){.net = n, .bad = n->outputs.at[0].node, .faults = faults};
    return q;
}

static const char *kept_string(reader *r) { return pool_printf(r->pool, "%s", string(r)); }

static string_vec string_lines(reader *r, const char *word) {
    string_vec strings = {0};
    for (; accept(r, word); end_line(r)) vec_push(r->pool, &strings, kept_string(r));
    return strings;
}

static const char *any_word(reader *r) {
    int length = (int)(word_length(r) % 64);
    r->at += length;
    return pool_printf(r->pool, "%.*s", length, r->at - length);
}

claim certificate_read_claim(pool *p, const char *file, const char *bytes, size_t size, const char **kind) {
    reader r = {p, file, bytes, bytes + size, bytes, 1, {.pool = p}};
    if (!line_goes_on(&r)) end_line(&r);
    uint32_t version = number_line(&r, CERTIFICATE_HEADER, UINT32_MAX);
    if (!version || version > CERTIFICATE_VERSION)
        fail_at(p, (place){file, 1, 1}, "the certificate has format %u, and this ftx reads formats 1 to %d", version,
                CERTIFICATE_VERSION);
    bool of_contract = choice_line(&r, "claim", (const char *[]){"problem", "masking"}, 2);
    claim c = {.masked = choice_line(&r, "verdict", (const char *[]){"not-masked", "masked"}, 2), .version = version};
    fault_rules faults = {.model = model_at(choice_line(&r, "model", MODEL_NAMES, MODEL_COUNT))};
    faults.k = number_line(&r, "k", UINT32_MAX);
    faults.quiet = number_line(&r, "quiet", UINT32_MAX);
    c.assumptions = string_lines(&r, "assume");
    if (of_contract)
        c.contract = read_contract(&r, faults, c.assumptions);
    else
        c.problem = read_problem(&r, faults);
    keyword(&r, "evidence");
    *kind = any_word(&r);
    return c;
}

bundle_manifest manifest_parse(pool *p, const char *file, const char *bytes, size_t size, size_t *taken) {
    reader r = {p, file, bytes, bytes + size, bytes, 1, {.pool = p}};
    if (!line_goes_on(&r)) end_line(&r);
    uint32_t version = number_line(&r, MANIFEST_HEADER, UINT32_MAX);
    if (version != MANIFEST_VERSION)
        fail_at(p, (place){file, 1, 1}, "the manifest has format %u, and this ftx reads format %d", version,
                MANIFEST_VERSION);
    size_t kind = choice_line(&r, "of", bundle_kind_names + BUNDLE_OF_CAMPAIGN, BUNDLE_KINDS - BUNDLE_OF_CAMPAIGN);
    bundle_manifest m = {.kind = (bundle_kind)(BUNDLE_OF_CAMPAIGN + kind)};
    m.options = string_lines(&r, "option");
    m.made_up = string_lines(&r, "made-up");
    uint32_t count = number_line(&r, "subjects", UINT32_MAX);
    do {
        const char *outcome = any_word(&r);
        vec_push(p, &m.subjects, (bundle_subject){outcome, kept_string(&r)});
        end_line(&r);
    } while (m.subjects.count < count);
    if (!count) expected(&r, "a manifest with a subject");
    while (accept(&r, "part")) {
        const char *method = kept_string(&r);
        vec_push(p, &m.parts, (manifest_part){method, read_rising(&r, count)});
    }
    keyword(&r, MANIFEST_FOOTER);
    m.checksum = any_word(&r);
    end_line(&r);
    *taken = (size_t)(r.at - bytes);
    return m;
}
