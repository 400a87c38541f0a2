#ifndef FTX_CERTS_TRANSFORM_EVIDENCE_H
#define FTX_CERTS_TRANSFORM_EVIDENCE_H
#include "faultsem/contract.h"
#include "formats/formats.h"

/* Certificates that rest on the theorems for all circuits: see docs/transform-evidence.md. */

typedef struct {
    scheme scheme;
    const netlist *source, *hardened;
    const format *format; /* with `printed`, the file that holds `hardened`; NULL if there is none */
    const text *printed;
} transformation;

/* Publishes the strongest claim that the scheme's theorem gives, and returns its contract. The claim is about the file,
 * read back, if that has the very gates of `hardened`; else it is about `hardened`, with a warning and an assumption
 * that say so. Fails with FTX_INTERNAL if the verifier finds that `hardened` is not the transformation of `source`. */
contract transform_certify(pool *p, const char *path, const transformation *t);

#endif
