#ifndef FTX_NETLIST_RAM_MODES_H
#define FTX_NETLIST_RAM_MODES_H
#include "base/vec.h"

/* What TMR makes of a memory; see docs/memories.md. */
typedef enum { RAM_FLOPS, RAM_TRIPLE, RAM_SCRUB, RAM_ECC, RAM_SINGLE, RAM_MODES } ram_mode;
extern const char *const ram_mode_names[RAM_MODES];

typedef struct {
    const char *glob;
    ram_mode mode;
    bool used; /* it has matched a memory */
} ram_rule;

typedef struct ram_choice {
    ram_mode usual;
    VEC(ram_rule) rules; /* the last that matches counts */
} ram_choice;

/* Each string is MODE or GLOB=MODE. */
ram_choice ram_choice_parse(pool *p, string_vec given, ram_mode usual);
/* A glob matches the name, or the name up to a dot. Marks the rules that do. */
ram_mode ram_mode_of(const ram_choice *choice, const char *name);
/* The last rule that matches, or NULL. It marks none. */
const ram_rule *ram_rule_for(const ram_choice *choice, const char *name);
bool ram_choice_has(const ram_choice *choice, ram_mode mode);

#endif
