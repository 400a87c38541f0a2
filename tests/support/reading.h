#ifndef FTX_TESTS_READING_H
#define FTX_TESTS_READING_H
#include "base/random.h"
#include "formats/formats.h"
#include "tests/support/testing.h"

netlist *read_text(pool *p, const char *format_name, const char *content);
const char *written_as(pool *p, const char *format_name, const netlist *n);
/* Asserts that reading fails at this place, with `fragment` in the message. */
void assert_unreadable(pool *p, const char *format_name, const char *content, size_t line, size_t column,
                       const char *fragment);
node_id node_called(const netlist *n, const char *name);

size_t site_count(const netlist *n);

/* A bit for each cell. */
uint64_t start_values(const netlist *n);

/* Each case is a piece of text to put after `before`, and the column of the first output. */
void assert_columns(pool *p, const char *format_name, const char *before, const char *cases[][2], size_t count);

/* Values are the characters '0', 'g' for a glitch, and '1'. `values` has one for each node: the caller fills in inputs
 * and cells, and this fills in the rest. The node `struck`, unless it is NO_NODE, carries `fault`. */
void evaluate_values(const netlist *n, char *values, node_id struck, char fault);
/* The same with several nodes. The fault '~' is the opposite of what the node would carry. */
void evaluate_struck(const netlist *n, char *values, const node_id *struck, size_t count, char fault);
/* An output's value for each assignment of the inputs, the first input changing fastest, with the cells at their start.
 */
const char *output_column(pool *p, const netlist *n, size_t output);

/* Gates over anything before them. A share of `hidden` in 8 are nameless and no sites; only sites feed cells and
 * outputs. */
netlist *random_tangle(pool *p, rng *r, size_t inputs, size_t cells, size_t gates, unsigned hidden);

#endif
