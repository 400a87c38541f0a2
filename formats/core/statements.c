/* The words for a design's own assertions. */
#include "formats/core/statements.h"

#include "base/text.h"

const char *const statement_keywords[STATEMENT_KINDS] = {"assert", "assume", "cover"};

void statements_warn_ignored(pool *p, place where, size_t count, bool are_readable) {
    if (!count) return;
    warn_at(p, where, "ignoring the design's %zu assert, assume or cover statement%s; %s", count, plural(count),
            are_readable ? "'ftx assert DESIGN' proves them" : "'ftx assert' takes them from Verilog source only");
}
