/* EDIF has one kind of property for a cell's parameters, such as INIT, and for the notes of tools, such as LOC. One
 * that is neither known as a note nor a parameter of the cell's model is listed in the verdict. */
#include "formats/edif/properties.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/yosys/library.h"

enum { WIDEST_VALUE = 1 << 20, INTEGER_BITS = 32 };

static bool is_note(pool *p, const char *name) {
    static const char *const notes[] = {"SOFT_HLUTNM",
                                        "HLUTNM",
                                        "LUTNM",
                                        "LOC",
                                        "BEL",
                                        "RLOC*",
                                        "*U_SET",
                                        "BOX_TYPE",
                                        "KEEP*",
                                        "DONT_TOUCH",
                                        "MARK_DEBUG",
                                        "ASYNC_REG",
                                        "IOB",
                                        "IOSTANDARD",
                                        "SLEW",
                                        "DRIVE",
                                        "CCIO_EN",
                                        "IBUF_LOW_PWR",
                                        "CAPACITANCE",
                                        "FSM_*",
                                        "METHODOLOGY_DRC_VIOS",
                                        "ADDER_THRESHOLD",
                                        "COMPARATOR_THRESHOLD",
                                        "XILINX_*",
                                        "XSTLIB",
                                        "XLNX_*",
                                        "ORIG_*",
                                        "OPT_*",
                                        "PHYS_OPT_*",
                                        "RTL_*",
                                        "RAM_ADDR_*",
                                        "RAM_SLICE_*",
                                        "RAM_OFFSET",
                                        "BRAM_*",
                                        "MEM.*",
                                        "SRL_*NAME",
                                        "SHREG_EXTRACT",
                                        "MAX_FANOUT",
                                        "EQUIVALENT_REGISTER_REMOVAL",
                                        "X_INTERFACE_*",
                                        "SYN_*",
                                        "SRC",
                                        "HDLNAME",
                                        "MODULE_NOT_DERIVED"};
    char *upper = pool_printf(p, "%s", name);
    bool found = false;
    for (char *c = upper; *c; c++) *c = (char)toupper((unsigned char)*c);
    for (size_t i = 0; i < COUNT_OF(notes); i++) found |= glob_matches(notes[i], upper);
    pool_release(upper);
    return found;
}

static void put_bits(text *out, uint64_t value, unsigned count) {
    while (count--) text_char(out, value >> count & 1 ? '1' : '0');
}

/* NULL if they are no digits of the base, which is b, o, d or h. */
static const char *binary_digits(pool *p, const char *digits, char base, size_t width) {
    unsigned step = base == 'h' ? 4 : base == 'o' ? 3 : 1;
    text bits = {.pool = p};
    if (base == 'd' && *digits && strlen(digits) < 20 && !digits[strspn(digits, "0123456789")]) {
        put_bits(&bits, strtoull(digits, NULL, 10), 64);
        digits = "";
    }
    for (; *digits; digits++) {
        char own[] = {(char)tolower((unsigned char)*digits), '\0'};
        unsigned long value = strtoul(own, NULL, 16);
        if (*own == '_') continue;
        if (base == 'd' || (*own != 'x' && (!isxdigit((unsigned char)*own) || value >> step))) return NULL;
        for (unsigned i = 0; *own == 'x' && i < step; i++) text_char(&bits, 'x');
        if (*own != 'x') put_bits(&bits, value, step);
    }
    if (!bits.count || width <= bits.count) return bits.count && width ? bits.at + bits.count - width : bits.at;
    char *wider = pool_alloc(p, width + 1, 1);
    memset(wider, *bits.at == 'x' ? 'x' : '0', width - bits.count);
    memcpy(wider + width - bits.count, bits.at, bits.count + 1);
    return wider;
}

/* Vivado writes "16'h8000". Older tools write the contents of a cell as bare hexadecimal digits. NULL if it is text. */
static const char *digits_of(pool *p, const char *name, const char *value) {
    char *rest;
    size_t width = strtoul(value, &rest, 10);
    char base = (char)(*rest == '\'' ? tolower((unsigned char)rest[1]) : 0);
    if (base && strchr("bodh", base) && width <= WIDEST_VALUE) return binary_digits(p, rest + 2, base, width);
    bool is_contents = strcasecmp(name, "INIT") == 0 || glob_matches("INIT_??", name) || glob_matches("INITP_??", name);
    if (!is_contents) return NULL;
    return binary_digits(p, value + (glob_matches("0x*", value) ? 2 : 0), 'h', 0);
}

