/* GHDL 2.0 synthesises some functions of IEEE's packages wrongly. It cuts an integer to the width of the vector that it
 * is compared with or divided by, so that `count < 16` is false for four bits; it does not cut one that it is
 * multiplied by; it swaps the operands of `5 - s`; a narrowing `resize` loses the sign; and rotations do not wrap. So
 * the copy that GHDL reads has functions of the same names at the head of each architecture and package body, where
 * they hide the package's. */
#include <string.h>

#include "formats/vhdl/sources.h"

/* In a definition, @ is the function's name, and N. and A. are the packages numeric_std and std_logic_arith. */
typedef struct {
    const char *package, *names, *definition;
} repair;

#define COMPARISONS "= /= < <= > >="
#define COMPARE(left, right, operands) "(l : " left "; r : " right ") return boolean is begin return " operands "; end;"
/* 32 bits hold any integer. */
#define WIDE(vector) "N.resize(" vector ", " vector "'length + 32)"
#define AS_UNSIGNED(number, vector) "N.to_unsigned(" number ", " vector "'length + 32)"
#define AS_SIGNED(number, vector) "N.to_signed(" number ", " vector "'length + 32)"
#define VECTOR "ieee.std_logic_1164.std_logic_vector"
/* The result is unknown if the integer does not fit the vector. */
#define DIVIDE(left, right, type, vector, fits)                                                                        \
    "(l : " left "; r : " right ") return " type " is constant x : " type "(" vector "'length - 1 downto 0) := "       \
    "(others => ieee.std_logic_1164.'X'); begin if " vector "'length > 30 then return N.@(l, r); elsif " fits          \
    " then return N.@(l, r); else return x; end if; end;"
#define MULTIPLY(left, right, type, operands)                                                                          \
    "(l : " left "; r : " right ") return " type " is begin return N.@(" operands "); end;"
#define SUBTRACT(type, result)                                                                                         \
    "(l : integer; r : " type ") return " result " is begin return " result                                            \
    "(N.@(N.to_signed(l, r'length), N.signed(r))); end;"
#define ROTATE(type, count_type, there, back)                                                                          \
    "(arg : " type "; count : " count_type ") return " type " is variable n : natural := count mod arg'length; begin " \
    "return " type "(N.\"or\"(N." there "(N.unsigned(arg), n), N." back "(N.unsigned(arg), arg'length - n))); end;"
#define NARROW(size_name, size_type, size)                                                                             \
    "(arg : N.signed; " size_name " : " size_type ") return N.signed is variable v : N.signed(" size " - 1 downto 0) " \
    ":= N.resize(arg, " size "); begin if v'length > 0 and v'length < arg'length then v(v'left) := arg(arg'left); "    \
    "end if; return v; end;"

