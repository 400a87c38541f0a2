/* Accounts for the cells of a netlist that are no sites, so that a verdict can say what became of every one. */
#include "formats/normalise/steps.h"

static size_t cells_without(const normaliser *s, bool live_output) {
    const circuit_notes *notes = s->notes;
    size_t count = notes->instance_count;
    uint32_t latest = 0;
    vec_each (part, &notes->instances) {
        bool is_live = part->node != NO_NODE && s->live[part->node];
        if (part->cell == latest || (live_output && !is_live)) continue;
        latest = part->cell;
        count--;
    }
    return count;
}

static void account(normaliser *s, size_t so_far, const char *reason) {
    if (so_far <= s->unstruck) return;
    vec_push(s->draft->pool, &s->draft->unstruck, (unstruck_cells){so_far - s->unstruck, reason});
    s->unstruck = so_far;
}

void count_unstruck(normaliser *s, const char *reason) {
    account(s, cells_without(s, false), "with no output connected");
    account(s, cells_without(s, true), reason);
}
