/* Hardens a circuit with TMR, proves it, and validates the certificate:
 *     cc harden.c $(pkg-config --cflags --libs ftx) -o harden && ./harden counter.blif counter.cert */
#include <ftx/ftx.h>
#include <stdio.h>

int main(int count, char **words) {
    ftx_circuit *source = NULL, *hardened = NULL;
    ftx_verdict verdict = FTX_UNDECIDED;
    ftx_diag diag = {.text = "usage: harden CIRCUIT CERTIFICATE"};
    bool failed =
        count != 3 || ftx_read(words[1], NULL, &source, &diag) || ftx_harden(source, FTX_TMR, &hardened, &diag) ||
        ftx_check(source, hardened, FTX_TMR, &(ftx_check_options){.certificate = words[2]}, &verdict, &diag) ||
        ftx_verify(words[2], &verdict, &diag);
    puts(failed ? diag.text : verdict == FTX_MASKED ? "masked, and validated" : "not masked");
    ftx_circuit_free(source);
    ftx_circuit_free(hardened);
    return failed || verdict != FTX_MASKED;
}
