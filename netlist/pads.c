/* Recognises a netlist's pads by the names of their outputs, which every format keeps. */
#include "netlist/pads.h"

#include <string.h>

bool is_pad(const name_table *pads, const char *name) { return names_find(pads, name, strlen(name)) != NO_NAME; }

const char *pad_of_output(const name_table *pads, const char *output, const char *prefix) {
    size_t length = strlen(prefix);
    return strncmp(output, prefix, length) == 0 && is_pad(pads, output + length) ? output + length : NULL;
}

name_table *netlist_pads(pool *p, const netlist *n) {
    name_table *enabled = names_new(p), *pads = names_new(p);
    for (size_t i = 0; i < n->outputs.count; i++)
        if (strncmp(output_name(n, i), PAD_ENABLE, strlen(PAD_ENABLE)) == 0)
            names_add(enabled, output_name(n, i) + strlen(PAD_ENABLE));
    for (size_t i = 0; i < n->outputs.count; i++) {
        const char *name = pad_of_output(enabled, output_name(n, i), PAD_VALUE);
        if (name) names_add(pads, name);
    }
    return pads;
}
