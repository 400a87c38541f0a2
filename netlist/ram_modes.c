/* The user's choice of a mode for each memory. */
#include "netlist/ram_modes.h"

#include <string.h>

#include "base/text.h"

const char *const ram_mode_names[RAM_MODES] = {"flops", "triple", "scrub", "ecc", "single"};

ram_choice ram_choice_parse(pool *p, string_vec given, ram_mode usual) {
    ram_choice choice = {.usual = usual};
    vec_each (own, &given) {
        const char *sign = strrchr(*own, '='), *word = sign ? sign + 1 : *own;
        ram_mode mode = RAM_FLOPS;
        while (mode < RAM_MODES && strcmp(word, ram_mode_names[mode]) != 0) mode++;
        if (mode == RAM_MODES || sign == *own)
            fail_at(p, NOWHERE, "--ram takes flops, triple, scrub, ecc or single, alone or after GLOB=, not '%s'",
                    *own);
        if (sign)
            vec_push(p, &choice.rules, (ram_rule){pool_printf(p, "%.*s", (int)(sign - *own), *own), mode, false});
        else
            choice.usual = mode;
    }
    return choice;
}

static bool rule_matches(const ram_rule *rule, const char *name) {
    enum { LONGEST_STEM = 1024 };
    char stem[LONGEST_STEM];
    for (const char *dot = name; (dot = strchr(dot, '.')) && dot - name < LONGEST_STEM; dot++) {
        memcpy(stem, name, (size_t)(dot - name));
        stem[dot - name] = '\0';
        if (glob_matches(rule->glob, stem)) return true;
    }
    return glob_matches(rule->glob, name);
}

const ram_rule *ram_rule_for(const ram_choice *choice, const char *name) {
    for (size_t i = choice->rules.count; i--;)
        if (rule_matches(&choice->rules.at[i], name)) return &choice->rules.at[i];
    return NULL;
}

ram_mode ram_mode_of(const ram_choice *choice, const char *name) {
    vec_each (rule, &choice->rules) rule->used |= rule_matches(rule, name);
    const ram_rule *last = ram_rule_for(choice, name);
    return last ? last->mode : choice->usual;
}

bool ram_choice_has(const ram_choice *choice, ram_mode mode) {
    vec_each (rule, &choice->rules)
        if (rule->mode == mode) return true;
    return choice->usual == mode;
}
