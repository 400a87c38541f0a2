#include <string.h>

#include "formats/yosys/cell_model.h"
#include "formats/yosys/liberty_module.h"
#include "tests/fuzz/guard.h"

typedef struct {
    const liberty *libraries;
    cell_instance instance;
} wanted_cell;

static void model_cell(pool *p, void *argument) {
    const wanted_cell *wanted = argument;
    cell_model_new(p, liberty_module(p, wanted->libraries, &wanted->instance), NULL, NULL);
}

static void model_every_cell(pool *p, void *argument) {
    const fuzzed_bytes *input = argument;
    text bytes = {.pool = p};
    text_bytes(&bytes, input->bytes, input->size);
    liberty *libraries = liberty_new(p, NEW(p, string_vec));
    liberty_add(libraries, "fuzzed.lib", bytes);
    const name_table *names = liberty_names(libraries);
    for (name_id id = 1; id < names_count(names); id++) {
        pool *own = pool_new(p);
        ftx_diag diag;
        if (pool_try(own, model_cell, &(wanted_cell){libraries, {.type = names_text(names, id)}}, &diag) ==
            FTX_INTERNAL)
            abort();
        pool_free(own);
    }
}

/* A text that could include another file is left out. */
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i + strlen("e_file") <= size; i++)
        if (strncasecmp((const char *)bytes + i, "e_file", strlen("e_file")) == 0) return 0;
    return fuzz_bytes(model_every_cell, bytes, size);
}
