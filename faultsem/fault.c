#include "faultsem/fault.h"

#include <string.h>
#include <strings.h>

const char *const fault_kind_names[FAULT_KINDS] = {
    "stuck0", "stuck1", "set", "flip", "seu", "transient", "intermittent", "bridge-dominant", "bridge-and", "bridge-or",
};

kind_set kinds_named(const char *word) {
    for (unsigned kind = 0; kind < FAULT_KINDS; kind++)
        if (strcasecmp(word, fault_kind_names[kind]) == 0) return 1U << kind;
    if (strcasecmp(word, "stuck") == 0) return 1 << FAULT_STUCK0 | 1 << FAULT_STUCK1;
    if (strcasecmp(word, "bridge") == 0) return BRIDGE_KINDS;
    return strcasecmp(word, "permanent") == 0 ? ALL_KINDS & ~TRANSIENT_KINDS : 0;
}

kind_set kinds_parse(pool *p, const char *list) {
    kind_set kinds = 0;
    for (const char *rest = list + strspn(list, ", "); *rest || !kinds; rest += strspn(rest, ", ")) {
        const char *word = pool_printf(p, "%.*s", (int)strcspn(rest, ", "), rest);
        kind_set named = strcasecmp(word, "permanent") == 0 ? 0 : kinds_named(word);
        if (!named)
            fail_at(p, NOWHERE,
                    "--model takes a list of stuck0, stuck1, set, flip, seu, transient, intermittent and bridge, not "
                    "'%s'",
                    word);
        kinds |= named;
        rest += strlen(word);
    }
    return kinds;
}
