#ifndef FTX_FAULTSEM_PORTS_H
#define FTX_FAULTSEM_PORTS_H
#include "faultsem/contract.h"

/* Both fill in the contract's feeds and deliveries from the names of the ports. */
void ports_match(pool *p, contract *c, const contract_options *options);
/* This one also makes the source, out of the hardened circuit. */
void ports_group(pool *p, contract *c, const contract_options *options);

#endif
