/* Parses the simulator's list of declarations, and lays a signal's type out as GHDL's synthesis does: an array's
 * leftmost element is the most significant, and a record's first field is the least. */
#include "formats/vhdl/declarations.h"
#include "netlist/bus.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { DEEPEST_TYPE = 32, MOST_FIELDS = 1 << 14 };

static bool has_kind(const declaration *d, const char *glob) { return d && glob_matches(glob, d->kind); }

static uint64_t key_of(const declaration *scope, name_id name) { return (uint64_t)scope->number << 32 | name; }

/* Ends the text at the mark, and gives what follows that; NULL if there is no mark. */
static char *cut(char *line, const char *mark) {
    char *at = strstr(line, mark);
    if (at) *at = '\0';
    return at ? at + strlen(mark) : NULL;
}

/* "signal, D=1, sloc=9:8; s: t := v", "type_e8: t is (a, b)", "element: a: t" or "instance, sloc=3:1: u" */
static void split_line(char *line, declaration *d) {
    size_t kind_length = strcspn(line, ",:;");
    char *object = strstr(line, "; "), *other = strstr(line, ": ");
    bool is_object = object && (!other || object < other);
    char *name = is_object ? object + 2 : other ? other + 2 : strchr(line, '\0');
    line[kind_length] = '\0';
    d->kind = line;
    d->name = name;
    char *detail = cut(name, is_object || strcmp(line, "element") == 0 ? ": " : " is ");
    d->detail = detail ? detail : "";
    if (detail && is_object) d->value = cut(detail, " := ");
}

/* Packages share the outermost scope, an architecture shares its entity's, and a branch of a `generate` its label's. A
 * variable is known around its process, since GHDL's netlist does not always have that one's label. */
static const declaration *scope_of(const declaration *d) {
    const declaration *scope = d->parent;
    bool is_branch = has_kind(scope, "generate_body") && !has_kind(scope->parent, "for_generate");
    bool is_shared =
        is_branch || has_kind(scope, "package*") || has_kind(scope, "entity") || has_kind(scope, "process");
    return is_shared ? scope->parent : scope;
}

declarations *declarations_parse(pool *p, const char *dump, size_t size) {
    static const char stem[] = "ghdl_rtik_";
    declarations *all = NEW(p, declarations);
    *all = (declarations){.pool = p, .names = names_new(p), .positions.pool = p};
    declaration *last = NEW(p, declaration);
    *last = (declaration){.kind = "", .name = "", .detail = ""};
    vec_push(p, &all->all, last);
    text copy = {.pool = p};
    text_bytes(&copy, size ? dump : "", size);
    for (char *rest, *line = strtok_r(copy.at, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest)) {
        size_t blanks = strspn(line, " ");
        if (strncmp(line + blanks, stem, strlen(stem)) != 0) continue;
        declaration *d = NEW(p, declaration);
        *d = (declaration){.number = (uint32_t)all->all.count, .indentation = (uint32_t)blanks + 1, .parent = last};
        while (d->parent->parent && d->parent->indentation >= d->indentation) d->parent = d->parent->parent;
        split_line(line + blanks + strlen(stem), d);
        vec_push(p, &d->parent->children, d);
        vec_push(p, &all->all, last = d);
        if (has_kind(d, "architecture") && !blanks) all->top = d;
        if (!has_kind(d, "entity") && !has_kind(d, "package*") && !has_kind(d, "architecture"))
            *map_at(&all->positions, key_of(scope_of(d), names_add(all->names, d->name)), 0) = d->number;
    }
    return all;
}

static const declaration *find_in(const declarations *all, const declaration *scope, const char *name, size_t length) {
    name_id id = names_find(all->names, name, length);
    const uint32_t *position = id ? map_find(&all->positions, key_of(scope, id)) : NULL;
    return position ? all->all.at[*position] : NULL;
}

const declaration *declaration_in(const declarations *all, const declaration *scope, const char *name) {
    if (has_kind(scope, "process")) scope = scope_of(scope);
    return scope ? find_in(all, scope, name, strlen(name)) : NULL;
}

const declaration *declaration_of_kind(const declaration *scope, const char *kind) {
    for (size_t i = 0; scope && i < scope->children.count; i++)
        if (has_kind(scope->children.at[i], kind)) return scope->children.at[i];
    return NULL;
}

const declaration *declaration_bound(const declaration *instance) {
    const declaration *component = declaration_of_kind(instance, "component");
    /* It is indented as if it were in the component's last port. */
    if (component && component->children.count) component = vec_last(&component->children);
    const declaration *inner =
        has_kind(component, "architecture") ? component : declaration_of_kind(component, "architecture");
    return inner ? inner : declaration_of_kind(instance, "architecture");
}

