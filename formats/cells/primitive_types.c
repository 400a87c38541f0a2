/* Recognises the primitive cells of Yosys and of the iCE40 by the names of their types. */
#include <string.h>

#include "formats/cells/primitives.h"

#define A 0xaaaaaaaaaaaaaaaaULL
#define B 0xccccccccccccccccULL
#define C 0xf0f0f0f0f0f0f0f0ULL
#define D 0xff00ff00ff00ff00ULL
#define E 0xffff0000ffff0000ULL
#define F 0xffffffff00000000ULL
#define MUX(select, if_0, if_1) ((~(select) & (if_0)) | ((select) & (if_1)))

static const struct {
    const char *type;
    primitive is;
} fixed[] = {
    {"$_BUF_", {PRIMITIVE_GATE, "Y", {"A"}, .truth = A}},
    {"$_NOT_", {PRIMITIVE_GATE, "Y", {"A"}, .truth = ~A}},
    {"$_AND_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = (A & B)}},
    {"$_NAND_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = ~(A & B)}},
    {"$_OR_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = A | B}},
    {"$_NOR_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = ~(A | B)}},
    {"$_XOR_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = A ^ B}},
    {"$_XNOR_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = ~(A ^ B)}},
    {"$_ANDNOT_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = A & ~B}},
    {"$_ORNOT_", {PRIMITIVE_GATE, "Y", {"A", "B"}, .truth = A | ~B}},
    {"$_MUX_", {PRIMITIVE_GATE, "Y", {"A", "B", "S"}, .truth = MUX(C, A, B)}},
    {"$_NMUX_", {PRIMITIVE_GATE, "Y", {"A", "B", "S"}, .truth = ~MUX(C, A, B)}},
    {"$_MUX4_", {PRIMITIVE_GATE, "Y", {"A", "B", "C", "D", "S", "T"}, .truth = MUX(F, MUX(E, A, B), MUX(E, C, D))}},
    {"$_AOI3_", {PRIMITIVE_GATE, "Y", {"A", "B", "C"}, .truth = ~((A & B) | C)}},
    {"$_OAI3_", {PRIMITIVE_GATE, "Y", {"A", "B", "C"}, .truth = ~((A | B) & C)}},
    {"$_AOI4_", {PRIMITIVE_GATE, "Y", {"A", "B", "C", "D"}, .truth = ~((A & B) | (C & D))}},
    {"$_OAI4_", {PRIMITIVE_GATE, "Y", {"A", "B", "C", "D"}, .truth = ~((A | B) & (C | D))}},
    {"SB_CARRY", {PRIMITIVE_GATE, "CO", {"I0", "I1", "CI"}, .truth = (A & B) | ((A | B) & C)}},
    {"SB_GB", {PRIMITIVE_GATE, "GLOBAL_BUFFER_OUTPUT", {"USER_SIGNAL_TO_GLOBAL_BUFFER"}, .truth = A}},
    {"SB_LUT4", {PRIMITIVE_ICE40_LUT, "O", .inputs = {"I0", "I1", "I2", "I3"}}},
    {"$lut", {PRIMITIVE_LUT, .output = "Y"}},
    {"$sop", {PRIMITIVE_SUM, .output = "Y"}},
    {"$_TBUF_", {PRIMITIVE_TRISTATE, .output = "Y"}},
    {"$anyseq", {PRIMITIVE_UNKNOWN, .output = "Y"}},
    {"$_FF_", {PRIMITIVE_FLIP_FLOP, .output = "Q"}},
};

static const char *const ignored[] = {"$assert",   "$assume",   "$cover",    "$live",      "$fair",       "$check",
                                      "$specify2", "$specify3", "$specrule", "$scopeinfo", "$input_port", "$print"};

/* After the family, a Yosys type has a letter for the level of each of these pins, and for V the reset's value. */
static const struct {
    const char *family, *letters;
} yosys_flip_flops[] = {{"$_DFF_", "C"},      {"$_DFF_", "CRV"},      {"$_DFFE_", "CE"},     {"$_DFFE_", "CRVE"},
                        {"$_SDFF_", "CRV"},   {"$_SDFFE_", "CRVE"},   {"$_SDFFCE_", "CRVE"}, {"$_DFFSR_", "CSR"},
                        {"$_ALDFF_", "CL"},   {"$_DFFSRE_", "CSRE"},  {"$_ALDFFE_", "CLE"},  {"$_DLATCH_", "E"},
                        {"$_DLATCH_", "ERV"}, {"$_DLATCHSR_", "ESR"}, {"$_SR_", "SR"}};

static bool skip(const char **rest, const char *prefix) {
    bool matches = strncmp(*rest, prefix, strlen(prefix)) == 0;
    if (matches) *rest += strlen(prefix);
    return matches;
}

static bool decode_letters(const char *letters, const char *given, flip_flop *ff) {
    for (; *letters; letters++, given++) {
        if (!*given || !strchr(*letters == 'V' ? "01" : "NP", *given)) return false;
        bool level = *given == 'P';
        if (*letters == 'C') ff->clock = (control){"C", level};
        if (*letters == 'E') ff->enable = (control){"E", level};
        if (*letters == 'L') ff->load = (control){"L", level};
        if (*letters == 'S') ff->force[1] = (control){"S", level};
        if (*letters == 'R') ff->force[letters[1] == 'V' && given[1] == '1'] = (control){"R", level};
    }
    return strcmp(given, "_") == 0;
}

static bool decode_yosys(const char *type, flip_flop *ff) {
    for (size_t i = 0; i < COUNT_OF(yosys_flip_flops); i++) {
        const char *rest = type;
        if (!skip(&rest, yosys_flip_flops[i].family)) continue;
        *ff = (flip_flop){.asynchronous = !strstr(type, "SDFF"), .enable_gates_force = strstr(type, "SDFFCE") != NULL};
        if (decode_letters(yosys_flip_flops[i].letters, rest, ff)) return true;
    }
    return false;
}

/* SB_DFF, then N for the falling edge, E for an enable, and R or S for a reset or set, which an S makes synchronous. */
static bool decode_ice40(const char *type, flip_flop *ff) {
    if (!skip(&type, "SB_DFF")) return false;
    *ff = (flip_flop){.clock = {"C", !skip(&type, "N")}, .starts_at_0 = true};
    if (skip(&type, "E")) ff->enable = (control){"E", true};
    ff->enable_gates_force = strlen(type) == 2 && skip(&type, "S");
    ff->asynchronous = !ff->enable_gates_force;
    if (skip(&type, "R"))
        ff->force[0] = (control){"R", true};
    else if (skip(&type, "S"))
        ff->force[1] = (control){"S", true};
    return !*type;
}

static bool decode_keyword(const char *type, gate_kind *gate) {
    static const char *const keywords[] = {
        [GATE_BUF] = "buf", [GATE_NOT] = "not", [GATE_AND] = "and", [GATE_NAND] = "nand",
        [GATE_OR] = "or",   [GATE_NOR] = "nor", [GATE_XOR] = "xor", [GATE_XNOR] = "xnor"};
    if (!skip(&type, GATE_TYPE_PREFIX)) return false;
    for (*gate = GATE_BUF; *gate <= GATE_XNOR; ++*gate)
        if (skip(&type, keywords[*gate])) return true;
    return false;
}

primitive primitive_of(const char *type) {
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        if (strcmp(type, fixed[i].type) == 0) return fixed[i].is;
    for (size_t i = 0; i < COUNT_OF(ignored); i++)
        if (strcmp(type, ignored[i]) == 0) return (primitive){.kind = PRIMITIVE_IGNORED};
    gate_kind gate;
    if (decode_keyword(type, &gate)) return (primitive){.kind = PRIMITIVE_KEYWORD, .output = "Y", .gate = gate};
    flip_flop ff;
    if (decode_yosys(type, &ff) || decode_ice40(type, &ff))
        return (primitive){
            .kind = ff.clock.pin ? PRIMITIVE_FLIP_FLOP : PRIMITIVE_LATCH, .output = "Q", .flip_flop = ff};
    return (primitive){.kind = PRIMITIVE_NONE};
}
