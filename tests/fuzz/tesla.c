#include "tests/fuzz/timed.h"

static const char model[] = ".inputs a\n.mv s,t 3 A B C\n.mv n 3\n.timers x\n.latch t s\n.r s=A\n.names s a -> t n\n"
                            "A 0 A 0\nA 1 B 1 && x=0\nB - B 1 && x<3\nB - C 2 && x>=1 && x<=3\nC - A -\n";

static void check(pool *p, void *argument) {
    const fuzzed_bytes *file = argument;
    timed_design *d = fuzz_read(p, timed_mvt_parse, (fuzzed_bytes){model, strlen(model)});
    token_vec tokens = tokens_in(p, DIALECT_TESLA, (place){"fuzzed", 1, 1}, file->bytes, file->size);
    vec_push(p, &d->tesla, (embedded_tesla){"", tokens});
    fuzz_check(p, d);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) { return fuzz_briefly(check, bytes, size); }
