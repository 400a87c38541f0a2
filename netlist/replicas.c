/* The suffixes that name the three copies of a port. */
#include "netlist/replicas.h"

#include <string.h>

const suffixes default_suffixes = {{"_r0", "_r1", "_r2"}};

suffixes parse_suffixes(pool *p, const char *given) {
    if (!given) return default_suffixes;
    const char *rest = given;
    suffixes parsed;
    for (unsigned j = 0; j < REPLICAS; j++) {
        rest += strspn(rest, " ");
        size_t length = strcspn(rest, ",");
        parsed.at[j] = pool_printf(p, "%.*s", (int)length, rest);
        bool repeated = false;
        for (unsigned i = 0; i < j; i++) repeated |= strcmp(parsed.at[i], parsed.at[j]) == 0;
        if (!length || repeated || (rest[length] == ',') != (j + 1 < REPLICAS))
            fail_at(p, NOWHERE, "--replicas takes three different suffixes, such as A,B,C, not '%s'", given);
        rest += length + (j + 1 < REPLICAS);
    }
    return parsed;
}

size_t earlier_position(const char *name, size_t position) {
    if (!position || (name[position - 1] != ']' && name[position - 1] != ')' && name[position - 1] != '>')) return 0;
    size_t open = position - 1;
    while (open && strchr("-0123456789", name[open - 1])) open--;
    return open && strchr("[(<", name[open - 1]) ? open - 1 : 0;
}

char *with_suffix(pool *p, const char *name, size_t position, const char *suffix) {
    return pool_printf(p, "%.*s%s%s", (int)position, name, suffix, name + position);
}

replica_name_parts replica_split(pool *p, const char *name, suffixes given) {
    for (size_t end = strlen(name); end; end = earlier_position(name, end))
        for (unsigned j = 0; j < REPLICAS; j++) {
            size_t length = strlen(given.at[j]);
            if (end > length && strncmp(name + end - length, given.at[j], length) == 0)
                return (replica_name_parts){pool_printf(p, "%.*s%s", (int)(end - length), name, name + end),
                                            end - length, j};
        }
    return (replica_name_parts){0};
}
