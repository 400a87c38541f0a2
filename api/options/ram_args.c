/* The option --ram of `transform`: what it asks for, what became of each memory, and what would have cost less. */
#include "api/options/ram_args.h"

#include <string.h>

#include "api/options/departures.h"
#include "formats/cells/primitives.h"
#include "formats/macros/vendors.h"
#include "formats/verilog/verilog.h"
#include "netlist/macros.h"
#include "netlist/replicas.h"
#include "report/results.h"

enum { FEW_FLIP_FLOPS = 64, MANY_FLIP_FLOPS = 256 };

static const char one_fault[] = "--max-faults 1";
static const char carry_types[] = "SB_CARRY CCU2? CARRY4 CARRY8 MUXCY ALU";
static const char ram_types[] = "SB_RAM* SB_SPRAM* ICESTORM_RAM *DP*16KD *DPR16X4* RAM*";

/* Counts the cells of a mapped netlist that turning it into gates would lose or leave without voters. */
typedef struct {
    design_observer observer;
    pool *pool;
    size_t special_cells;
    bool is_rtl;
} cell_census;

static void count_cells(design_observer *observer, const design *d, const design_module *top,
                        const circuit_file *file) {
    cell_census *census = (cell_census *)observer;
    (void)top;
    (void)file;
    warn_of_io_cells(census->pool, d);
    warn_of_attributes(census->pool, d);
    vec_each (m, &d->modules)
        vec_each (own, &m->cells) {
            if (m->is_black_box) break;
            const char *type = own->cell.type;
            census->is_rtl |= own->cell.incidental || primitive_of(type).kind == PRIMITIVE_KEYWORD;
            census->special_cells += type[0] != '$' && (any_glob_matches(carry_types, type) || vendor_macro_of(type));
        }
}

/* The arrays that are flip-flops, as the names of those tell: NAME[word][bit]. */
typedef struct {
    name_table *names;
    u32_vec sizes; /* by name */
} array_census;

static array_census count_arrays(pool *p, const netlist *n) {
    array_census census = {names_new(p), {0}};
    vec_each (cell, &n->cells) {
        const char *name = node_name(n, *cell);
        size_t stem = earlier_position(name, strlen(name));
        if (!stem || !earlier_position(name, stem)) continue;
        while (earlier_position(name, stem)) stem = earlier_position(name, stem);
        name_id id = names_intern(census.names, name, stem);
        while (census.sizes.count <= id) vec_push(p, &census.sizes, 0);
        census.sizes.at[id]++;
    }
    return census;
}

static const char *advice_for(pool *p, const netlist *n, const cell_census *cells) {
    if (!cells->is_rtl)
        return cells->special_cells ? "this netlist has carry, RAM or DSP cells; --keep-cells copies its cells as they "
                                      "are, which takes far less of the device"
                                    : NULL;
    array_census arrays = count_arrays(p, n);
    size_t total = 0;
    vec_each (size, &arrays.sizes) total += *size >= MANY_FLIP_FLOPS ? *size : 0;
    if (!total) return NULL;
    return pool_printf(p, "memories have become 3 x %zu flip-flops; --ram triple keeps them as RAM", total);
}

static const char not_a_memory[] =
    "a RAM is an array of one dimension, declared alone as reg [N:0] NAME [...], that one clocked block with no "
    "asynchronous reset writes with <= at a varying index";

/* An array that is no memory stays flip-flops, which TMR repairs; that is an error only if the user has named it. */
static void account_for_arrays(pool *p, const netlist *n, const ram_choice *choice) {
    array_census arrays = count_arrays(p, n);
    for (name_id id = 1; id < arrays.sizes.count; id++) {
        const char *name = names_text(arrays.names, id);
        ram_mode mode = ram_mode_of(choice, name);
        if (mode == RAM_FLOPS) continue;
        if (ram_rule_for(choice, name))
            fail_at(p, (place){.file = n->file}, "--ram %s cannot be done for '%s': %s", ram_mode_names[mode], name,
                    not_a_memory);
        if (arrays.sizes.at[id] < FEW_FLIP_FLOPS) continue;
        warn_at(p, (place){.file = n->file}, "the array '%s' stays %u flip-flops: %s", name, arrays.sizes.at[id],
                not_a_memory);
    }
}

