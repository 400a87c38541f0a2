/* What libftx's functions share: a pool for each call, and arguments in the core's terms. */
#include "api/call.h"
#include "netlist/macros.h"

#include <stdlib.h>

const char *ftx_version(void) { return FTX_VERSION; }

void *api_make(size_t size, void (*body)(pool *, void *), void *argument, ftx_status *status, ftx_diag *diag) {
    ftx_diag own = {.text = "out of memory"};
    api_object *made = calloc(1, size);
    pool *p = made ? made->pool = pool_root(&made->limits) : NULL;
    *status = p ? pool_try(p, body, argument, &own) : FTX_NO_MEMORY;
    if (diag) *diag = *status == FTX_OK ? (ftx_diag){0} : own;
    if (*status == FTX_OK) return made;
    api_free(made);
    return NULL;
}

void api_free(void *object) {
    if (object) pool_free(((api_object *)object)->pool);
    free(object);
}

ftx_status api_call(void (*body)(pool *, void *), void *argument, ftx_diag *diag) {
    ftx_status status;
    api_free(api_make(sizeof(api_object), body, argument, &status, diag));
    return status;
}

static const char *cloned_string(pool *p, const char *string) { return string ? pool_printf(p, "%s", string) : NULL; }

netlist *netlist_clone(pool *p, const netlist *original) {
    netlist *n = netlist_copy(p, original);
    n->names = names_new(p);
    for (name_id name = 1; name < names_count(original->names); name++)
        names_add(n->names, names_text(original->names, name));
    if (n->macros) n->macros = macro_list_copy(p, n->macros);
    n->file = cloned_string(p, n->file);
    n->clock = cloned_string(p, n->clock);
    vec_each (domain, &n->domains) domain->port = cloned_string(p, domain->port);
    vec_each (declared, &n->declared) declared->name = cloned_string(p, declared->name);
    vec_each (held, &n->held) held->name = cloned_string(p, held->name);
    vec_each (assumption, &n->assumptions) *assumption = cloned_string(p, *assumption);
    vec_each (phrase, &n->made_up) *phrase = cloned_string(p, *phrase);
    vec_each (cells, &n->unstruck) cells->reason = cloned_string(p, cells->reason);
    return n;
}

string_vec api_strings(pool *p, const char *const *list) {
    string_vec strings = {0};
    for (; list && *list; list++) vec_push(p, &strings, *list);
    return strings;
}

scheme api_scheme(pool *p, ftx_scheme given) {
    static const scheme known[] = {
        [FTX_NO_SCHEME] = SCHEME_NONE, [FTX_TMR] = SCHEME_TMR, [FTX_TTR] = SCHEME_TTR, [FTX_DTR] = SCHEME_DTR};
    if ((size_t)given >= COUNT_OF(known)) fail_at(p, NOWHERE, "there is no scheme %d", (int)given);
    return known[given];
}

void api_require(pool *p, const void *argument, const char *name) {
    if (!argument) fail_at(p, NOWHERE, "%s is NULL", name);
}
