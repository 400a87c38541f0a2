/* The names of the hardening schemes. */
#include "netlist/scheme.h"

const scheme_facts schemes[SCHEME_COUNT] = {
    [SCHEME_NONE] = {"none", 1, 0, 2},
    [SCHEME_TMR] = {"tmr", 1, 0, 2},
    [SCHEME_TTR] = {"ttr", 3, 2, 4},
    [SCHEME_DTR] = {"dtr", 2, 3, 10},
};