/* What the name at the beginning of `words` means where `user` is declared. */
static const declaration *type_named(const declarations *all, const declaration *user, const char *words) {
    size_t length = strcspn(words, " ,)");
    for (const declaration *scope = user->parent; scope;
         scope = has_kind(scope, "architecture") ? all->all.at[0] : scope->parent) {
        const declaration *found = find_in(all, scope, words, length);
        if (has_kind(found, "*type_*")) return found;
    }
    return NULL;
}

/* The number of the literal among those of an enumeration, or of them all if it is none. */
static int64_t position_in(const declaration *type, const char *literal, size_t length) {
    int64_t position = 0;
    for (const char *at = type->detail; *at == '(' || *at == ' '; position++) {
        size_t own = at[1] == '\'' ? strnlen(at + 1, 3) : strcspn(at + 1, ",)");
        if (own == length && strncmp(at + 1, literal, length) == 0) break;
        at += 1 + own + (at[1 + own] == ',');
    }
    return position;
}

static bool is_enumeration(const declaration *type) { return has_kind(type, "type_e*") || has_kind(type, "type_b1"); }

static bool read_bound(const declarations *all, const declaration *user, const char **at, int32_t *bound) {
    size_t length = strcspn(*at, " ,)");
    const char *word = *at;
    *at += length;
    *bound = (int32_t)strtol(word, NULL, 10);
    if (isdigit((unsigned char)*word) || *word == '-') return true;
    for (size_t i = user->number; length && i--;) {
        const declaration *type = all->all.at[i];
        if (!is_enumeration(type) || position_in(type, word, length) == position_in(type, "", 0)) continue;
        *bound = (int32_t)position_in(type, word, length);
        return true;
    }
    return false;
}

/* "7 downto 0", perhaps after "state_t range " */
static bool read_range(const declarations *all, const declaration *user, const char **at, signal_field *range) {
    size_t first = strcspn(*at, " ");
    if (strncmp(*at + first, " range ", strlen(" range ")) == 0) *at += first + strlen(" range ");
    if (!read_bound(all, user, at, &range->left) || **at != ' ') return false;
    bool rises = (*at)[1] == 't';
    *at += 1 + strcspn(*at + 1, " ");
    if (*(*at)++ != ' ' || !read_bound(all, user, at, &range->right)) return false;
    int64_t length = 1 + (rises ? (int64_t)range->right - range->left : (int64_t)range->left - range->right);
    range->width = length < 0 ? 0 : length > UINT32_MAX ? UINT32_MAX : (uint32_t)length;
    return true;
}

static uint32_t bits_for(int64_t largest) {
    return largest > 0 ? 64 - (uint32_t)__builtin_clzll((uint64_t)largest) : 0;
}

static signal_field number_field(int64_t low, int64_t high) {
    uint32_t below = bits_for(-low - 1), above = bits_for(high);
    uint32_t width = low >= 0 ? above : 1 + (below > above ? below : above);
    return (signal_field){"", width, (int32_t)width - 1, 0, width > 1, low < 0};
}

typedef struct {
    const declarations *all;
    signal_fields fields;
    size_t steps;
} layout;

/* A subtype where it is used. `constraints` are the ranges, each in parentheses, that its arrays still need. */
typedef struct {
    const declaration *user;
    const char *words, *constraints;
} subtype;

static bool lay_out(layout *l, subtype s, const char *suffix, size_t depth);

/* Follows subtypes to the type; *s keeps the first constraint that is met. */
static const declaration *base_type(const declarations *all, subtype *s) {
    for (size_t i = 0; i < DEEPEST_TYPE; i++) {
        const char *own = s->words + strcspn(s->words, " ");
        if (!*s->constraints) s->constraints = own;
        const declaration *type = type_named(all, s->user, s->words);
        if (!has_kind(type, "subtype*")) return type;
        bool is_own_base =
            strcspn(type->detail, " ") == strlen(type->name) && !strncmp(type->detail, type->name, strlen(type->name));
        bool is_range = isdigit((unsigned char)*type->detail) || *type->detail == '-';
        if (is_own_base && !*s->constraints) s->constraints = type->detail + strlen(type->name);
        if (is_range && !*s->constraints) s->constraints = pool_printf(all->pool, " range %s", type->detail);
        if (is_own_base || is_range) return type;
        *s = (subtype){type, type->detail, s->constraints};
    }
    return NULL;
}

static bool add_field(layout *l, signal_field field, const char *suffix) {
    field.suffix = suffix;
    if (field.width) vec_push(l->all->pool, &l->fields, field);
    return true;
}

static bool is_bit(const declaration *type) {
    return has_kind(type, "type_b1") || (type && strcmp(type->name, "std_ulogic") == 0);
}

