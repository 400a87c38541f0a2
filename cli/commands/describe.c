/* The manual page and the completion script come from the same tables as --help, so they cannot go stale. */
#include <string.h>

#include "api/options/command.h"
#include "formats/formats.h"

static const option own_options[] = {
    {"--bash", NULL, "print the completion script for bash, not the manual page", 0},
    {0},
};

static void put_roff(text *out, const char *string) {
    for (const char *c = string; *c; c++) {
        if (out->at[out->count - 1] == '\n') text_put(out, "\\&");
        const char *escape = *c == '\\' ? "\\e" : *c == '-' ? "\\-" : *c == '\'' ? "\\(aq" : *c == '`' ? "\\(ga" : NULL;
        if (escape)
            text_put(out, escape);
        else
            text_char(out, *c);
    }
}

static void put_entry(text *out, const char *name, const char *value, const char *meaning) {
    text_put(out, ".TP\n\\fB");
    put_roff(out, name);
    text_put(out, value ? "\\fR \\fI" : "");
    put_roff(out, value ? value : "");
    text_put(out, "\\fR\n");
    put_roff(out, meaning);
    text_char(out, '\n');
}

static void describe_command(text *out, const command *c) {
    text_printf(out, ".SS ftx %s [options] ", c->name);
    put_roff(out, pool_printf(out->pool, "%s\n%s\n", c->operands, c->summary));
    option_list options = command_options(out->pool, c);
    vec_each (o, &options)
        put_entry(out, (*o)->name, (*o)->value,
                  pool_printf(out->pool, "%s%s", (*o)->help, ((*o)->traits & REPEATS) ? " (repeatable)" : ""));
    if (!c->details) return;
    text_put(out, ".PP\n.nf\n");
    put_roff(out, c->details);
    text_put(out, out->at[out->count - 1] == '\n' ? ".fi\n" : "\n.fi\n");
}

static void write_manual(text *out) {
    text_put(out,
             ".TH FTX 1 \"\" \"ftx " FTX_VERSION "\"\n"
             ".SH NAME\nftx \\- harden circuits against single\\-event transients, and prove that they are masked\n"
             ".SH SYNOPSIS\n.B ftx\n.I command\n[options]\n.IR file ...\n"
             ".SH DESCRIPTION\nftx adds redundancy to a synchronous circuit, decides whether a netlist masks every "
             "fault of a "
             "model, and backs the verdict with a certificate that a program extracted from Coq validates.\n"
             "Results go to standard output, and diagnostics to standard error.\n.SH COMMANDS\n");
    for (const command *const *c = all_commands; *c; c++) describe_command(out, *c);
    text_put(out, ".SH FORMATS\n");
    for (const format *f = formats; f->name; f++)
        put_entry(out, pool_printf(out->pool, ".%s", f->name), NULL,
                  pool_printf(out->pool, "%s%s", f->summary,
                              !f->read    ? " (written only)"
                              : !f->write ? " (read only)"
                                          : ""));
    text_put(out, ".SH EXIT STATUS\n");
    put_entry(out, "0", NULL, "done, masked or valid");
    put_entry(out, "1", NULL, "not masked or invalid");
    put_entry(out, "2", NULL, "bad usage or input");
    put_entry(out, "3", NULL, "undecided");
    text_put(out, ".SH ENVIRONMENT\n");
    put_entry(out, "FTX_VERIFIER", NULL, "the path of ftx-verifier, if it is neither beside ftx nor on PATH");
    text_put(out, ".SH SEE ALSO\n.BR yosys (1),\nand the pages in\n.IR share/doc/ftx .\n");
}

/* The words that an option takes, if it lists them as a|b|c or takes a format. */
static const char *choices_of(pool *p, const option *o) {
    string_vec words = o->value && strchr(o->value, '|') ? strings_split(p, o->value, "|") : (string_vec){0};
    for (const format *f = formats; f->name && o->traits & NAMES_FORMAT; f++) vec_push(p, &words, f->name);
    return words.count ? strings_joined(p, words, " ", " ") : NULL;
}

static void complete_command(text *out, const command *c) {
    option_list options = command_options(out->pool, c);
    vec_each (o, &options) {
        const char *choices = choices_of(out->pool, *o);
        if (choices) text_printf(out, "        '%s %s '*) words='%s' ;;\n", c->name, (*o)->name, choices);
    }
    text_printf(out, "        '%s '*' option') words='", c->name);
    vec_each (o, &options) text_printf(out, "%s%s", o == options.at ? "" : " ", (*o)->name);
    text_put(out, "' ;;\n");
}

static void write_completion(text *out) {
    text_put(out, "# shellcheck shell=bash\n_ftx() {\n"
                  "    local word=${COMP_WORDS[COMP_CWORD]} kind=file words=\n"
                  "    [[ $word != -* ]] || kind=option\n"
                  "    if [[ $COMP_CWORD == 1 || ${COMP_WORDS[1]} == help ]]; then\n        words='--help --version");
    for (const command *const *c = all_commands; *c; c++) text_printf(out, " %s", (*c)->name);
    text_put(out, "'\n    else\n        case \"${COMP_WORDS[1]} ${COMP_WORDS[COMP_CWORD - 1]} $kind\" in\n");
    for (const command *const *c = all_commands; *c; c++) complete_command(out, *c);
    text_put(out, "        esac\n    fi\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n}\n"
                  "complete -o default -F _ftx ftx\n");
}

static report run(pool *p, const arguments *args) {
    report r = report_new(p, EXIT_YES);
    (args_has(args, "--bash") ? write_completion : write_manual)(&r.text);
    report_set(&r, "{so}", "text", json_text(r.text.at));
    return r;
}

const command command_describe = {
    .name = "describe",
    .operands = "",
    .summary = "print the manual page, or the completion script for bash",
    .details = "examples:\n  ftx describe | man -l -\n  source <(ftx describe --bash)\n",
    .options = {own_options},
    .run = run,
};
