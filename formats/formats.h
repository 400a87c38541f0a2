#ifndef FTX_FORMATS_FORMATS_H
#define FTX_FORMATS_FORMATS_H
#include "formats/core/circuit_file.h"

/* What a written file can say besides gates and cells; each says all that those before it do. */
typedef enum {
    SAYS_START_VALUES,
    SAYS_UNKNOWN_STARTS, /* and so, with a reset as an input, how the circuit powers up */
    SAYS_SET_AND_CLEAR,  /* an asynchronous set, or a clear, or both if the clear wins */
    SAYS_EVERY_PIN
} format_detail;

typedef struct {
    const char *name; /* as --from and --to take it; also the extension */
    const char *summary;
    netlist *(*read)(pool *p, const circuit_file *file); /* gives a draft; NULL if it is only written */
    void (*write)(text *out, const netlist *n);          /* NULL if it is only read */
    bool binary;
    format_detail detail;
} format;

/* Ends in {0}. */
extern const format formats[];

/* Both ignore letter case, and give NULL if there is no such format. */
const format *format_named(const char *name);
const format *format_of_path(const char *path);
/* Whether macros can be written in it. */
bool format_has_instances(const format *f);
/* "bench, blif or lddl": those that can be written, or else those that can be read. */
const char *format_list(pool *p, bool written);

netlist *circuit_parse(pool *p, const format *f, const char *file_name, const char *bytes, size_t size);
/* `path` may be "-". With no format, the extension decides. `options` may be NULL. */
netlist *circuit_read(pool *p, const format *f, const char *path, const read_options *options);
/* Fails if the format cannot say how the circuit is clocked. */
void require_clocks_said(pool *p, const format *f, const netlist *n);
/* The circuit as far as the format can say it, with a warning of what is lost. circuit_print begins with this. */
netlist *circuit_for_format(pool *p, const format *f, const netlist *n);
text circuit_print(pool *p, const format *f, const netlist *n);

#endif
