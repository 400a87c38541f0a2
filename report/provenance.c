/* What a campaign is about and what it was made from, and the command that repeats it. */
#include "report/provenance.h"

#include <ctype.h>
#include <string.h>

#include "campaign/evidence.h"
#include "report/report.h"

enum { MOST_LISTED = 12 };

/* A control character is spelled out, since it would not survive a terminal or a page. */
static void put_shell_word(text *out, const char *word) {
    bool is_plain = *word && *word != '=', has_control = false;
    for (const char *c = word; *c; c++) {
        is_plain &= isalnum((unsigned char)*c) || strchr("_-+=.,/:@%", *c);
        has_control |= iscntrl((unsigned char)*c) != 0;
    }
    const char *quote = is_plain ? "" : "'";
    text_printf(out, " %s%s", has_control ? "$" : "", quote);
    for (const char *c = word; *c; c++)
        if (has_control && (iscntrl((unsigned char)*c) || strchr("\\'", *c)))
            text_printf(out, "\\x%02x", *c);
        else if (*c == '\'')
            text_put(out, "'\\''");
        else
            text_char(out, *c);
    text_put(out, quote);
}

/* Of an option that is recorded as "--name value"; NULL if it has none. */
static const char *value_of(const char *option) { return strchr(option, ' ') ? strchr(option, ' ') + 1 : NULL; }

static void put_options(text *out, string_vec options) {
    vec_each (option, &options) {
        text_printf(out, " %.*s", (int)strcspn(*option, " "), *option);
        if (value_of(*option)) put_shell_word(out, value_of(*option));
    }
}

/* The inputs are the operands and then the files that options name, so the second is an operand if no option accounts
 * for it. */
static size_t count_operands(const campaign_header *h) {
    if (h->inputs.count < 2) return h->inputs.count;
    const char *second = h->inputs.at[1].file;
    size_t listed = 0, named = 0;
    for (size_t i = 1; i < h->inputs.count; i++) listed += strcmp(h->inputs.at[i].file, second) == 0;
    vec_each (option, &h->options) named += value_of(*option) && strcmp(value_of(*option), second) == 0;
    return listed > named ? 2 : 1;
}

const char *campaign_command(pool *p, const campaign_header *h) {
    text command = {.pool = p};
    text_put(&command, "ftx campaign");
    for (size_t i = 0, operands = count_operands(h); i < operands; i++) {
        const char *file = h->inputs.at[i].file;
        put_shell_word(&command, file[0] == '-' && file[1] ? pool_printf(p, "./%s", file) : file);
    }
    put_options(&command, campaign_recorded_options(p, h));
    return text_string(&command);
}

static string_vec later_options(pool *p, const campaign_result *r) {
    string_vec options = {0};
    if (r->pairs.asked && !r->pairs.wanted.count) vec_push(p, &options, "--pairs");
    vec_each (glob, &r->pairs.wanted) vec_push(p, &options, as_utf8(p, pool_printf(p, "--pairs-of %s", *glob)));
    if (r->waivers.source.file) vec_push(p, &options, pool_printf(p, "--waivers %s", r->waivers.source.file));
    return options;
}

const char *campaign_whole_command(pool *p, const campaign_result *r) {
    text command = {.pool = p};
    text_put(&command, campaign_command(p, &r->header));
    put_options(&command, later_options(p, r));
    return text_string(&command);
}

static void add_list(pool *p, labelled_lists *lists, const char *label, string_vec items, const char *between) {
    if (!items.count) vec_push(p, &items, "none");
    vec_push(p, lists, (labelled_list){label, items, between});
}

static void add_item(pool *p, labelled_lists *lists, const char *label, const char *item) {
    string_vec items = {0};
    if (*item) vec_push(p, &items, item);
    add_list(p, lists, label, items, "");
}

labelled_lists lists_of_scope(pool *p, const campaign_header *h) {
    labelled_lists lists = {0};
    add_list(p, &lists, "safety outputs", h->observed, ", ");
    add_list(p, &lists, "alarms", h->alarms, ", ");
    if (h->notices.count) add_list(p, &lists, "notices", h->notices, ", ");
    if (h->assumptions.count) add_list(p, &lists, "assumed", h->assumptions, "; ");
    add_list(p, &lists, "not covered", campaign_not_covered(p, h), ", ");
    return lists;
}

static const char *file_text(pool *p, const hashed_file *f) { return pool_printf(p, "%s (XXH3 %s)", f->file, f->hash); }

labelled_lists lists_of_origin(pool *p, const campaign_result *r) {
    const campaign_header *h = &r->header;
    labelled_lists lists = {0};
    vec_each (input, &h->inputs) add_item(p, &lists, "input", file_text(p, input));
    if (r->waivers.source.file) add_item(p, &lists, "waivers", file_text(p, &r->waivers.source));
    text options = {.pool = p};
    put_options(&options, h->options);
    put_options(&options, later_options(p, r));
    add_item(p, &lists, "options", text_string(&options) + (options.count > 0));
    add_item(p, &lists, "tool", pool_printf(p, "ftx %s, campaign %s", h->version, h->fingerprint));
    return lists;
}

string_vec notes_on_provenance(pool *p, const campaign_result *r) {
    labelled_lists parts[] = {lists_of_scope(p, &r->header), lists_of_origin(p, r)};
    string_vec notes = {0};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        vec_each (list, &parts[i])
            vec_push(p, &notes,
                     pool_printf(p, "%s: %s", list->label, list_text(p, list->items, list->between, MOST_LISTED)));
    return notes;
}
