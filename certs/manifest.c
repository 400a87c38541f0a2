/* Writes the manifest of a bundle, and says whether it is complete. Trusted. */
#include "certs/manifest.h"

#include <string.h>

#include "certs/certificate.h"

const char *const bundle_kind_names[BUNDLE_KINDS] = {"claims", "campaign", "assertions"};

static void write_strings(text *out, const char *keyword, string_vec strings) {
    vec_each (string, &strings) {
        text_put(out, keyword);
        write_string(out, *string);
        text_char(out, '\n');
    }
}

text manifest_text(pool *p, const bundle_manifest *m) {
    text out = {.pool = p};
    text_printf(&out, MANIFEST_HEADER " %d\nof %s\n", MANIFEST_VERSION, bundle_kind_names[m->kind]);
    write_strings(&out, "option", m->options);
    write_strings(&out, "made-up", m->made_up);
    text_printf(&out, "subjects %zu\n", m->subjects.count);
    vec_each (subject, &m->subjects) {
        text_put(&out, subject->outcome);
        write_string(&out, subject->name);
        text_char(&out, '\n');
    }
    vec_each (part, &m->parts) {
        text_put(&out, "part");
        write_string(&out, part->method);
        write_gaps(&out, "", part->subjects.at, part->subjects.count);
    }
    return out;
}

bool outcome_is_harmless(bundle_kind kind, const char *outcome) {
    if (kind == BUNDLE_OF_ASSERTIONS) return is_exactly_one_of(outcome, (const char *[]){"proved", "covered", NULL});
    return is_exactly_one_of(outcome, (const char *[]){"safe", "corrected", "detected", "latent", NULL});
}

bool outcome_is_failure(bundle_kind kind, const char *outcome) {
    if (kind == BUNDLE_OF_CAMPAIGN) return strcmp(outcome, "dangerous") == 0;
    return is_exactly_one_of(outcome, (const char *[]){"false", "unknown", "unreachable", NULL});
}

bool outcome_is_of_cover(const char *outcome) {
    return is_exactly_one_of(outcome, (const char *[]){"covered", "unreachable", NULL});
}

const char *manifest_shortfall(pool *p, const bundle_manifest *m) {
    bool *has_part = NEW_ARRAY(p, bool, m->subjects.count), of_faults = m->kind == BUNDLE_OF_CAMPAIGN, is_shard = false;
    vec_each (part, &m->parts)
        vec_each (subject, &part->subjects) has_part[*subject] = true;
    vec_each (given, &m->options) is_shard |= of_faults && glob_matches("--shard *", *given);
    const char *first = NULL;
    size_t count = 0;
    vec_each (subject, &m->subjects) {
        bool harmless = outcome_is_harmless(m->kind, subject->outcome);
        bool is_elsewhere = is_shard && strcmp(subject->outcome, IN_OTHER_SHARD) == 0;
        if (is_elsewhere || (harmless && has_part[subject - m->subjects.at]) || count++) continue;
        first = pool_printf(p, "the %s '%s' %s%s", of_faults ? "fault" : "assertion", subject->name,
                            harmless ? "has no certificate" : "is ", harmless ? "" : subject->outcome);
    }
    return count > 1 ? pool_printf(p, "%s, and %zu more fall short", first, count - 1) : first;
}

static bool has_option(string_vec options, const char *wanted) {
    vec_each (option, &options)
        if (strcmp(*option, wanted) == 0) return true;
    return false;
}

const char *manifest_options_mismatch(pool *p, const bundle_manifest *m, string_vec given) {
    static const char *const narrowing[] = {"--only",   "--exclude", "--cells-only", "--faults", "--shard",
                                            "--assume", NULL};
    vec_each (option, &given)
        if (!has_option(m->options, *option)) return pool_printf(p, "it was not made with %s", *option);
    vec_each (option, &m->options)
        if (is_exactly_one_of(pool_printf(p, "%.*s", (int)strcspn(*option, " "), *option), narrowing) &&
            !has_option(given, *option))
            return pool_printf(p, "it covers only what %s leaves; if that is meant, give that option", *option);
    return NULL;
}
