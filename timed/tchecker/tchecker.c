/* Reads the declarations of TChecker's format. */
#include "timed/tchecker/tchecker.h"

#include "base/text.h"
#include "timed/tchecker/network.h"

enum { MOST_INTEGERS = 4096 };

typedef struct {
    const char *key;
    place where;
    scanner value;
} attribute;
typedef VEC(attribute) attribute_vec;

typedef struct {
    tck_network network;
    pool *pool;
    scanner in;
    place name_place; /* of the last name */
    name_table *process_names, *label_names;
    u32_vec labels; /* the condition of each, after the first name */
} reader;

static void expect(reader *r, const char *mark) {
    place after_last = scan_place(&r->in);
    tck_skip_blanks(&r->in);
    if (!scan_takes(&r->in, mark)) fail_at(r->pool, after_last, "expected '%s'", mark);
}

static bool takes(reader *r, const char *mark) {
    scanner after = r->in;
    tck_skip_blanks(&after);
    if (!scan_takes(&after, mark)) return false;
    r->in = after;
    return true;
}

static const char *take_name(reader *r, const char *what) {
    tck_skip_blanks(&r->in);
    r->name_place = scan_place(&r->in);
    const char *name = tck_take_name(r->pool, &r->in);
    if (!name) fail_at(r->pool, r->name_place, "expected the name of %s", what);
    return name;
}

static const char *take_field(reader *r, const char *what) {
    expect(r, ":");
    return take_name(r, what);
}

static int64_t take_number(reader *r) {
    expect(r, ":");
    return tck_take_integer(r->pool, &r->in);
}

static name_id find(reader *r, const name_table *names, const char *name, const char *what) {
    name_id id = names_find(names, name, strlen(name));
    if (!id) fail_at(r->pool, r->name_place, "'%s' is not declared as %s", name, what);
    return id;
}

static name_id take_known(reader *r, const name_table *names, const char *what) {
    return find(r, names, take_field(r, what), what);
}

static const char *take_new(reader *r, name_table *names, const char *what) {
    const char *name = take_field(r, what);
    if (names_find(names, name, strlen(name)))
        fail_at(r->pool, r->name_place, "'%s' is declared already as %s", name, what);
    names_add(names, name);
    return name;
}

static attribute_vec take_attributes(reader *r) {
    attribute_vec found = {0};
    if (!takes(r, "{")) return found;
    place opening = scan_place(&r->in);
    while (!takes(r, "}")) {
        attribute a = {.key = take_name(r, "an attribute, or '}'")};
        a.where = r->name_place;
        expect(r, ":");
        a.value = r->in;
        for (tck_skip_blanks(&r->in); !scan_sees(&r->in, ":") && !scan_sees(&r->in, "}"); tck_skip_blanks(&r->in)) {
            if (scan_ended(&r->in) || scan_sees(&r->in, "{"))
                fail_at(r->pool, opening, "the '}' of these attributes is missing");
            scan_byte(&r->in);
        }
        a.value.end = r->in.at;
        scan_takes(&r->in, ":");
        vec_push(r->pool, &found, a);
    }
    return found;
}

static bool is(const attribute *a, const char *key) { return strcasecmp(a->key, key) == 0; }

/* The format allows any attribute, but one may be a guard that is misspelt. */
static void warn_unknown(reader *r, const attribute *a) {
    warn_at(r->pool, a->where, "the attribute '%s' means nothing here, and is ignored", a->key);
}

static void skip_attributes(reader *r) {
    attribute_vec attributes = take_attributes(r);
    vec_each (a, &attributes) warn_unknown(r, a);
}

static void declare_process(reader *r) {
    tck_process process = {.name = take_new(r, r->process_names, "a process"), .location_names = names_new(r->pool)};
    process.where = r->name_place;
    /* Its range is known only at the end, and what is built meanwhile must not be folded by a narrower one. */
    process.at = timed_add_variable(r->network.model, (timed_variable){.name = process.name, .high = INT32_MAX});
    vec_push(r->pool, &r->network.processes, process);
    skip_attributes(r);
}

static void declare_event(reader *r) {
    take_new(r, r->network.events, "an event");
    skip_attributes(r);
}

