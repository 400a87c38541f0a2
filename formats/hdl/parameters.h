#ifndef FTX_FORMATS_HDL_PARAMETERS_H
#define FTX_FORMATS_HDL_PARAMETERS_H
#include "formats/hdl/syntax_tree.h"

/* Notes the parameters to which the module gives anything but a number that six decimals hold. */
void hdl_note_parameters(hdl_facts *facts, const syntax_node *module);
/* Doubts the value in Yosys's warning that it passes a real number as text, if that may have been rounded. */
void hdl_doubt_real(hdl_facts *facts, const char *warning);
/* The statement of the module that gives that parameter, at that position from 0, to an instance of the type; or NULL.
 */
const syntax_node *hdl_find_override(const syntax_node *module, const char *type, const char *name, size_t position);

#endif