/* One that RTL instantiates gets three copies, like any macro. */
static void account_for_ram_cells(pool *p, const netlist *n, const ram_choice *choice) {
    for (size_t i = 0; i < macro_count(n); i++) {
        const char *name = macro_text(n, n->macros->cut.at[i].name), *type = macro_text(n, n->macros->cut.at[i].type);
        if (!any_glob_matches(ram_types, type)) continue;
        ram_mode mode = ram_mode_of(choice, name);
        if (mode != RAM_TRIPLE && (mode != RAM_FLOPS || ram_rule_for(choice, name)))
            fail_at(p, (place){.file = n->file},
                    "--ram %s cannot be done for '%s', which is a cell %s and no array; add --ram '%s=triple'%s",
                    ram_mode_names[mode], name, type, name,
                    mode == RAM_SINGLE ? ", or harden the mapped netlist with --keep-cells" : "");
    }
}

static void require_rules_used(pool *p, const ram_choice *choice, const char *circuit) {
    vec_each (rule, &choice->rules)
        if (!rule->used) fail_at(p, NOWHERE, "--ram '%s' matches no memory of '%s'", rule->glob, circuit);
}

static bool keeps_memories(const ram_choice *choice) {
    bool keeps = false;
    for (ram_mode mode = RAM_TRIPLE; mode < RAM_MODES; mode++) keeps |= ram_choice_has(choice, mode);
    return keeps;
}

memory_source args_read_memories(const arguments *args, const format *target, scheme chosen) {
    pool *p = args->pool;
    bool keeps_cells = args_has(args, "--keep-cells");
    ram_choice choice = ram_choice_parse(p, args_values(args, "--ram"), keeps_cells ? RAM_TRIPLE : RAM_FLOPS);
    bool keeps = keeps_memories(&choice), is_asked = args_has(args, "--ram");
    if (keeps && target->write != verilog_write)
        fail_at(p, NOWHERE, "--ram writes arrays, which only Verilog has, not %s: give -o FILE.v", target->name);
    const char *voters = args_value(args, "--voters");
    if (ram_choice_has(&choice, RAM_SCRUB) && voters && strcmp(voters, "all") != 0)
        fail_at(p, NOWHERE, "--ram scrub needs a voter behind every flip-flop, and so --voters all");
    cell_census cells = {.observer.see = count_cells, .pool = p};
    memory_source source = {.forms = args_read_forms_with(args, target, keeps ? &choice : NULL, &cells.observer)};
    netlist *n = source.forms.netlist;
    if (!is_asked && !keeps_cells) {
        source.advice = chosen == SCHEME_TMR ? advice_for(p, n, &cells) : NULL;
        return source;
    }
    account_for_arrays(p, n, &choice);
    account_for_ram_cells(p, n, &choice);
    require_rules_used(p, &choice, n->name);
    if (args_has(args, "--name")) n->name = args_value(args, "--name");
    source.planned = plan_memories(p, n, &choice, args_has(args, "--error-output"));
    if (source.planned.netlist != n) source.forms = (circuit_forms){source.planned.netlist, NULL};
    if (is_asked && keeps && !source.planned.plans.count)
        warn_at(p, (place){.file = n->file}, "--ram has found no array to keep");
    return source;
}

static void describe_scrubber(text *out, const memory_plan *plan) {
    text_put(out, "three RAMs, each with a scrubber; ");
    if (plan->k && plan->burst)
        text_printf(out, "the design writes in at most %u cycle%s in a row, so ", plan->burst, plural(plan->burst));
    if (plan->k)
        text_printf(out, "an upset is gone after k = %u cycles", plan->k);
    else
        text_printf(out,
                    "an upset is gone 2 cycles after the design has left %zu cycles without a write, but nothing "
                    "proves that it ever does, so no k holds for all inputs",
                    plan->words);
}

static void describe_memory(text *out, const memory_plan *plan) {
    text_put(out, "memory ");
    text_printable(out, plan->name);
    text_printf(out, ", %zu x %zu: ", plan->words, plan->width);
    if (plan->mode == RAM_TRIPLE)
        text_put(out, "three RAMs with voted reads; an upset stays until its word is written");
    if (plan->mode == RAM_SCRUB) describe_scrubber(out, plan);
    if (plan->mode == RAM_ECC)
        text_printf(
            out,
            "one RAM of %zu bits under SECDED; an upset stays until its word is written; unprotected: the voters "
            "before its pins, and its own decoders and control",
            plan->stored_width);
    if (plan->mode == RAM_SINGLE) text_put(out, "one RAM; unprotected: all of it, and the voters before its pins");
    text_char(out, '\n');
}

