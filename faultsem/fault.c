/* The kinds of fault, their names, and what each does to its site. */
#include "faultsem/fault.h"

#include <string.h>
#include <strings.h>

const char *const fault_kind_names[FAULT_KINDS] = {
    "stuck0",       "stuck1",          "set",        "flip",      "seu", "transient",
    "intermittent", "bridge-dominant", "bridge-and", "bridge-or", "mcu",
};

const fault_effect fault_effects[FAULT_KINDS] = {
    [FAULT_STUCK0] = {SABOTAGE_FORCE, FORCED_0},
    [FAULT_STUCK1] = {SABOTAGE_FORCE, FORCED_1},
    [FAULT_SET] = {.does = SABOTAGE_GLITCH},
    [FAULT_FLIP] = {.does = SABOTAGE_FLIP},
    [FAULT_SEU] = {.does = SABOTAGE_FLIP},
    [FAULT_TRANSIENT] = {SABOTAGE_FORCE, FORCED_CHOICE},
    [FAULT_INTERMITTENT] = {SABOTAGE_FORCE, FORCED_CHOICE},
    [FAULT_BRIDGE_DOMINANT] = {SABOTAGE_FORCE, FORCED_OTHER},
    [FAULT_BRIDGE_AND] = {SABOTAGE_FORCE, FORCED_AND},
    [FAULT_BRIDGE_OR] = {SABOTAGE_FORCE, FORCED_OR},
    [FAULT_MCU] = {.does = SABOTAGE_FLIP},
};

bool fault_touches(const fault *f, const bool *marked) {
    for (uint32_t i = 0; i < fault_site_count(f); i++)
        if (marked[fault_site(f, i)]) return true;
    return false;
}

bool fault_lies_in(const fault *f, const bool *marked) {
    for (uint32_t i = 0; i < fault_site_count(f); i++)
        if (!marked[fault_site(f, i)]) return false;
    return true;
}

kind_set kinds_named(const char *word) {
    for (unsigned kind = 0; kind < FAULT_KINDS; kind++)
        if (strcasecmp(word, fault_kind_names[kind]) == 0) return 1U << kind;
    if (strcasecmp(word, "stuck") == 0) return STUCK_KINDS;
    if (strcasecmp(word, "bridge") == 0) return BRIDGE_KINDS;
    return strcasecmp(word, "permanent") == 0 ? ALL_KINDS & ~TRANSIENT_KINDS : 0;
}

kind_set kinds_parse(pool *p, const char *list) {
    kind_set kinds = 0;
    for (const char *rest = list + strspn(list, ", "); *rest || !kinds; rest += strspn(rest, ", ")) {
        const char *word = pool_printf(p, "%.*s", (int)strcspn(rest, ", "), rest);
        kind_set named = strcasecmp(word, "permanent") == 0 ? 0 : kinds_named(word);
        if (!named)
            fail_at(
                p, NOWHERE,
                "--model takes a list of stuck0, stuck1, set, flip, seu, mcu, transient, intermittent and bridge, not "
                "'%s'",
                word);
        kinds |= named;
        rest += strlen(word);
    }
    return kinds;
}
