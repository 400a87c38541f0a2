/* When memory runs out during a collection, OCaml raises no exception but aborts. This ends with status 3 instead. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

extern void (*caml_fatal_error_hook)(char *format, va_list arguments);

static void give_up(char *format, va_list arguments) {
    (void)fputs("ftx-verifier: error: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    _Exit(3);
}

__attribute__((constructor)) static void install_hook(void) { caml_fatal_error_hook = give_up; }
