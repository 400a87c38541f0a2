#ifndef FTX_FORMATS_HDL_NETLISTS_H
#define FTX_FORMATS_HDL_NETLISTS_H
#include "formats/core/options.h"
#include "formats/hdl/syntax_tree.h"
#include "formats/hdl/tokens.h"

/* Follows the name of an instance that a net of its module has too. */
#define INSTANCE_SUFFIX "$ftx$instance"

/* The modules of a design that only declare their ports and parameters. */
typedef struct {
    pool *pool;
    name_table *defined; /* the modules that have a body */
    string_vec names, texts;
    setting_vec black_boxes; /* modules whose bodies are not to be elaborated */
} hdl_stubs;

bool hdl_is_stub(const syntax_node *module);
/* The tokens of the preprocessed text without its stubs, which go to `stubs`, and with INSTANCE_SUFFIX where it is
 * needed. All else stays on its line. */
const hdl_token *hdl_mend_netlist(pool *p, const hdl_token *tokens, const syntax_node *tree, hdl_stubs *stubs);
/* Those that no other definition replaces, as black boxes. Yosys must not defer them: it would then refuse an instance
 * with a parameter that the stub leaves out, and take the parameters off the others. */
text hdl_stub_modules(const hdl_stubs *stubs);

#endif