void edif_add_property(pool *p, const circuit_file *file, const edif_form *property, cell_instance *cell) {
    cell_parameter own = {.name = edif_name_of(p, file, property).original};
    if (is_note(p, own.name)) return;
    const edif_form *typed = property->first->next, *value = typed ? typed->first : NULL;
    if (edif_is(typed, "integer") || (edif_is(typed, "number") && value && value->kind == EDIF_WORD)) {
        text bits = {.pool = p};
        put_bits(&bits, (uint32_t)edif_integer(p, file, typed, value), INTEGER_BITS);
        own.value = bits.at;
    } else if (edif_is(typed, "string") && value && value->kind == EDIF_STRING) {
        own.value = digits_of(p, own.name, value->text);
        own.is_text = !own.value;
        if (own.is_text) own.value = value->text;
        if (own.is_text && strcasecmp(own.name, "INIT") == 0)
            fail_at(p, edif_place(file, value), "INIT must be a number such as 16'h8000, not '%s'", value->text);
    } else if (edif_is(typed, "boolean") && (edif_is(value, "true") || edif_is(value, "false"))) {
        own = (cell_parameter){own.name, edif_is(value, "true") ? "TRUE" : "FALSE", true};
    } else if (edif_is(typed, "number") && value && edif_is(value, "e") && value->first) {
        own.value = pool_printf(p, "%de%d", edif_integer(p, file, value, value->first),
                                edif_integer(p, file, value, value->first->next));
        own.is_text = true;
    } else {
        fail_at(p, edif_place(file, property), "the property '%s' needs an integer, a string, a boolean or a number",
                own.name);
    }
    vec_push(p, &cell->parameters, own);
}

/* Nearly every netlist has INIT alone, and so need not ask for the models twice. */
static bool is_in_doubt(const cell_instance *cell) {
    vec_each (own, &cell->parameters)
        if (strcmp(own->name, "INIT") != 0) return true;
    return false;
}

/* False if the model lacks it. */
static bool fit(cell_parameter *given, const design_module *model) {
    vec_each (own, &model->parameters) {
        if (strcasecmp(own->name, given->name) != 0) continue;
        given->name = own->name;
        if (given->is_text && !own->is_text && is_one_of(given->value, (const char *[]){"true", "false", NULL}) &&
            strlen(own->value) == 1)
            *given = (cell_parameter){own->name, strcasecmp(given->value, "true") == 0 ? "1" : "0", false};
        return true;
    }
    return false;
}

string_vec edif_fit_properties(pool *p, const circuit_file *file, design *d) {
    name_table *types = names_new(p), *said = names_new(p);
    VEC(cell_instance) examples = {0};
    VEC(cell_instance *) doubtful = {0};
    vec_each (m, &d->modules)
        vec_each (own, &m->cells) {
            if (!is_in_doubt(&own->cell)) continue;
            vec_push(p, &doubtful, &own->cell);
            if (names_add(types, own->cell.type) <= examples.count) continue;
            vec_push(p, &examples, own->cell);
            vec_last(&examples).parameters.count = 0;
        }
    const design_module **models =
        examples.count ? library_modules(p, file->options, examples.at, examples.count) : NULL;
    string_vec phrases = {0};
    for (size_t i = 0; models && i < doubtful.count; i++) {
        cell_instance *cell = doubtful.at[i];
        const design_module *model = models[names_add(types, cell->type) - 1];
        for (size_t j = cell->parameters.count; model && j--;) {
            if (fit(&cell->parameters.at[j], model)) continue;
            const char *phrase = pool_printf(p, "the property %s, which the model of %s lacks, changes nothing",
                                             cell->parameters.at[j].name, cell->type);
            vec_remove(&cell->parameters, j);
            if (names_add(said, phrase) <= phrases.count) continue;
            warn_at(p, cell->where, "assuming that %s", phrase);
            vec_push(p, &phrases, phrase);
        }
    }
    return phrases;
}
