#ifndef FTX_FORMATS_HDL_SOURCE_H
#define FTX_FORMATS_HDL_SOURCE_H
#include "formats/hdl/tokens.h"

/* Before the preprocessor: the text with BRANCH_MARK before each `ifdef SYNTHESIS or YOSYS that can change the design.
 * One that asks for a macro in `defines` gets none: the user has chosen. The result replaces `source`. */
text hdl_mark_branches(pool *p, text source, const string_vec *defines);

/* Likewise: the text with the concurrent assertions that ftx knows as immediate ones, on the same lines. */
text hdl_lower_concurrent(pool *p, text source, size_t file_number);

/* After it: doubts the marked branches that are left, and the translate_off regions and delays that can change the
 * design. */
void hdl_examine_text(hdl_facts *facts, pool *scratch, const hdl_token *tokens);
/* The pragma that ends the region if Yosys skips the one that begins here; otherwise the token itself. */
const hdl_token *hdl_skip_region(const hdl_token *t);

/* After it too: the text with primitives as instances and with the indices of arrays marked, on the same lines. */
text hdl_rewrite(hdl_facts *facts, pool *p, const hdl_token *tokens);

#endif
