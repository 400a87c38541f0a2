/* The NAME=VALUE settings of a reader: parameters, resets and ties. */
#include "formats/core/options.h"

#include <string.h>

static const char *trimmed(pool *p, const char *first, const char *end) {
    while (first < end && *first == ' ') first++;
    while (first < end && end[-1] == ' ') end--;
    return pool_printf(p, "%.*s", (int)(end - first), first);
}

setting_vec settings_parse(pool *p, const char *option, string_vec given) {
    setting_vec settings = {0};
    vec_each (word, &given) {
        const char *equals = strchr(*word, '=');
        if (!equals || equals == *word || !equals[1])
            fail_at(p, NOWHERE, "%s takes NAME=VALUE, not '%s'", option, *word);
        vec_push(p, &settings,
                 (setting){.name = trimmed(p, *word, equals), .value = trimmed(p, equals + 1, strchr(equals, '\0'))});
    }
    return settings;
}

static void require_used(pool *p, const setting_vec *settings, const char *option, const char *what, bool two) {
    vec_each (s, settings)
        if (!s->used)
            fail_at(p, NOWHERE, "%s %s=%s: %s %s '%s'", option, s->name, s->value,
                    two ? "neither circuit has a" : "the circuit has no", what, s->name);
}

void settings_require_used(pool *p, const read_options *options) {
    require_used(p, &options->parameters, "--param", "VHDL generic or top-level Verilog parameter",
                 options->one_of_two);
    require_used(p, &options->resets, "--reset", "data input named", options->one_of_two);
    require_used(p, &options->ties, "--tie", "data input named", options->one_of_two);
    vec_each (glob, &options->black_boxes)
        if (!glob->used)
            fail_at(p, NOWHERE, "--black-box '%s' matches no instance, and no module that has one", glob->name);
}
