#ifndef FTX_CERTS_CIRCUITS_H
#define FTX_CERTS_CIRCUITS_H
#include "faultsem/contract.h"
#include "formats/formats.h"
#include "netlist/hold.h"

/* One circuit's file, or a source's and its hardened form's. With two, settings such as resets and parameters apply to
 * whichever circuit has that name. */
typedef struct {
    const char *source, *hardened; /* paths; the second may be NULL */
    const format *format;          /* NULL to go by the extensions */
    const char *hardened_top;      /* may be NULL */
    read_options options;
} circuit_files;

typedef struct {
    netlist *source, *hardened; /* the second may be NULL */
} circuit_pair;

circuit_pair circuits_read(pool *p, const circuit_files *files);
/* For a masking claim under that scheme. With none, a lone file is the circuit that is struck. */
circuit_pair circuits_read_for(pool *p, const circuit_files *files, scheme s);
circuit_pair circuits_after_reset(pool *p, circuit_pair given, hold_options options);
/* Plain circuits in place of those whose macros are cut out or whose clocks are struck. For that, a scheme hardens a
 * lone one. */
circuit_pair circuits_joined(pool *p, circuit_pair given, const contract_options *terms);
/* One circuit with a scheme is hardened first; with none, it is its own source. A k of 0 is the scheme's own. */
contract contract_of_circuits(pool *p, circuit_pair given, contract_options terms);
/* The narrower claim that a verdict may fall back on, for a contract with resets that was made on these terms. */
contract contract_after_reset(pool *p, const contract *c, bool own_source, contract_options terms);

#endif