/* `ranges` is at the first dimension that is left: "0 to 3, 7 downto 0) ...". */
static bool lay_out_array(layout *l, const declaration *type, subtype s, const char *ranges, const char *suffix,
                          size_t depth) {
    signal_field range = {.is_vector = true,
                          .is_signed = glob_matches("*_signed", type->name) || !strcmp(type->name, "signed")};
    const char *of = strstr(type->detail, ") of ");
    if (!of || depth > DEEPEST_TYPE || !read_range(l->all, s.user, &ranges, &range)) return false;
    bool is_last = *ranges == ')';
    if (!is_last && strncmp(ranges, ", ", 2) != 0) return false;
    subtype element = {type, of + strlen(") of "), is_last && glob_matches(") (*", ranges) ? ranges + 1 : ""},
            base = element;
    if (is_last && is_bit(base_type(l->all, &base))) return add_field(l, range, suffix);
    for (uint32_t i = 0; i < range.width; i++) {
        int64_t index = bus_index_at(range.left, range.right, (int64_t)i);
        const char *own = pool_printf(l->all->pool, "%s[%ld]", suffix, (long)index);
        if (is_last ? !lay_out(l, element, own, depth + 1) : !lay_out_array(l, type, s, ranges + 2, own, depth + 1))
            return false;
        if (++l->steps > MOST_FIELDS) return false;
    }
    return true;
}

static bool lay_out(layout *l, subtype s, const char *suffix, size_t depth) {
    const declaration *user = s.user, *type = base_type(l->all, &s);
    s.user = user->number > s.user->number ? user : s.user;
    if (!type || depth > DEEPEST_TYPE || ++l->steps > MOST_FIELDS) return false;
    if (is_bit(type)) return add_field(l, (signal_field){.width = 1}, suffix);
    if (is_enumeration(type)) return add_field(l, number_field(0, position_in(type, "", 0) - 1), suffix);
    if (has_kind(type, "*_array"))
        return glob_matches(" (*", s.constraints) && lay_out_array(l, type, s, s.constraints + 2, suffix, depth);
    if (has_kind(type, "type_record")) {
        vec_each (member, &type->children)
            if (!lay_out(l, (subtype){*member, (*member)->detail, ""},
                         pool_printf(l->all->pool, "%s.%s", suffix, (*member)->name), depth + 1))
                return false;
        return true;
    }
    signal_field range;
    const char *at = glob_matches(" range *", s.constraints) ? s.constraints + strlen(" range ") : "";
    if (!read_range(l->all, s.user, &at, &range)) return false;
    bool rises = range.left < range.right;
    return add_field(l, number_field(rises ? range.left : range.right, rises ? range.right : range.left), suffix);
}

signal_fields declaration_fields(const declarations *all, const declaration *signal, const char *member,
                                 uint32_t width) {
    if (signal && member) signal = declaration_in(all, base_type(all, &(subtype){signal, signal->detail, ""}), member);
    layout l = {.all = all};
    uint64_t total = 0;
    if (signal && lay_out(&l, (subtype){signal, signal->detail, ""}, "", 0))
        vec_each (field, &l.fields) total += field->width;
    if (total == width && width) return l.fields;
    l.fields.count = 0;
    add_field(&l, (signal_field){"", width, (int32_t)width - 1, 0, width > 1, false}, "");
    return l.fields;
}

bool declaration_range(const declarations *all, const declaration *signal, int32_t *left, int32_t *right) {
    subtype s = {signal, signal ? signal->detail : "", ""};
    if (!signal || !has_kind(base_type(all, &s), "*_array") || !glob_matches(" (*", s.constraints)) return false;
    const char *at = s.constraints + 2;
    signal_field range;
    if (!read_range(all, signal, &at, &range) || *at != ')') return false;
    *left = range.left;
    *right = range.right;
    return true;
}

/* The simulator lists the turns in an order of its own. */
const declaration *declaration_turn(const declarations *all, const declaration *loop, size_t turn) {
    for (size_t i = 0; loop && i < loop->children.count; i++) {
        const declaration *index = declaration_of_kind(loop->children.at[i], "iterator");
        if (!index || !index->value) return NULL;
        subtype s = {index, index->detail, ""};
        base_type(all, &s);
        const char *value = index->value,
                   *at = glob_matches(" range *", s.constraints) ? s.constraints + strlen(" range ") : "";
        signal_field range = {0};
        int32_t own;
        if ((*at && !read_range(all, index, &at, &range)) || !read_bound(all, index, &value, &own)) return NULL;
        if ((size_t)llabs((long long)own - range.left) + 1 == turn) return loop->children.at[i];
    }
    return NULL;
}
