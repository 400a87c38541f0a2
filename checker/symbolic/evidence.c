/* Writes the parts of symbolic evidence that proofs of repair and of containment share. */
#include "checker/symbolic/evidence.h"

void write_invariant(text *out, const invariant *inv, uint32_t lead, const fact_book *facts) {
    text_printf(out, "timing %u %u %u\n", inv->period, inv->warmup, lead);
    for (size_t i = 0; i < inv->classes.net->cells.count; i++)
        if (!leads_class(&inv->classes, i))
            text_printf(out, "class %u %u\n", inv->classes.net->cells.at[i], inv->classes.leaders[i]);
    text_append(out, &inv->hypotheses);
    text_append(out, &facts->lines);
}

static void write_run(text *out, const char *name, const text *steps, const char *ending) {
    text_printf(out, "run %s\n", name);
    text_append(out, steps);
    text_put(out, ending);
}

void write_runs(text *out, const invariant *inv, const text runs[TWIN_KINDS]) {
    write_run(out, "base", &inv->base_steps, "end\n");
    write_run(out, "step", &inv->step_steps, "end\n");
    write_run(out, "early", &runs[TWIN_EARLY], "");
    write_run(out, "steady", &runs[TWIN_STEADY], "");
}
