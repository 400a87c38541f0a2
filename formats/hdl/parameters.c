/* Yosys passes a real number to an instance with six decimals, so that 20e-9 arrives as 0, and tells nobody the real
 * parameters of a module that it has elaborated. Finds where either matters. */
#include "formats/hdl/parameters.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Below this, a last decimal that happens to be 0 can hide a large error. */
static const double small_number = 0.001;

static const char *last_word(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot ? dot + 1 : path;
}

static bool survives_rounding(const syntax_node *value) {
    if (value && syntax_is(value, "NEG")) value = syntax_child(value, 0);
    if (!value || !syntax_is(value, "REALVALUE")) return value && syntax_is(value, "CONSTANT");
    const char *digits = strstr(value->flags, "real=");
    double number = digits ? strtod(digits + strlen("real="), NULL) : 0;
    char rounded[32];
    snprintf(rounded, sizeof rounded, "%f", number);
    return strtod(rounded, NULL) == number;
}

/* Yosys names what is given by position $1, $2 and so on. */
void hdl_note_parameters(hdl_facts *facts, const syntax_node *module) {
    each_descendant (n, module) {
        if (syntax_is(n, "DEFPARAM") && !survives_rounding(syntax_child(n, 1)))
            names_add(facts->inexact, last_word(syntax_child(n, 0)->name));
        if (!syntax_is(n, "CELL")) continue;
        size_t position = 0;
        each_child (given, n) {
            if (!syntax_is(given, "PARASET")) continue;
            position++;
            if (survives_rounding(syntax_child(given, 0))) continue;
            names_add(facts->inexact, *given->name ? given->name : pool_printf(facts->pool, "$%zu", position));
        }
    }
}

void hdl_doubt_real(hdl_facts *facts, const char *warning) {
    static const char opening[] = "Replacing floating point parameter ";
    const char *start = strstr(warning, opening), *equals = start ? strstr(start, " = ") : NULL;
    if (!equals) return;
    start += strlen(opening);
    const char *path = pool_printf(facts->pool, "%.*s", (int)(equals - start), start), *digits = equals + strlen(" = ");
    char *end;
    double number = strtod(digits, &end);
    bool may_be_rounded = end[-1] != '0' || fabs(number) < small_number;
    if (!may_be_rounded || !names_find(facts->inexact, last_word(path), strlen(last_word(path)))) return;
    hdl_doubt(facts, NULL, (place){.file = ""},
              pool_printf(facts->pool, "the real parameter %s is %.*s, since Yosys passes on only six decimals", path,
                          (int)(end - digits), digits));
}

const syntax_node *hdl_find_override(const syntax_node *module, const char *type, const char *name, size_t position) {
    each_descendant (n, module) {
        const syntax_node *target = syntax_is(n, "DEFPARAM") ? syntax_child(n, 0) : NULL;
        if (target && strcmp(last_word(target->name), name) == 0) return target;
        const syntax_node *own_type = syntax_is(n, "CELL") ? syntax_find_child(n, "CELLTYPE") : NULL;
        if (!own_type || strcmp(own_type->name, type) != 0) continue;
        size_t passed = 0;
        each_child (given, n)
            if (syntax_is(given, "PARASET") && (*given->name ? strcmp(given->name, name) == 0 : passed++ == position))
                return n;
    }
    return NULL;
}