static string_vec declare_array(reader *r, tck_array array, int64_t size, int64_t most) {
    const char *name = take_field(r, "a variable");
    if (tck_array_named(&r->network, name)->kind) fail_at(r->pool, r->name_place, "'%s' is declared already", name);
    if (size < 1 || size > most)
        fail_at(r->pool, r->name_place, "the size of '%s' must be from 1 to %d", name, (int)most);
    array.size = (uint32_t)size;
    *tck_array_named(&r->network, name) = array;
    string_vec elements = {0};
    for (uint32_t i = 0; i < array.size; i++)
        vec_push(r->pool, &elements, size == 1 ? name : pool_printf(r->pool, "%s[%u]", name, i));
    skip_attributes(r);
    return elements;
}

static void declare_clock(reader *r) {
    timed_model *m = r->network.model;
    string_vec names = declare_array(r, (tck_array){ARRAY_OF_CLOCKS, .first = (uint32_t)m->clocks.count},
                                     take_number(r), TIMED_MOST_CLOCKS);
    if (m->clocks.count + names.count > TIMED_MOST_CLOCKS + 1)
        fail_at(r->pool, r->name_place, "there are more than %d clocks", TIMED_MOST_CLOCKS);
    vec_each (name, &names) timed_add_clock(m, *name);
}

static void declare_integer(reader *r) {
    timed_model *m = r->network.model;
    int64_t size = take_number(r), low = take_number(r), high = take_number(r), initial = take_number(r);
    string_vec names =
        declare_array(r, (tck_array){ARRAY_OF_INTEGERS, .first = (uint32_t)m->variables.count}, size, MOST_INTEGERS);
    if (initial < low || initial > high)
        fail_at(r->pool, r->name_place, "the initial value of '%s' is outside its range", names.at[0]);
    vec_each (name, &names) {
        timed_variable_id id = timed_add_variable(m, (timed_variable){.name = *name, .low = low, .high = high});
        vec_push(r->pool, &r->network.initial, timed_assign(m, id, timed_number(m, initial)));
        timed_add_signal(m, (timed_signal){.name = *name, .value = timed_read(m, id), .is_signed = low < 0});
    }
}

static void add_labels(reader *r, scanner list, timed_expr located) {
    for (tck_skip_blanks(&list); !scan_ended(&list); tck_skip_blanks(&list)) {
        if (scan_takes(&list, ",")) continue;
        const char *start = list.at;
        while (!scan_ended(&list) && (unsigned char)*list.at > ' ' && !strchr(",#", *list.at)) list.at++;
        if (list.at == start) fail_at(r->pool, scan_place(&list), "expected a label");
        name_id label = names_intern(r->label_names, start, (size_t)(list.at - start));
        if (label > r->labels.count) vec_push(r->pool, &r->labels, TIMED_FALSE);
        r->labels.at[label - 1] = timed_or(r->network.model, located, r->labels.at[label - 1]);
    }
}

static tck_process *take_process(reader *r) {
    return &r->network.processes.at[take_known(r, r->process_names, "a process") - 1];
}

static void declare_location(reader *r) {
    timed_model *m = r->network.model;
    tck_process *process = take_process(r);
    timed_origin origin = {.automaton = process->name, .from = take_new(r, process->location_names, "a location")};
    timed_expr located = timed_is(m, process->at, (int64_t)process->locations.count);
    tck_location location = {0};
    attribute_vec attributes = take_attributes(r);
    vec_each (a, &attributes) {
        bool *flag = is(a, "initial")     ? &location.initial
                     : is(a, "committed") ? &location.committed
                     : is(a, "urgent")    ? &location.urgent
                                          : NULL;
        tck_skip_blanks(&a->value);
        if (flag && !scan_ended(&a->value)) warn_at(r->pool, a->where, "'%s' holds whatever value it is given", a->key);
        if (flag)
            *flag = true;
        else if (is(a, "labels"))
            add_labels(r, a->value, located);
        else if (is(a, "invariant"))
            location.invariant =
                timed_then(m, location.invariant, tck_invariant(&r->network, a->value, origin, located));
        else
            warn_unknown(r, a);
    }
    vec_push(r->pool, &process->locations, location);
}

