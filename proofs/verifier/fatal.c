/* When memory runs out during a collection, OCaml raises no exception but aborts. This ends with status 3 instead. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>

extern void (*caml_fatal_error_hook)(char *format, va_list arguments);

static void give_up(char *format, va_list arguments) {
    (void)fputs("ftx-verifier: error: ", stderr);
    (void)vfprintf(stderr, format, arguments);
    (void)fputc('\n', stderr);
    _Exit(3);
}

/* The extracted transformations recurse on lists as long as a circuit has cells. */
__attribute__((constructor)) static void widen_stack(void) {
    struct rlimit stack;
    if (getrlimit(RLIMIT_STACK, &stack) != 0) return;
    stack.rlim_cur = stack.rlim_max;
    (void)setrlimit(RLIMIT_STACK, &stack);
}

__attribute__((constructor)) static void install_hook(void) { caml_fatal_error_hook = give_up; }
