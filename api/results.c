/* libftx's results: runs the commands that ftx itself runs, and gives access to their reports. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "api/call.h"
#include "api/options/command.h"

extern const command command_check, command_verify, command_campaign, command_assert, command_timed;

struct ftx_result {
    api_object base;
    ftx_answer answer;
    const char *text, *json_text;
    json_t *json;
    VEC(ftx_diag) warnings;
};

static void keep_warning(void *listener, const ftx_diag *warning) {
    ftx_result *result = listener;
    vec_push(result->base.pool, &result->warnings, *warning);
}

typedef struct {
    report (*run)(pool *p, const void *request);
    const void *request;
} reporter;

/* The work has a pool of its own, so that the result holds no engine's memory and no journal's lock. */
static void keep_report(pool *p, void *argument) {
    static const ftx_answer answers[] = {
        [EXIT_YES] = FTX_YES, [EXIT_NO] = FTX_NO, [EXIT_BAD_INPUT] = FTX_IN_ERROR, [EXIT_UNDECIDED] = FTX_OPEN};
    ftx_result *result = api_object_of(p);
    const reporter *given = argument;
    result->base.limits.listener = result;
    result->base.limits.on_warning = keep_warning;
    pool *scratch = pool_new(p);
    report r = given->run(scratch, given->request);
    text json = report_json(&r);
    result->answer = answers[r.status];
    result->text = pool_printf(p, "%s", text_string(&r.text));
    result->json_text = pool_copy(p, json.at, json.count + 1, 1);
    pool_free(scratch);
    result->json = json_parse(p, NULL, result->json_text, json.count, "the report is no JSON");
}

ftx_status api_result(report (*run)(pool *, const void *), const void *request, ftx_result **out, ftx_diag *diag) {
    ftx_status status;
    *out = api_make(sizeof **out, keep_report, &(reporter){run, request}, &status, diag);
    return status;
}

typedef struct {
    const command *command;
    const char *const *words;
} invocation;

static report run_command(pool *p, const void *request) {
    const invocation *call = request;
    string_vec words = {0};
    vec_push(p, &words, "--json");
    for (const char *const *word = call->words; word && *word; word++) vec_push(p, &words, *word);
    vec_push(p, &words, NULL);
    arguments args = arguments_parse(p, call->command, words.at);
    if (args_has(&args, "--help"))
        fail_at(p, NOWHERE, "libftx has no --help; see 'ftx %s --help'", call->command->name);
    args_apply_limits(&args, pool_supervisor(p));
    return call->command->run(p, &args);
}

ftx_status ftx_check_files(const char *const *words, ftx_result **out, ftx_diag *diag) {
    return api_result(run_command, &(invocation){&command_check, words}, out, diag);
}

ftx_status ftx_verify_files(const char *const *words, ftx_result **out, ftx_diag *diag) {
    return api_result(run_command, &(invocation){&command_verify, words}, out, diag);
}

ftx_status ftx_campaign(const char *const *words, ftx_result **out, ftx_diag *diag) {
    return api_result(run_command, &(invocation){&command_campaign, words}, out, diag);
}

ftx_status ftx_assert(const char *const *words, ftx_result **out, ftx_diag *diag) {
    return api_result(run_command, &(invocation){&command_assert, words}, out, diag);
}

ftx_status ftx_timed(const char *const *words, ftx_result **out, ftx_diag *diag) {
    return api_result(run_command, &(invocation){&command_timed, words}, out, diag);
}

void ftx_result_free(ftx_result *result) { api_free(result); }

ftx_answer ftx_result_answer(const ftx_result *result) { return result->answer; }

const char *ftx_result_text(const ftx_result *result) { return result->text; }

const char *ftx_result_json(const ftx_result *result) { return result->json_text; }

const ftx_diag *ftx_result_warning(const ftx_result *result, size_t number) {
    return number < result->warnings.count ? &result->warnings.at[number] : NULL;
}

static const json_t *member(const ftx_result *result, const char *path) {
    const json_t *value = result->json;
    for (size_t length; *path; path += length + (path[length] == '/')) {
        length = strcspn(path, "/");
        bool is_position = json_is_array(value) && length && strspn(path, "0123456789") == length;
        value = is_position ? json_array_get(value, strtoull(path, NULL, 10)) : json_object_getn(value, path, length);
    }
    return value;
}

const char *ftx_result_string(const ftx_result *result, const char *path) {
    return json_string_value(member(result, path));
}

double ftx_result_number(const ftx_result *result, const char *path) {
    const json_t *value = member(result, path);
    return json_is_number(value)    ? json_number_value(value)
           : json_is_boolean(value) ? json_is_true(value)
                                    : (double)NAN;
}

size_t ftx_result_count(const ftx_result *result, const char *path) { return json_array_size(member(result, path)); }
