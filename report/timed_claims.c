/* What `ftx verify` says of a timed certificate. */
#include "report/timed_claims.h"

report report_timed_verify(pool *p, const timed_verify_request *request, const timed_verify_result *result) {
    static const char *const verdicts[] = {
        [TIMED_UNDECIDED] = "uncertified", [TIMED_HOLDS] = "holds", [TIMED_FAILS] = "fails"};
    report r = report_validity(p, result->valid, result->objection);
    if (!result->valid) return r;
    const timed_sources *sources = &request->sources;
    report_set(&r, "{ss ss s[] sI}", "claim", "timed", "verdict", verdicts[result->verdict], "claims", "files_compared",
               (json_int_t)(sources->model ? 1 + sources->tesla_files.count : 0));
    vec_each (part, &result->parts) {
        report_line(&r, verdicts[part->verdict], "%s", part->name);
        json_array_append_new(json_object_get(r.json, "claims"),
                              json_pack("{so ss}", "name", json_text(part->name), "verdict", verdicts[part->verdict]));
    }
    report_line(&r, "files", "%s",
                sources->model
                    ? "they compile to the certificate's models and goals, line for line"
                    : "none given: the claims are about the models inside the certificate, whatever their names");
    return r;
}
