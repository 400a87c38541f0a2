#ifndef FTX_FORMATS_HDL_RTLIL_H
#define FTX_FORMATS_HDL_RTLIL_H
#include "formats/hdl/facts.h"

/* One module as Yosys's write_rtlil gives it, a line at a time, and the logic that is added to it. */

/* Each bit as RTLIL writes it, such as "\a [3]" or "1'x"; the least significant first. */
typedef string_vec rtlil_signal;

typedef struct {
    hdl_facts *facts;
    pool *pool;
    string_vec lines;  /* without their indentation; they may be replaced */
    const char *title; /* the module's name in the source */
    name_table *wire_names;
    u32_vec widths, drivers;       /* by wire; the latter is the line of the cell or connection that drives it, or 0 */
    const name_table *black_boxes; /* of the design; NULL if it has processes, and so is no netlist */
    bool has_arrays;
    name_table *plain_memories;
    text wires, cells;  /* what is added */
    size_t added;       /* wires and cells */
    const char *source; /* the `src` of new cells */
    bool is_model;      /* new cells are no hardware */
    const char *unread; /* the output of its UNREAD_TYPE, if it has one yet */
} rtlil_module;

/* The rest of the line if it begins so, or NULL. */
const char *rtlil_after(const char *line, const char *prefix);
/* The value of an attribute of the statement on that line, or NULL. */
const char *rtlil_attribute(const rtlil_module *m, size_t line, const char *name);
/* The line of the cell that begins with `key`, or 0. */
size_t rtlil_cell_line(const rtlil_module *m, size_t cell, const char *key);
rtlil_signal rtlil_pin(const rtlil_module *m, size_t cell, char pin);
void rtlil_set_pin(rtlil_module *m, size_t cell, char pin, rtlil_signal s);
bool rtlil_is_signed(const rtlil_module *m, size_t cell, char pin);
/* Replaces the cell by a wire from its pin A. */
void rtlil_bypass(rtlil_module *m, size_t cell);
void rtlil_replace(rtlil_module *m, size_t cell, rtlil_signal result, rtlil_signal value);

/* The line of what drives the bit's wire, or 0. */
size_t rtlil_driver(const rtlil_module *m, const char *bit);
/* Whether Yosys made up the statement. Yosys 0.23 then gives it no place in the source, and later ones give it the very
 * place of its `part`: the line of an item or of an operand's cell, or 0. */
bool rtlil_is_generated(const rtlil_module *m, size_t line, size_t part);

/* Reads one signal, and moves *at past it. */
rtlil_signal rtlil_parse(const rtlil_module *m, const char **at);
const char *rtlil_print(const rtlil_module *m, rtlil_signal s);
/* One of "01xz-", or 0 for a wire's bit. */
char rtlil_constant(const char *bit);
bool rtlil_is_constant(rtlil_signal s);
bool rtlil_has(rtlil_signal s, char constant);
rtlil_signal rtlil_repeat(const rtlil_module *m, const char *bit, size_t count);

void rtlil_doubt(rtlil_module *m, size_t line, const char *phrase);
/* New cells take the place of the statement on that line. */
void rtlil_begin(rtlil_module *m, size_t line, bool is_model);
rtlil_signal rtlil_wire(rtlil_module *m, size_t width);

typedef struct {
    const char *type;
    rtlil_signal a, b, y; /* b is empty for a unary cell; y is a new bit unless it is given */
    bool a_signed, b_signed;
} rtlil_cell;

rtlil_signal rtlil_add(rtlil_module *m, rtlil_cell cell);
/* A cell of one or two bits; `b` may be NULL. An AND or an OR whose `a` is NULL is just `b`. */
const char *rtlil_gate(rtlil_module *m, const char *type, const char *a, const char *b);
/* The same bit, behind a buffer that Yosys does not look through until it cleans up. */
const char *rtlil_hide(rtlil_module *m, const char *bit);
/* An x that Yosys cannot tell for a constant at all. */
const char *rtlil_unknown(rtlil_module *m);
/* The bit, but x while `when` holds; it is the bit throughout if that x is taken as 0. Drives `result`, or a new bit.
 */
const char *rtlil_blur(rtlil_module *m, const char *bit, const char *when, const char *result);

/* Not for a process with asynchronous controls, whose values Yosys must find by following its temporaries. */
void rtlil_mark_temporaries(rtlil_module *m, size_t process);
/* Make an index that is out of bounds read x from a plain memory, and write nothing. The second takes any `assign`. */
void rtlil_guard_read_port(rtlil_module *m, size_t cell);
void rtlil_guard_write_port(rtlil_module *m, size_t process, size_t line);
/* Lists the assert, assume and cover statements in the facts. */
void rtlil_amend_statements(rtlil_module *m);
void rtlil_amend_switch(rtlil_module *m, size_t line);
/* The selects of a parallel multiplexer, of which any may fail if several hold. */
rtlil_signal rtlil_blur_selects(rtlil_module *m, rtlil_signal selects);

/* The design, with what the standard says of indices, division and x, and with x where a case's pragmas do not hold. */
text hdl_amend_rtlil(hdl_facts *facts, char *design);

#endif
