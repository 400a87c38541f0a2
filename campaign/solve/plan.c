/* The plan of a proof: which problem it poses, and when that problem shows that faults are not dangerous. Trusted. */
#include "campaign/solve/plan.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "campaign/solve/detail_miters.h"

problem plan_problem(pool *p, const classification *st, const u32_vec *indices, const proof_plan *how) {
    fault *faults = NEW_ARRAY(p, fault, indices->count);
    for (size_t i = 0; i < indices->count; i++) faults[i] = st->faults.at[indices->at[i]];
    fault_group who = {faults, indices->count, how->exact};
    if (how->questions & ASK_DETAILS && how->approach != BY_COLUMNS)
        return miter_detail(p, st->testbench, who, how->questions);
    switch (how->approach) {
    case BY_STRIKES: return miter_strikes(p, st->testbench, who, how->questions & ASK_LINGER);
    case BY_LOOKAHEAD: return miter_lookahead(p, st->testbench, who, how->questions, how->struck, how->calm);
    case BY_EVERY_LOSS: return miter_every_loss(p, st->testbench, who);
    case BY_FIRST_ERROR: return miter_first_error(p, st->testbench, who);
    case BY_COLUMNS:
        return miter_columns(p, st->testbench, who, &(column_claim){&how->columns, how->questions, how->calm});
    default: return miter_run(p, st->testbench, who, how->questions);
    }
}

/* The circuit must be in a fault-free state again before the fault can act outside the unrolled cycles. */
static bool lookahead_covers(const fault_timing *timing, fault_kind kind, const proof_plan *how) {
    bool leaves_no_mark = how->struck == 1 && !how->calm, spans_burst = how->struck >= timing->duration;
    if (leaves_no_mark || (how->struck && kind_in(kind, ONE_CYCLE_KINDS))) return true;
    if (kind == FAULT_INTERMITTENT) return spans_burst && how->struck + how->calm <= timing->gap + 1;
    return kind == FAULT_TRANSIENT && spans_burst;
}

static bool covers(const testbench *s, const fault *f, const proof_plan *how) {
    fault_kind kind = f->kind;
    bool on_losses = how->questions == ASK_LOSS;
    switch (how->approach) {
    case BY_STRIKES: return kind_in(kind, SINGLE_STRIKE_KINDS) || (kind == FAULT_TRANSIENT && s->timing.duration == 1);
    case BY_LOOKAHEAD: return how->exact && on_losses && lookahead_covers(&s->timing, kind, how);
    case BY_EVERY_LOSS: return true;
    case BY_FIRST_ERROR: return how->exact;
    case BY_COLUMNS: return !how->exact && columns_hold_sites(&how->columns, f);
    default: return on_losses || (how->exact && how->questions == ASK_DANGER);
    }
}

bool plan_excludes_danger(const classification *st, const u32_vec *indices, const proof_plan *how) {
    if (!indices->count || (how->exact && (indices->count > 1 || st->facts[indices->at[0]].loops))) return false;
    if (!columns_fit(st->testbench, &how->columns)) return false;
    vec_each (index, indices)
        if (!covers(st->testbench, &st->faults.at[*index], how)) return false;
    return true;
}

static const char *const approach_names[APPROACHES] = {"strikes",     "lookahead", "every-loss",
                                                       "first-error", "columns",   "run"};

const char *plan_text(pool *p, const proof_plan *how) {
    bool unrolls = how->approach == BY_LOOKAHEAD || how->approach == BY_COLUMNS;
    const char *cycles = unrolls ? pool_printf(p, " %u %u", how->struck, how->calm) : "";
    text words = {.pool = p};
    text_printf(&words, "%s %s %s%s", approach_names[how->approach], how->exact ? "exact" : "loose",
                how->questions == ASK_LOSS ? "loss" : "danger", cycles);
    if (how->approach == BY_COLUMNS)
        vec_each (member, &how->columns) text_printf(&words, " %u:%u", member->node, member->column);
    return text_string(&words);
}

static uint32_t cycles_at(string_vec words, size_t position) {
    return position < words.count ? (uint32_t)(strtoul(words.at[position], NULL, 10) % (LONGEST_LOOKAHEAD + 1)) : 0;
}

bool plan_parse(pool *p, const char *words, proof_plan *how) {
    string_vec split = strings_split(p, words, " ");
    *how = (proof_plan){.questions = strstr(words, " danger") ? ASK_DANGER : ASK_LOSS,
                        .struck = cycles_at(split, 3),
                        .calm = cycles_at(split, 4),
                        .exact = strstr(words, " exact") != NULL};
    vec_each (word, &split) {
        const char *colon = strchr(*word, ':');
        if (colon)
            vec_push(p, &how->columns,
                     (column_member){(node_id)strtoul(*word, NULL, 10), (uint32_t)strtoul(colon + 1, NULL, 10)});
    }
    for (; how->approach < APPROACHES; how->approach++)
        if (strcmp(plan_text(p, how), words) == 0) return true;
    return false;
}

const char *fault_label(pool *p, const testbench *s, const fault *f) {
    if (f->kind == FAULT_MCU) return pool_printf(p, "%s:%s", upset_name(p, s->net, f), fault_kind_names[f->kind]);
    bool is_bridge = f->other != f->site;
    return pool_printf(p, "%s%s%s:%s", node_name(s->net, f->site), is_bridge ? "+" : "",
                       is_bridge ? node_name(s->net, f->other) : "", fault_kind_names[f->kind]);
}
