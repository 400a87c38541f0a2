#ifndef FTX_FORMATS_DRAFT_INSPECT_H
#define FTX_FORMATS_DRAFT_INSPECT_H
#include "formats/draft/builder.h"

/* What is known of the nets that are defined so far. */

/* What drives the net behind any buffers, be they sites or not. */
net_id builder_origin(const builder *b, net_id net);
/* Whether it is an x. */
bool builder_is_unknown(const builder *b, net_id net);
/* START_UNKNOWN unless it is a constant that no fault can change. */
start_value builder_fixed_value(const builder *b, net_id net);
/* For each net, whether a gate, a cell, an output or one of `roots` reads it. An alias of it is no reader. */
bool *builder_nets_read(pool *p, const builder *b, u32_vec roots);

#endif