static void declare_edge(reader *r) {
    timed_model *m = r->network.model;
    tck_process *process = take_process(r);
    tck_edge edge = {.where = r->name_place};
    const char *what = pool_printf(r->pool, "a location of '%s'", process->name);
    edge.source = take_known(r, process->location_names, what) - 1;
    edge.target = take_known(r, process->location_names, what) - 1;
    edge.event = take_known(r, r->network.events, "an event");
    timed_origin origin = {process->name, names_text(process->location_names, edge.source + 1),
                           names_text(process->location_names, edge.target + 1), edge.where};
    attribute_vec attributes = take_attributes(r);
    vec_each (a, &attributes) {
        if (is(a, "provided"))
            edge.guard = timed_then(m, edge.guard, tck_guard(&r->network, a->value, origin));
        else if (is(a, "do"))
            edge.action = timed_then(m, edge.action, tck_action(&r->network, a->value, &edge.uses_integers));
        else
            warn_unknown(r, a);
    }
    vec_push(r->pool, &process->edges, edge);
}

/* The statements of its parties run in the order in which it lists them, as in TChecker. */
static void declare_sync(reader *r) {
    tck_sync sync = {0};
    expect(r, ":");
    do {
        tck_party party = {.process = find(r, r->process_names, take_name(r, "a process"), "a process") - 1};
        vec_each (other, &sync)
            if (other->process == party.process) fail_at(r->pool, r->name_place, "this process is in the sync already");
        expect(r, "@");
        party.event = find(r, r->network.events, take_name(r, "an event"), "an event");
        party.weak = takes(r, "?");
        vec_push(r->pool, &sync, party);
    } while (takes(r, ":"));
    vec_push(r->pool, &r->network.syncs, sync);
    skip_attributes(r);
}

static void take_declaration(reader *r) {
    static const struct {
        const char *keyword;
        void (*declare)(reader *);
    } kinds[] = {{"process", declare_process}, {"event", declare_event},       {"clock", declare_clock},
                 {"int", declare_integer},     {"location", declare_location}, {"edge", declare_edge},
                 {"sync", declare_sync}};
    place where = scan_place(&r->in);
    const char *keyword = tck_take_name(r->pool, &r->in);
    for (size_t i = 0; keyword && i < COUNT_OF(kinds); i++) {
        if (strcasecmp(keyword, kinds[i].keyword) != 0) continue;
        kinds[i].declare(r);
        return;
    }
    fail_at(r->pool, where, "expected 'process', 'event', 'clock', 'int', 'location', 'edge' or 'sync'");
}

/* A label takes its name before an integer, and an integer before a process. */
static void add_signals(reader *r) {
    timed_model *m = r->network.model;
    __typeof__(m->signals) integers = m->signals;
    memset(&m->signals, 0, sizeof m->signals);
    for (name_id label = 1; label <= r->labels.count; label++)
        timed_add_signal(
            m, (timed_signal){.name = names_text(r->label_names, label), .value = r->labels.at[label - 1], .width = 1});
    vec_each (signal, &integers)
        if (!names_find(r->label_names, signal->name, strlen(signal->name))) timed_add_signal(m, *signal);
    vec_each (process, &r->network.processes) {
        timed_signal signal = {.name = process->name, .value = timed_read(m, process->at)};
        for (name_id id = 1; id <= process->locations.count; id++)
            vec_push(r->pool, &signal.value_names, names_text(process->location_names, id));
        if (!timed_find_signal(m, signal.name)) timed_add_signal(m, signal);
    }
}

timed_model *timed_tchecker_parse(pool *p, const char *file, const char *bytes, size_t size) {
    reader r = {.network = {.pool = p, .array_names = names_new(p), .events = names_new(p)},
                .pool = p,
                .in = scan_start(file, bytes, size),
                .process_names = names_new(p),
                .label_names = names_new(p)};
    tck_skip_blanks(&r.in);
    place first = scan_place(&r.in);
    const char *keyword = tck_take_name(p, &r.in);
    if (!keyword || strcasecmp(keyword, "system") != 0)
        fail_at(p, first, "expected 'system:NAME', with which TChecker's format begins");
    timed_model *m = r.network.model = timed_model_new(p, take_field(&r, "the system"));
    skip_attributes(&r);
    for (tck_skip_blanks(&r.in); !scan_ended(&r.in); tck_skip_blanks(&r.in)) take_declaration(&r);
    if (!r.network.processes.count) fail_at(p, first, "the system has no process");
    tck_compose(&r.network);
    add_signals(&r);
    return m;
}
