/* Sorts the words of `ftx verify` into those for timed models and those for circuits. */
#include "api/options/timed_verify.h"

enum { MOST_CIRCUIT_OPERANDS = 3 };

static timed_expectation expectation(const arguments *args) {
    if (!args_has(args, "--expect")) return TIMED_EXPECT_ANY;
    return args_choice(args, "--expect", (const char *[]){"masked", "holds"}, 2, 0) ? TIMED_EXPECT_HOLDS
                                                                                    : TIMED_EXPECT_MASKED;
}

timed_verify_request args_timed_verify(const arguments *args, opened_certificate certificate) {
    timed_verify_request request = {.certificate = certificate, .expected = expectation(args)};
    bool has_files = args->operands.count > 1;
    vec_each (given, &args->given) {
        const char *name = given->option->name;
        if (option_is_in(given->option, limit_options) ||
            is_exactly_one_of(name, (const char *[]){"--json", "--expect", NULL}))
            continue;
        bool shapes_claim =
            option_is_in(given->option, timed_condition_options) ||
            is_exactly_one_of(name, (const char *[]){"--from", "--top", "--with", "-D", "--param", NULL});
        if (!shapes_claim) fail_at(args->pool, NOWHERE, "%s is for circuits, but the certificate is timed", name);
        if (!has_files) fail_at(args->pool, NOWHERE, "%s cannot be compared with the claim without the model", name);
    }
    if (has_files) request.sources = args_timed_sources(args, 1);
    return request;
}

void args_refuse_timed(const arguments *args) {
    string_vec given = args_given(args, timed_condition_options);
    if (expectation(args) == TIMED_EXPECT_HOLDS) vec_push(args->pool, &given, "--expect holds");
    if (given.count) fail_at(args->pool, NOWHERE, "%s is for timed certificates, and this is none", given.at[0]);
    if (args->operands.count > MOST_CIRCUIT_OPERANDS)
        fail_at(args->pool, NOWHERE, "too many files; usage: ftx verify [options] CERT [SOURCE [HARDENED]]");
}
