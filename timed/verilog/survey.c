/* Looks over a flat design before it is compiled: who drives what, where blocks wait, and how signals start. */

#include "timed/verilog/flat.h"

enum { WIDEST_UNKNOWN = 8, MOST_UNKNOWN_BITS = 16 };

typedef struct {
    flat_design *flat;
    process *block;
    translator translator;
} surveyor;

waypoint *verilog_waypoint(const process *block, const verilog_statement *s) {
    const uint32_t *found = map_find(&block->waypoint_of, (uintptr_t)s);
    return found ? &block->waypoints.at[*found] : NULL;
}

static void add_waypoint(surveyor *v, const verilog_statement *s, const remainder_of_block *after) {
    process *block = v->block;
    map_at(&block->waypoint_of, (uintptr_t)s, (uint32_t)block->waypoints.count);
    waypoint point = {.statement = s, .after = after, .location = block->locations};
    if (s->kind >= STATEMENT_DELAY) block->locations++;
    if (s->kind == STATEMENT_EVENT) point.woken = block->locations++;
    vec_push(v->flat->pool, &block->waypoints, point);
}

static flat_variable *variable_of(const flat_design *f, const design_signal *s) {
    return &f->variables.at[s - f->design->signals.at];
}

static void survey_target(surveyor *v, const verilog_statement *s) {
    flat_design *f = v->flat;
    value_type type;
    signal_parts parts = verilog_target(&v->translator, s->target, &type);
    vec_each (part, &parts) {
        flat_variable *target = variable_of(f, part->signal);
        if ((target->type == TYPE_EVENT) != (s->kind == STATEMENT_TRIGGER))
            fail_at(f->pool, s->where, "'%s' %s", part->signal->name,
                    s->kind == STATEMENT_TRIGGER ? "is no event" : "is an event; write '->'");
        if (target->type <= TYPE_WIRE || target->is_free || target->driven)
            fail_at(f->pool, s->where, "a block cannot assign '%s', which is %s", part->signal->name,
                    target->is_free ? "an input" : "a wire");
        signal_bits bits = translate_bits_of(&v->translator, *part);
        bool is_new = true;
        vec_each (known, &v->block->writes) is_new &= known->position != bits.position;
        if (is_new)
            vec_push(f->pool, &v->block->writes, (signal_bits){bits.position, word_mask(part->signal->type.width)});
        target->writers += is_new;
        target->has_updates |= s->nonblocking;
    }
}

/* An @* waits for what the statement after it reads. */
static void survey_statement(surveyor *v, const verilog_statement *s, const remainder_of_block *after) {
    bool is_named = s->kind == STATEMENT_BLOCK && s->name, holds_value = s->kind == STATEMENT_ASSIGN && s->parts.count;
    if (s->kind >= STATEMENT_DISABLE || s->kind == STATEMENT_REPEAT || is_named || holds_value)
        add_waypoint(v, s, after);
    if (s->target) survey_target(v, s);
    if (s->value) translate_condition(&v->translator, s->value);
    vec_each (label, &s->labels)
        if ((*label)->kind != SYNTAX_NUMBER) translate_condition(&v->translator, *label);
    for (size_t i = 0; i < s->parts.count; i++) {
        bool chooses = s->kind == STATEMENT_IF || s->kind == STATEMENT_CASE;
        const remainder_of_block rest = {s, i + 1, after};
        size_t known = v->translator.read.count;
        survey_statement(v, s->parts.at[i], chooses ? after : pool_copy(v->flat->pool, &rest, 1, sizeof rest));
        const verilog_statement *control = i ? s->parts.at[i - 1] : NULL;
        if (!control || control->kind != STATEMENT_EVENT || control->terms.count) continue;
        for (; known < v->translator.read.count; known++)
            vec_push(v->flat->pool, &verilog_waypoint(v->block, control)->sensitivity, v->translator.read.at[known]);
    }
    if (is_named) verilog_waypoint(v->block, s)->woken = v->block->locations++;
}

/* The signal that the statement gives a whole new value at once, or NULL. */
static const design_signal *assigned_whole(translator *t, const verilog_statement *s) {
    if (s->kind != STATEMENT_ASSIGN || s->parts.count || s->target->kind == SYNTAX_CONCAT) return NULL;
    signal_part part = translate_part(t, s->target);
    return part.whole ? part.signal : NULL;
}

static bool always_assigns(translator *t, const verilog_statement *s, const design_signal *signal) {
    bool any = assigned_whole(t, s) == signal, all = true, complete = s->kind == STATEMENT_IF;
    vec_each (part, &s->parts) {
        bool assigns = always_assigns(t, *part, signal);
        any |= assigns && s->kind == STATEMENT_BLOCK;
        all &= assigns;
        complete |= s->kind == STATEMENT_CASE && !(*part)->labels.count;
    }
    return any || (all && complete);
}

static bool is_plain(const verilog_statement *s) {
    bool plain = s->kind <= STATEMENT_CASE && !s->nonblocking;
    vec_each (part, &s->parts) plain = plain && is_plain(*part);
    return plain;
}

