/* What the words on a campaign's page mean, for a reader who has the page and not the manual. */
#include <string.h>

#include "report/page.h"

const term scope_terms[] = {
    {"safety outputs", "The outputs that must be right. One is lost in a cycle in which it does not deliver the "
                       "fault-free value."},
    {"alarms", "Signals that excuse a loss, as a declared safe state does, if they come in the time allowed: at most "
               "--within cycles after it."},
    {"notices", "Signals that report a fault, and so count for LFM, but excuse no loss."},
    {"assumed", "Every figure on this page holds only under these terms."},
    {"not covered", "The campaign says nothing about these faults."},
    {0},
};

const term metric_terms[] = {
    {"permanent", "Faults that stay. A dash stands for a ratio of no faults at all."},
    {"transient", "Faults that pass, though what they upset may not. They are summed apart from the permanent ones."},
    {"SPFM", "The single-point fault metric: the share of the failure rate that cannot break the safety goal alone. "
             "SPFM = 1 − (single-point + residual) / all. Percentages are rounded down."},
    {"LFM", "The latent fault metric: of that share, the part that does not lie unnoticed. LFM = 1 − latent / (all − "
            "single-point − residual). If it is a range, detection depends on the workload: the lower end counts the "
            "detected faults, and the upper end also those that some run reports."},
    {"diagnostic coverage", "The share that is kept from doing harm, of the faults that are not safe: 1 − "
                            "(single-point + residual) / (all − safe)."},
    {"PMHF",
     "The probabilistic metric for random hardware failures, in FIT: failures in a billion hours. It is the "
     "single-point and residual rates, and an upper bound for failures that take two faults. It is rounded up."},
    {"safety-related SPFM", "SPFM without the safe faults, so that logic which has nothing to do with the safety "
                            "outputs does not raise it."},
    {"safety-related LFM", "LFM without the safe faults."},
    {"ASIL B target", "What ISO 26262-5 asks of a whole item at the automotive safety integrity level B."},
    {"ASIL C target", "The same at level C."},
    {"ASIL D target", "The same at level D, the highest."},
    {0},
};

const term class_terms[] = {
    {"dangerous",
     "ftx has a run in which a safety output is lost, and no alarm or safe state comes in the time allowed."},
    {"unknown", "The effort or the time ran out before ftx could tell. The metrics count it as dangerous."},
    {"safe", "It cannot reach a safety output, an alarm or a safe state, even together with a second fault."},
    {"corrected", "A transient that loses no output, and after which all flip-flops are proved right again within -k "
                  "cycles (64 by default)."},
    {"detected", "It is proved not dangerous, and is reported: whenever it shows, or at each loss, or under the user's "
                 "vectors."},
    {"latent", "It is proved not dangerous alone, but may stay unnoticed until a second fault comes."},
    {"single-point", "A dangerous or unknown fault at a site that no safety mechanism covers."},
    {"residual", "A dangerous or unknown fault at a site that one covers."},
    {"reduced", "Not examined itself, since it lies outside the cone of the outputs, is made inactive by constants, or "
                "is equivalent to another. It still counts in every figure."},
    {0},
};

const term model_terms[] = {
    {"stuck0", "Permanent: the site stays at 0."},
    {"stuck1", "Permanent: the site stays at 1."},
    {"set", "A single-event transient: the site glitches for one cycle, and each flip-flop that the glitch reaches may "
            "latch either value."},
    {"flip", "Transient: the site is inverted for one cycle."},
    {"seu", "A single-event upset, which is transient: a flip-flop is inverted for one cycle."},
    {"mcu",
     "A multiple-cell upset, which is transient: one particle inverts the flip-flops a+b in the same cycle. Each "
     "set of two or more neighbours (--neighbours, --words) is one fault, up to the size --at-once."},
    {"transient", "The site is 0 or 1 for up to --duration cycles."},
    {"intermittent", "Counted as permanent: any number of bursts at 0 or 1, each up to --duration cycles long, and at "
                     "least --gap cycles apart."},
    {"bridge-dominant", "Permanent: of the shorted nets a+b, the second takes the value of the first."},
    {"bridge-and", "Permanent: the shorted nets a+b both take the AND of their drivers."},
    {"bridge-or", "Permanent: the shorted nets a+b both take the OR of their drivers."},
    {0},
};

const term reach_terms[] = {
    {"safety mechanism", "The logic that --mechanism names. The rows count the faults at all sites, at gates, and at "
                         "flip-flops (cells)."},
    {"cannot reach its inputs", "The share that is proved never to change a signal that enters the mechanism."},
    {"cannot reach its outputs", "The share that is proved never to change a signal that leaves it."},
    {"open", "The number for which one of these questions is undecided."},
    {0},
};

