#ifndef FTX_CHECKER_TRANSFORM_CERTIFICATE_H
#define FTX_CHECKER_TRANSFORM_CERTIFICATE_H
#include "certs/circuits.h"

/* Certificates of what `ftx transform` writes: see docs/transform-evidence.md. */
typedef struct {
    scheme scheme;
    const netlist *source, *hardened;
    const format *format; /* with `printed`, the file that holds `hardened`; NULL if there is none */
    const text *printed;
    /* Where the source came from, and the path that the file will have; all zero if either is no plain file. */
    circuit_files files;
} transformation;

/* Publishes a claim about the file as `ftx verify` will read it, and returns its contract: the scheme's theorem if the
 * file has the very gates of `hardened`, and else what the engines prove. Where the file cannot be read back or they
 * prove nothing, the claim is the theorem's about `hardened`, with a warning and an assumption that say so. */
contract transform_certify(pool *p, const char *path, const transformation *t);

#endif
