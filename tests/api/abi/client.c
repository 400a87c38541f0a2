/* A program that knows only the headers of libftx 0.1.0, which are stored beside it and must never be edited. It calls
 * every function that they declare, and prints the layout of their types. */
#include <ftx/ftx.h>
#include <stdio.h>
#include <string.h>

#define SHOW(value) printf(#value " %zu\n", (size_t)(value))
#define REQUIRE(condition)                                                                                             \
    if (!(condition)) return printf("line %d fails: %s\n", __LINE__, diag.text), 1

static void show_layout(void) {
    SHOW(sizeof(ftx_diag)), SHOW(offsetof(ftx_diag, line)), SHOW(offsetof(ftx_diag, text));
    SHOW(sizeof(ftx_read_options)), SHOW(offsetof(ftx_read_options, ties)),
        SHOW(offsetof(ftx_read_options, cell_files));
    SHOW(sizeof(ftx_check_options)), SHOW(offsetof(ftx_check_options, timeout)),
        SHOW(offsetof(ftx_check_options, jobs));
    SHOW(FTX_INTERNAL), SHOW(FTX_DTR), SHOW(FTX_SEU), SHOW(FTX_NOT_MASKED);
}

int main(void) {
    static const char gated[] = ".inputs d e\n.outputs q\n.latch g q 3\n.names d e g\n11 1\n.end\n";
    ftx_circuit *parsed, *source, *hardened;
    ftx_verdict verdict;
    ftx_diag diag = {.text = ""};
    show_layout();
    REQUIRE(ftx_version()[0]);
    REQUIRE(ftx_parse("lddl", "\ncircuit", 8, &parsed, &diag) == FTX_BAD_INPUT && diag.line == 2);
    REQUIRE(!ftx_parse("blif", gated, strlen(gated), &parsed, &diag) && ftx_circuit_assumption(parsed, 0));
    REQUIRE(!ftx_write(parsed, "gated", "bench", &diag));
    ftx_read_options reading = {.format = "bench", .ties = (const char *[]){"e=1", NULL}};
    REQUIRE(!ftx_read("gated", &reading, &source, &diag) && ftx_circuit_assumption(source, 0));
    REQUIRE(!ftx_harden(source, FTX_TMR, &hardened, &diag));
    ftx_check_options options = {.certificate = "tmr.cert", .jobs = 1};
    REQUIRE(!ftx_check(source, hardened, FTX_TMR, &options, &verdict, &diag) && verdict == FTX_MASKED && diag.text[0]);
    REQUIRE(!ftx_verify("tmr.cert", &verdict, &diag) && verdict == FTX_MASKED);
    options = (ftx_check_options){.model = FTX_SEU};
    REQUIRE(!ftx_check(NULL, source, FTX_NO_SCHEME, &options, &verdict, &diag) && verdict == FTX_NOT_MASKED);
    options.exclude = (const char *[]){"q", NULL};
    REQUIRE(!ftx_check(NULL, source, FTX_NO_SCHEME, &options, &verdict, &diag) && verdict == FTX_MASKED);
    ftx_circuit_free(parsed);
    ftx_circuit_free(source);
    ftx_circuit_free(hardened);
    return 0;
}
