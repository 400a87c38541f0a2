/* The RAM and DSP blocks that ftx knows without a declaration. */
#include "formats/macros/vendors.h"

#include <stdio.h>
#include <string.h>

#define XILINX_RAM_OUTPUTS "DOADO DOBDO DOPADOP DOPBDOP DOUT* CASCADEOUT? CASDOUT* CASOUT* ?BITERR ECCPARITY RDADDRECC"
#define XILINX_DSP_OUTPUTS "P ?COUT CARRYCASCOUT CARRYOUT MULTSIGNOUT OVERFLOW UNDERFLOW PATTERN*DETECT XOROUT"

static const vendor_macro known[] = {
    {"SB_RAM40_4K SB_RAM40_4KNR SB_RAM40_4KNW SB_RAM40_4KNRNW", "RDATA", "", model_ice40_ram, false},
    {"SB_SPRAM256KA", "DATAOUT", "STANDBY SLEEP POWEROFF", model_ice40_single_port_ram, false},
    {"SB_MAC16", "O CO ACCUMCO SIGNEXTOUT", "*", NULL, true},
    {"DP16KD", "DO*", "RST?", model_ecp5_ram, false},
    {"PDPW16KD", "DO*", "RST", NULL, false},
    {"MULT18X18D", "P* SRO* RO* SIGNEDP", "*", model_ecp5_multiplier, false},
    {"RAMB18E1 RAMB36E1", XILINX_RAM_OUTPUTS, "CASCADEIN?", model_xilinx_ram, false},
    {"RAMB18E2 RAMB36E2", XILINX_RAM_OUTPUTS, "CAS* SLEEP", NULL, false},
    {"DSP48E1", XILINX_DSP_OUTPUTS, "*", NULL, true},
    {"DSP48E2", XILINX_DSP_OUTPUTS, "*", NULL, false},
};

bool any_glob_matches(const char *globs, const char *name) {
    char glob[32];
    for (size_t length; (length = strcspn(globs, " ")); globs += length + (globs[length] == ' ')) {
        memcpy(glob, globs, length);
        glob[length] = '\0';
        if (glob_matches(glob, name)) return true;
    }
    return false;
}

bool vendor_pin_is_output(const vendor_macro *vendor, const char *pin) {
    char name[32];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(pin, "["), pin);
    return any_glob_matches(vendor->outputs, name);
}

const vendor_macro *vendor_macro_of(const char *type) {
    for (size_t i = 0; i < COUNT_OF(known); i++)
        if (any_glob_matches(known[i].types, type)) return &known[i];
    return NULL;
}
