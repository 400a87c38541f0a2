#ifndef FTX_PROPERTIES_OWN_ASSERTIONS_H
#define FTX_PROPERTIES_OWN_ASSERTIONS_H
#include "properties/assertion.h"

/* Whether a .ftp file may speak of the design's own statements. */
bool mentions_own_statements(const text *properties);
/* That all the design's statements of that kind hold in this cycle. Fails at `where` if it has no `assert`. */
const expression *own_statements_hold(expression_store *store, const assertion_design *d, statement_kind kind,
                                      place where);
/* One for each `assert` and `cover`, from reset and under all the `assume`s. Fails if there is none. */
assertion_vec own_assertions(pool *p, const assertion_design *d);

#endif
