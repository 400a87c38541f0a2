/* Turns the answers on a fault into its class and its row. An open answer is taken for the worse one. */
#include "campaign/classes.h"

static detection detection_of(const testbench *s, const finding *found, const finding *details) {
    question_set yes = found->yes | details->yes;
    if (found->yes & ASK_LOSS) return DETECTION_ON_LOSS;
    if (yes & ASK_REPORT && details->no & ASK_HIDE) return DETECTION_ALWAYS;
    if (found->vectors & VECTORS_ALARM) return DETECTION_VECTORS;
    if (yes & ASK_REPORT) return details->yes & ASK_HIDE ? DETECTION_WORKLOAD : DETECTION_SEEN;
    return details->no & ASK_REPORT || !testbench_can_report(s) ? DETECTION_NEVER : DETECTION_OPEN;
}

static fault_class class_of(fault_kind kind, const structural_facts *own, const finding *found, detection how) {
    if (found->yes & ASK_DANGER) return CLASS_DANGEROUS;
    if (!(found->no & ASK_DANGER)) return CLASS_UNKNOWN;
    if (own->safe) return CLASS_SAFE;
    if (finding_is_corrected(kind, found)) return CLASS_CORRECTED;
    return how <= DETECTION_VECTORS ? CLASS_DETECTED : CLASS_LATENT;
}

static uint8_t answer_to(const finding *found, question_set question, bool matters) {
    return !matters ? ANSWER_NONE : found->yes & question ? ANSWER_YES : found->no & question ? ANSWER_NO : ANSWER_OPEN;
}

/* A fault is not called equivalent to one that is detected in another way. */
static void name_equivalent(fault_row *row, const campaign_result *r, const classification *st) {
    const structural_facts *own = &st->facts[row->index];
    const finding *found = &st->findings[own->leader];
    bool is_alike = !row->detection || row->detection == detection_of(st->testbench, found, found);
    uint32_t twin = is_alike ? own->leader : own->deputy;
    row->reduction = (uint8_t)(is_alike || twin != row->index ? own->reduction : REDUCED_NOT);
    if (twin != row->index) row->same_as = r->rows.at[twin].site;
}

void row_classify(fault_row *row, const campaign_result *r, const classification *st) {
    const testbench *s = st->testbench;
    const structural_facts *own = &st->facts[row->index];
    const finding *found = &st->findings[own->leader], *details = &st->findings[own->deputy];
    detection how = detection_of(s, found, details);
    fault_class class = class_of(row->model, own, found, how);
    row->class = (uint8_t) class;
    row->failure = class > CLASS_UNKNOWN ? FAILURE_NONE : row->covered ? FAILURE_RESIDUAL : FAILURE_SINGLE_POINT;
    row->detection = (uint8_t)(class >= CLASS_DETECTED ? how : DETECTION_NONE);
    row->method = (uint8_t)found->method;
    row->loses = answer_to(found, ASK_LOSS, true);
    bool repair_matters = kind_in(row->model, TRANSIENT_KINDS) && class > CLASS_SAFE;
    bool was_asked = !(found->yes & ASK_LOSS) || (found->yes | found->no) & ASK_LINGER;
    row->lingers = answer_to(found, ASK_LINGER, repair_matters && was_asked);
    row->reaches_inputs = answer_to(found, ASK_INPUTS, s->has_mechanism);
    row->reaches_outputs = answer_to(found, ASK_OUTPUTS, s->has_mechanism);
    finding unlatched = {.yes = details->no, .no = details->yes};
    row->glitch_only = answer_to(&unlatched, ASK_LATCHED, class == CLASS_DANGEROUS && row->model == FAULT_SET);
    row->vectors = (uint8_t)found->vectors;
    row->cycles = found->witness.cycles ? found->witness.cycles - s->monitor.loading : 0;
    name_equivalent(row, r, st);
}
