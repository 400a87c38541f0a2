/* What is known of one fault, and which answers follow from which. */
#include "campaign/model/finding.h"

static void note_method(finding *found, method how) {
    if (!found->method && (found->yes | found->no) & ASK_DANGER) found->method = how;
}

void finding_confirm(finding *found, question_set questions, method how) {
    found->yes |= questions | (questions & ASK_DANGER ? ASK_LOSS : 0);
    note_method(found, how);
}

void finding_refute(const testbench *s, finding *found, question_set questions, method how) {
    bool never_loses = questions & ASK_LOSS || (questions & ASK_DANGER && !testbench_can_excuse(s));
    found->no |= questions | (never_loses ? ASK_LOSS | ASK_DANGER : 0);
    note_method(found, how);
}

static question_set details_wanted(const testbench *s, fault_kind kind, const finding *found) {
    if (found->yes & ASK_DANGER) return kind == FAULT_SET ? ASK_LATCHED : 0;
    bool may_be_latent = found->no & ASK_DANGER && !(found->yes & ASK_LOSS) && !finding_is_corrected(kind, found);
    return may_be_latent && testbench_can_report(s) && !(found->no & ASK_REPORT) ? ASK_REPORT | ASK_HIDE : 0;
}

question_set finding_wants(const testbench *s, fault_kind kind, const finding *found) {
    question_set wanted = ASK_DANGER | (s->has_mechanism ? ASK_INPUTS | ASK_OUTPUTS : 0);
    if (!(found->yes & ASK_DANGER)) wanted |= ASK_LOSS;
    if (!(found->yes & ASK_LOSS) && kind_in(kind, TRANSIENT_KINDS)) wanted |= ASK_LINGER;
    return (wanted | details_wanted(s, kind, found)) & ~(found->yes | found->no);
}