static const repair repairs[] = {
    {"numeric_std", COMPARISONS, COMPARE("N.unsigned", "natural", "N.@(" WIDE("l") ", " AS_UNSIGNED("r", "l") ")")},
    {"numeric_std", COMPARISONS, COMPARE("natural", "N.unsigned", "N.@(" AS_UNSIGNED("l", "r") ", " WIDE("r") ")")},
    {"numeric_std", COMPARISONS, COMPARE("N.signed", "integer", "N.@(" WIDE("l") ", " AS_SIGNED("r", "l") ")")},
    {"numeric_std", COMPARISONS, COMPARE("integer", "N.signed", "N.@(" AS_SIGNED("l", "r") ", " WIDE("r") ")")},
    {"numeric_std", "/ mod rem", DIVIDE("N.unsigned", "natural", "N.unsigned", "l", "r < 2 ** l'length")},
    {"numeric_std", "/ mod rem", DIVIDE("natural", "N.unsigned", "N.unsigned", "r", "l < 2 ** r'length")},
    {"numeric_std", "/ mod rem",
     DIVIDE("N.signed", "integer", "N.signed", "l", "r < 2 ** (l'length - 1) and r >= -2 ** (l'length - 1)")},
    {"numeric_std", "/ mod rem",
     DIVIDE("integer", "N.signed", "N.signed", "r", "l < 2 ** (r'length - 1) and l >= -2 ** (r'length - 1)")},
    {"numeric_std", "*", MULTIPLY("N.unsigned", "natural", "N.unsigned", "l, N.to_unsigned(r, l'length)")},
    {"numeric_std", "*", MULTIPLY("natural", "N.unsigned", "N.unsigned", "N.to_unsigned(l, r'length), r")},
    {"numeric_std", "*", MULTIPLY("N.signed", "integer", "N.signed", "l, N.to_signed(r, l'length)")},
    {"numeric_std", "*", MULTIPLY("integer", "N.signed", "N.signed", "N.to_signed(l, r'length), r")},
    {"numeric_std", "-", SUBTRACT("N.signed", "N.signed")},
    {"std_logic_arith", "-", SUBTRACT("A.signed", "A.signed")},
    {"std_logic_arith", "-", SUBTRACT("A.signed", VECTOR)},
    {"std_logic_signed", "-", SUBTRACT(VECTOR, VECTOR)},
    {"numeric_std", "resize", NARROW("new_size", "natural", "new_size")},
    {"numeric_std", "resize", NARROW("size_res", "N.signed", "size_res'length")},
    {"numeric_std", "rotate_left rol", ROTATE("N.unsigned", "integer", "shift_left", "shift_right")},
    {"numeric_std", "rotate_left rol", ROTATE("N.signed", "integer", "shift_left", "shift_right")},
    {"numeric_std", "rotate_right ror", ROTATE("N.unsigned", "integer", "shift_right", "shift_left")},
    {"numeric_std", "rotate_right ror", ROTATE("N.signed", "integer", "shift_right", "shift_left")},
    {"std_logic_unsigned", COMPARISONS,
     COMPARE(VECTOR, "integer", "N.@(N.signed(N.resize(N.unsigned(l), l'length + 1)), N.to_signed(r, l'length + 1))")},
    {"std_logic_unsigned", COMPARISONS,
     COMPARE("integer", VECTOR, "N.@(N.to_signed(l, r'length + 1), N.signed(N.resize(N.unsigned(r), r'length + 1)))")},
};

typedef struct {
    const vhdl_design *design;
    const vhdl_source *source;
    const vhdl_unit *unit, *primary; /* the entity or package that it belongs to, or itself */
    vhdl_doubts *doubts;
} mender;

static bool uses(const vhdl_design *d, const vhdl_unit *unit, const char *package, bool through_contexts) {
    for (const vhdl_token *t = unit->first; t < unit->end; t++) {
        if (vhdl_is(t, package) && vhdl_is(t + 1, ".") && (vhdl_is(t + 2, "all") || *t[2].word == '"')) return true;
        if (!vhdl_is(t, "context") || !vhdl_is(t + 2, ".")) continue;
        if (vhdl_is(t + 3, "ieee_std_context") && strcmp(package, "numeric_std") == 0) return true;
        vec_each (other, &d->units)
            if (through_contexts && vhdl_is(other->name - 1, "context") && uses(d, other, package, false)) return true;
    }
    return false;
}

static bool sees(const mender *m, const char *package) {
    return uses(m->design, m->unit, package, true) || uses(m->design, m->primary, package, true);
}

static void doubt_function(const mender *m, const vhdl_token *t, const char *name) {
    pool *p = m->design->pool;
    vec_push(p, m->doubts,
             (vhdl_doubt){vhdl_place(m->source, t),
                          pool_printf(p, "GHDL synthesises %s rightly, where ftx cannot correct it", name), true});
}

static bool declares(const vhdl_unit *unit, const char *designator) {
    for (const vhdl_token *t = unit->name; t < unit->end; t++)
        if (vhdl_is(t, designator) &&
            (vhdl_is_among(t - 1, " function procedure alias ") || vhdl_is_among(t + 1, " : , ")))
            return true;
    return false;
}