/* The options of the strongest claim that holds for all memories. */
static const char *claim_of(pool *p, const planned_memories *planned) {
    bool has[RAM_MODES] = {0}, has_k = true;
    uint32_t k = 0;
    vec_each (plan, &planned->plans) {
        has[plan->mode] = true;
        has_k &= plan->k > 0;
        if (plan->k > k) k = plan->k;
    }
    if (has[RAM_SINGLE]) return NULL;
    if (has[RAM_ECC]) return "--model seu --max-faults 1";
    return has_k && macro_count(planned->netlist) == planned->plans.count ? pool_printf(p, "-k %u", k) : one_fault;
}

static json_t *json_memory(const memory_plan *plan) {
    json_t *own =
        json_pack("{so ss sI sI sI sI sI sI}", "name", json_text(plan->name), "mode", ram_mode_names[plan->mode],
                  "words", (json_int_t)plan->words, "width", (json_int_t)plan->width, "stored_width",
                  (json_int_t)plan->stored_width, "write_ports", (json_int_t)plan->writes, "read_ports",
                  (json_int_t)plan->reads, "unregistered_reads", (json_int_t)plan->unregistered_reads);
    if (plan->k)
        json_object_update_new(own, json_pack("{si si}", "k", (int)plan->k, "writes_in_a_row", (int)plan->burst));
    return own;
}

void report_memories(report *r, const arguments *args, const memory_source *source) {
    pool *p = args->pool;
    if (source->advice) report_set(r, "{ss}", "advice", source->advice);
    if (source->advice && r->text.count) put_line(&r->text, "note: %s", source->advice);
    if (!source->planned.plans.count) return;
    json_t *all = json_array();
    report_set(r, "{so}", "memories", all);
    vec_each (plan, &source->planned.plans) {
        json_array_append_new(all, json_memory(plan));
        if (r->text.count) describe_memory(&r->text, plan);
    }
    vec_each (plan, &source->planned.plans) {
        if (plan->words * plan->width <= TINY_MEMORY) continue;
        if (plan->unregistered_reads)
            warn_at(p, NOWHERE, "the memory '%s' is read without a register, so it fits no block RAM", plan->name);
        if (plan->writes > 1)
            warn_at(p, NOWHERE, "the memory '%s' has %zu write ports, which few block RAMs have", plan->name,
                    plan->writes);
    }
    const char *terms = claim_of(p, &source->planned);
    if (terms) report_set(r, "{ss}", "check_with", terms);
    if (terms && r->text.count)
        put_line(&r->text, "memories: check with %s%s", terms,
                 strcmp(terms, one_fault) == 0 ? "" : "; ftx can prove that only if they are small");
}

string_vec args_single_ram_cells(const arguments *args, const mapped_netlist *m) {
    pool *p = args->pool;
    ram_choice choice = ram_choice_parse(p, args_values(args, "--ram"), RAM_TRIPLE);
    string_vec single = {0};
    vec_each (own, &m->cells) {
        const cell_instance *cell = &own->cell;
        if (own->profile->class != CELL_MACRO || !any_glob_matches(ram_types, cell->type)) continue;
        ram_mode mode = ram_mode_of(&choice, cell->name);
        if (mode == RAM_SINGLE)
            vec_push(p, &single, cell->name);
        else if (mode != RAM_TRIPLE)
            fail_at(
                p, cell->where,
                "--ram %s cannot be done for the %s '%s', since a mapped RAM's width and ports are fixed; harden the "
                "RTL without --keep-cells, or choose triple or single",
                ram_mode_names[mode], cell->type, cell->name);
    }
    require_rules_used(p, &choice, m->name);
    return single;
}

void report_single_ram_cells(report *r, string_vec names) {
    if (!names.count) return;
    report_set(r, "{so}", "single_rams", json_texts(names));
    vec_each (name, &names) {
        if (!r->text.count) break;
        text_put(&r->text, "memory ");
        text_printable(&r->text, *name);
        put_line(&r->text, ": one RAM; unprotected: all of it, and the voters before its pins");
    }
}
