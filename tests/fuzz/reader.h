#ifndef FTX_TESTS_FUZZ_READER_H
#define FTX_TESTS_FUZZ_READER_H
#include "formats/formats.h"
#include "tests/fuzz/guard.h"

/* A reader may only refuse its input; and what it accepts must be written so that it is read back. */
typedef struct {
    const format *format;
    const uint8_t *bytes;
    size_t size;
    bool accepted;
} fuzzed_file;

static void read_and_write(pool *p, void *argument) {
    fuzzed_file *file = argument;
    const netlist *n = circuit_parse(p, file->format, "fuzzed", (const char *)file->bytes, file->size);
    file->accepted = true;
    circuit_print(p, format_named("v"), n);
    for (const char *const *name = (const char *[]){"lddl", "blif", "bench", "aag", "json", NULL};
         *name && n->outputs.count; name++) {
        text written = circuit_print(p, format_named(*name), n);
        const netlist *again = circuit_parse(p, format_named(*name), "written", written.at, written.count);
        if (again->inputs.count != n->inputs.count || again->outputs.count != n->outputs.count ||
            again->cells.count != n->cells.count)
            abort();
    }
}

static int fuzz_reader(const char *format_name, const uint8_t *bytes, size_t size) {
    fuzzed_file file = {format_named(format_name), bytes, size, false};
    if (run_until(NO_DEADLINE, read_and_write, &file) == FTX_BAD_INPUT && file.accepted) abort();
    return 0;
}

#endif
