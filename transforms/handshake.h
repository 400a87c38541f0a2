#ifndef FTX_TRANSFORMS_HANDSHAKE_H
#define FTX_TRANSFORMS_HANDSHAKE_H
#include "transforms/wrapper.h"

/* What --wrap puts around TTR or DTR. */
typedef struct handshake handshake;

/* Before wrap_core. Replaces each input port's node by its held value. NULL if the options ask for no handshake. */
handshake *handshake_begin(wrapper *w, node_id *inputs);
/* In place of add_output_triple. */
void handshake_vote(handshake *h, size_t output, triple samples);
/* In place of add_output. */
void handshake_vote_in_time(handshake *h, size_t output, node_id computed);
/* Adds the two ports. Accepts NULL. */
void handshake_end(handshake *h);

#endif