/* Whether the unit may call the function, and another of its name can be declared there. */
static bool needs(const mender *m, const char *name, const char *designator) {
    const vhdl_token *use = NULL;
    for (const vhdl_token *t = m->unit->name; t < m->unit->end; t++) {
        if (!vhdl_is(t, name) && !vhdl_is(t, designator)) continue;
        if (vhdl_is(t - 1, ".") && vhdl_is(t - 4, "ieee") && vhdl_is(t + 1, "(")) doubt_function(m, t, designator);
        if (!use) use = t;
    }
    bool is_taken = use && (declares(m->unit, designator) || declares(m->primary, designator));
    if (is_taken) doubt_function(m, use, designator);
    return use && !is_taken;
}

static void put_definition(text *out, const char *definition, const char *designator) {
    text_printf(out, " function %s", designator);
    for (const char *c = definition; *c; c++) {
        if (*c == '@')
            text_put(out, designator);
        else if ((*c == 'N' || *c == 'A') && c[1] == '.')
            text_put(out, *c == 'N' ? "ieee.numeric_std" : "ieee.std_logic_arith");
        else
            text_char(out, *c);
    }
}

/* The functions of these packages call the faulty ones where none can be hidden. */
static void doubt_other_packages(const mender *m) {
    static const char *const others[] = {"numeric_std_unsigned", "fixed_pkg", "float_pkg"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (sees(m, others[i])) doubt_function(m, m->unit->name, others[i]);
}

static text definitions_for(const mender *m) {
    pool *p = m->design->pool;
    text out = {.pool = p};
    size_t meanings =
        (size_t)sees(m, "std_logic_signed") + sees(m, "std_logic_unsigned") + sees(m, "numeric_std_unsigned");
    doubt_other_packages(m);
    for (const repair *own = repairs; own < repairs + COUNT_OF(repairs); own++) {
        if (!sees(m, own->package)) continue;
        if (meanings > 1 && glob_matches("std_logic_*signed", own->package)) {
            doubt_function(m, m->unit->name, own->package);
            continue;
        }
        string_vec names = strings_split(p, own->names, " ");
        vec_each (name, &names) {
            const char *designator = strlen(*name) > strlen("mod") ? *name : pool_printf(p, "\"%s\"", *name);
            if (needs(m, *name, designator)) put_definition(&out, own->definition, designator);
        }
    }
    return out;
}

static int in_text_order(const void *a, const void *b) {
    const vhdl_insertion *x = a, *y = b;
    return x->before != y->before ? ORDER(x->before, y->before) : strcmp(x->text, y->text);
}

text vhdl_repair(vhdl_design *d, size_t number) {
    vhdl_source *source = &d->sources.at[number];
    VEC(vhdl_insertion) all = {0};
    source->doubts.count = source->repaired_lines.count = 0;
    vec_each (own, &source->insertions) vec_push(d->pool, &all, *own);
    vec_each (unit, &d->units) {
        bool is_body = unit->kind == UNIT_OTHER && vhdl_is(unit->name - 1, "body");
        if (unit->source != number || (unit->kind != UNIT_ARCHITECTURE && !is_body) || !vhdl_is(unit->name + 1, "is"))
            continue;
        const vhdl_unit *primary = vhdl_find_unit(d, is_body ? UNIT_PACKAGE : UNIT_ENTITY, unit->name->word);
        text definitions = definitions_for(&(mender){d, source, unit, primary ? primary : unit, &source->doubts});
        if (definitions.count) vec_push(d->pool, &all, (vhdl_insertion){unit->name + 2, definitions.at});
    }
    items_sort(all.at, all.count, sizeof *all.at, in_text_order);
    text out = {.pool = d->pool};
    size_t copied = 0;
    vec_each (own, &all) {
        const vhdl_token *last = own->before - 1;
        size_t after = (size_t)(last->at - source->bytes) + strlen(last->word);
        text_bytes(&out, source->synthesised.at + copied, after - copied);
        text_put(&out, own->text);
        copied = after;
        vec_push(d->pool, &source->repaired_lines, last->line);
    }
    text_bytes(&out, source->synthesised.at + copied, source->synthesised.count - copied);
    return out;
}