const term fmeda_terms[] = {
    {"module", "The instance that holds the site; (top) is the design itself. A fault at several sites is counted in "
               "one module."},
    {"failure mode", "The fault model."},
    {"faults", "How many there are."},
    {"weight",
     "The sum of their relative rates, which are 1 each without --rates. The columns of the classes divide it."},
    {"rate in FIT", "The sum of their rates, in failures in a billion hours. The columns of the classes divide it."},
    {"safe", "The rate of the safe faults."},
    {"single-point", "The rate of the dangerous and unknown faults that no safety mechanism covers."},
    {"residual", "The rate of those that one covers."},
    {"of which unknown",
     "The part of the single-point and residual rates for which ftx has neither a run nor a proof."},
    {"of which glitch only", "The part of them whose only harm is a glitch at an output, which no flip-flop latches."},
    {"corrected", "The rate of the corrected transients."},
    {"detected", "The rate of the detected multiple-point faults."},
    {"latent", "The rate of the latent multiple-point faults."},
    {"SPFM", "The single-point fault metric of this row alone."},
    {"diagnostic coverage", "Its coverage of residual faults."},
    {"LFM", "Its latent fault metric, which is the coverage of latent faults."},
    {"LFM in some run", "The same if a fault that some run reports counts as detected."},
    {"waived dangerous or unknown", "The part of the single-point and residual rates that has a waiver. It is not "
                                    "taken off any other column."},
    {"waived latent", "Likewise for the latent rate."},
    {0},
};

const term waiver_terms[] = {
    {"line", "Where the waiver stands in its file."},
    {"waiver of", "The sites, in which * and ? are wildcards, and perhaps the models and the module."},
    {"waives", "The faults that have this waiver, by the class that ftx found."},
    {"counts as", "The class that the waiver claims for them."},
    {"reason", "The argument, as its author gave it."},
    {"if the waivers hold", "The metrics with each waived fault in the class that is claimed for it."},
    {0},
};

const term pair_terms[] = {
    {"latent fault", "The first fault, as SITE:MODEL. The second begins in the same cycle or any later one."},
    {"dangerous pairs", "Second faults beside which some run loses a safety output that nothing excuses in time."},
    {"open", "Those for which ftx has neither such a run nor a proof."},
    {"harmless", "Those for which it is proved that no run does."},
    {"dangerous with", "One of the dangerous second faults."},
    {0},
};

const term run_terms[] = {
    {"fault acts", "High while the fault is present."},
    {"site", "The faulty signal, as its readers see it. Of a fault at several sites, one is drawn."},
    {"loss", "High while a safety output is lost."},
    {"alarm", "High while an alarm is raised. It does not count if it glitches, or is raised without the fault too."},
    {"safe_state", "High while the circuit is in a declared safe state."},
    {0},
};

const term column_terms[] = {
    {"site",
     "Where the fault strikes: the net that a gate or flip-flop drives, for all its readers. Under --branches, "
     "GATE:pin(NET) is one input pin alone, and PORT:port the branch to an output. a+b is several sites at once."},
    {"model", "What the fault does there."},
    {"class", "What it can lead to."},
    {"run", "Leads to the run of a dangerous fault, or to the command for it."},
    {"failure", "Whether a dangerous or unknown fault is single-point or residual."},
    {"module", "The instance that holds the site; (top) is the design itself."},
    {"element", "gate; cell, which is a flip-flop; or wire, which is a port or a branch."},
    {"covered", "Whether a safety mechanism covers the site."},
    {"rate", "The failure rate in FIT, or a relative weight, as the notes on the metrics say."},
    {"reduction", "Why it was not examined itself. outside-cone: it has no path to a safety output, an alarm or a safe "
                  "state. inactive: constants cut it off. equivalent: it behaves just like another."},
    {"same_as", "The site of that equivalent fault."},
    {"method", "What decided whether it is dangerous: the circuit's structure, the user's vectors, random simulation, "
               "one proof for a group of faults, or a proof or search for this single one."},
    {"loses", "Whether it can lose a safety output at all, excused or not: yes, no, or open, which is undecided."},
    {"lingers", "Whether a flip-flop can still be wrong -k cycles after a transient."},
    {"reaches_inputs", "Whether it can change a signal that enters the safety mechanism."},
    {"reaches_outputs", "Whether it can change a signal that leaves it."},
    {"vectors", "What the user's test vectors showed: a loss, an alarm or both."},
    {"cycles", "The length of its dangerous run; 0 if it has none."},
    {"index", "Its number in the list, by which --traces names its files."},
    {"detection",
     "When it is reported. always: whenever it shows, by proof. on-loss: each loss is excused, by proof. "
     "vectors: under the user's vectors. workload: in some runs, and not in others. seen: in some run, and "
     "perhaps in all. never: in none, by proof. open: undecided."},
    {"glitch_only", "Whether its only harm is a glitch at an output, which no flip-flop latches. It still counts as "
                    "dangerous."},
    {"waiver", "The line of its waiver in the file of waivers. The class stays what ftx found."},
    {0},
};

static bool is_used(const term *t, const string_vec *used) {
    if (!used) return true;
    vec_each (name, used)
        if (strcmp(*name, t->name) == 0) return true;
    return false;
}

void page_explain(text *out, const term *terms, const string_vec *used) {
    text_put(out, "<dl class=\"terms\">\n");
    for (const term *t = terms; t->name; t++) {
        if (!is_used(t, used)) continue;
        text_put(out, "<div>");
        html_element(out, "dt", strings_joined(out->pool, strings_split(out->pool, t->name, "_"), " ", " "));
        html_element(out, "dd", t->meaning);
        text_put(out, "</div>\n");
    }
    text_put(out, "</dl>\n");
}