/* `always @(a or b) y = a & b;` has its value from the start, and with @* it always has. */
static void find_function(flat_design *f, process *block) {
    const verilog_statement *round = block->body->kind == STATEMENT_WHILE ? block->body->parts.at[0] : NULL;
    const verilog_statement *control =
        round && round->kind == STATEMENT_BLOCK && round->parts.count == 2 ? round->parts.at[0] : NULL;
    if (!control || control->kind != STATEMENT_EVENT || !is_plain(control->sensed) || !block->reads.count) return;
    translator t = translator_of(f->design, f->model, block->scope);
    bool computes = true;
    vec_each (term, &control->terms) computes &= term->edge == ANY_CHANGE;
    vec_each (written, &block->writes) {
        const flat_variable *target = &f->variables.at[written->position];
        computes &= target->writers == 1 && !(control->terms.count && target->initial.syntax);
        computes &= always_assigns(&t, control->sensed, &f->design->signals.at[written->position]);
        vec_each (read, &block->reads) computes &= read->position != written->position;
    }
    vec_each (term, &control->terms) {
        translate_condition(&t, term->value);
        vec_each (read, &t.read) computes &= f->variables.at[read->position].type != TYPE_EVENT;
    }
    vec_each (read, &block->reads) {
        bool is_sensed = !control->terms.count;
        vec_each (sensed, &t.read) is_sensed |= sensed->position == read->position;
        computes &= is_sensed;
    }
    if (!computes) return;
    block->function = control->sensed;
    block->is_logic = !control->terms.count;
    vec_each (written, &block->writes) f->variables.at[written->position].is_computed = true;
}

/* The constants that a block begins by assigning are the start values of signals that have none. An `initial` need not
 * assign them again. Returns whether the statement held nothing else. */
static bool absorb_start_values(flat_design *f, process *block, const verilog_statement *s) {
    bool is_initial = block->body->kind != STATEMENT_WHILE;
    if (s->kind == STATEMENT_BLOCK || s == block->body) {
        vec_each (part, &s->parts)
            if (!absorb_start_values(f, block, *part)) return false;
        return true;
    }
    translator t = translator_of(f->design, f->model, block->scope);
    const design_signal *signal = assigned_whole(&t, s);
    if (signal) translate_condition(&t, s->value);
    if (!signal || t.read.count) return false;
    if (variable_of(f, signal)->initial.syntax) return true;
    variable_of(f, signal)->initial = (scoped){s->value, block->scope};
    if (is_initial) map_at(&block->absorbed, (uintptr_t)s, 0);
    return true;
}

static void survey_assignment(flat_design *f, const flat_assignment *a) {
    translator t = translator_of(f->design, f->model, a->target.scope);
    value_type type;
    signal_parts parts = verilog_target(&t, a->target.syntax, &type);
    if (t.read.count) fail_at(f->pool, a->where, "the bits that a continuous assignment drives must be constant");
    vec_each (part, &parts) {
        flat_variable *target = variable_of(f, part->signal);
        int64_t bits = translate_bits_of(&t, *part).mask;
        bool is_net = target->type <= TYPE_WIRE || (target->type == TYPE_LOGIC && !target->initial.syntax);
        if (target->is_free || !is_net)
            fail_at(f->pool, a->where, "'%s' is %s, and cannot be driven continuously", part->signal->name,
                    target->is_free ? "an input" : "no wire");
        if (target->driven & bits)
            fail_at(f->pool, a->where, "'%s' has two drivers, which is outside the subset", part->signal->name);
        target->driven |= bits;
    }
}

/* A variable with no start value may have any. Where those would be too many, it must be set before it is read. */
static void find_unset(flat_design *f) {
    uint32_t unknown_bits = 0;
    vec_each (s, &f->design->signals) {
        flat_variable *v = variable_of(f, s);
        bool has_value = v->is_free || v->is_computed || v->initial.syntax || v->driven == word_mask(s->type.width);
        if (!signal_varies(s) || v->type == TYPE_EVENT || has_value) continue;
        if (v->type <= TYPE_WIRE || v->driven) {
            s->unset = TIMED_TRUE;
        } else if (s->type.width > WIDEST_UNKNOWN || unknown_bits + s->type.width > MOST_UNKNOWN_BITS) {
            v->is_set = design_kept(f->model, pool_printf(f->pool, "%s$set", s->name), 1);
            s->unset = timed_is(f->model, v->is_set, 0);
        } else {
            v->starts_unknown = true;
            unknown_bits += s->type.width;
        }
    }
}

void verilog_survey(flat_design *f) {
    vec_each (a, &f->assignments) survey_assignment(f, a);
    vec_each (block, &f->processes) {
        surveyor v = {f, block, translator_of(f->design, f->model, block->scope)};
        block->waypoint_of.pool = block->absorbed.pool = f->pool;
        block->locations = LOCATION_BEGINNING + 1;
        survey_statement(&v, block->body, NULL);
        block->reads = v.translator.read;
    }
    for (int initial = 2; initial--;)
        vec_each (block, &f->processes)
            if ((block->body->kind != STATEMENT_WHILE) == initial) absorb_start_values(f, block, block->body);
    vec_each (block, &f->processes) find_function(f, block);
    find_unset(f);
}
