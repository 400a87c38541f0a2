/* Runs Coq for the audit: compiles the proofs, checks them with coqchk, and asks for theorems' statements. */
#include "audit/coq.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

#include "base/file.h"
#include "base/parallel.h"
#include "base/process.h"

enum { FOLDER_MODE = 0700 };

static process_result run_tool(pool *p, const char *const *arguments, const char *folder) {
    process_result ran = process_run(p, arguments, folder);
    if (!ran.started) fail_at(p, NOWHERE, "%s is missing: install the package coq", arguments[0]);
    return ran;
}

static const char *complaint_of(pool *p, const char *tool, const process_result *ran) {
    if (ran->status == 0) return NULL;
    return pool_printf(p, "%s ended with status %d: %s", tool, ran->status, text_string(&ran->output));
}

static const char *on_one_line(pool *p, const char *string) {
    return strings_joined(p, strings_split(p, string, " \t\r\n"), " ", " ");
}

static bool starts_with(const char *string, const char *prefix) { return strncmp(string, prefix, strlen(prefix)) == 0; }

static const char *module_of(pool *p, const char *file) {
    char *module = pool_printf(p, "Ftx.%.*s", (int)(strlen(file) - strlen(".v")), file);
    for (char *slash = strchr(module, '/'); slash; slash = strchr(slash, '/')) *slash = '.';
    return module;
}

const char *coq_version(pool *p) {
    process_result ran = run_tool(p, (const char *[]){"coqc", "--print-version", NULL}, NULL);
    const char *said = text_string(&ran.output);
    return pool_printf(p, "%.*s", (int)strcspn(said, " \n"), said);
}

/* Files are compiled in rounds: each round takes those whose imports are done. */
typedef struct {
    const char *file;
    u32_vec imports;
    bool done;
    const char *complaint;
} unit;

typedef struct {
    const coq_project *project;
    VEC(unit *) ready;
    atomic_size_t next;
} build_round;

/* The file whose object is `word`, or the count of files. */
static uint32_t file_of_object(const coq_project *project, const char *word) {
    if (starts_with(word, "./")) word += strlen("./");
    uint32_t i = 0;
    for (; i < project->files.count; i++)
        if (starts_with(word, project->files.at[i]) && strcmp(word + strlen(project->files.at[i]), "o") == 0) break;
    return i;
}

static const char *find_imports(pool *p, const coq_project *project, unit *units) {
    string_vec command = strings_split(p, "coqdep -Q . Ftx", " ");
    vec_each (file, &project->files) vec_push(p, &command, pool_printf(p, "./%s", *file));
    vec_push(p, &command, NULL);
    process_result ran = run_tool(p, command.at, project->sources);
    string_vec rules = strings_split(p, text_string(&ran.output), "\n");
    vec_each (rule, &rules) {
        string_vec words = strings_split(p, *rule, " :");
        uint32_t target = words.count ? file_of_object(project, words.at[0]) : UINT32_MAX;
        for (size_t i = 1; target < project->files.count && i < words.count; i++) {
            uint32_t import = file_of_object(project, words.at[i]);
            if (import < project->files.count) vec_push(p, &units[target].imports, import);
        }
    }
    return complaint_of(p, "coqdep", &ran);
}

static void compile_ready(pool *own, void *context, unsigned worker) {
    (void)worker;
    build_round *round = context;
    const coq_project *project = round->project;
    for (size_t i = round->next++; i < round->ready.count; i = round->next++) {
        unit *u = round->ready.at[i];
        report_progress(own, "checking %s", u->file);
        char *object = pool_printf(own, "%s/%so", project->objects, u->file);
        for (char *slash = strchr(object + strlen(project->objects) + 1, '/'); slash; slash = strchr(slash + 1, '/'))
            mkdir(pool_printf(own, "%.*s", (int)(slash - object), object), FOLDER_MODE);
        const char *source = pool_printf(own, "%s/%s", project->sources, u->file);
        const char *command[] = {"coqc", "-q", "-noglob", "-Q", project->objects, "Ftx", "-o", object, source, NULL};
        process_result ran = run_tool(own, command, project->objects);
        u->complaint = complaint_of(own, "coqc", &ran);
    }
}

static bool is_ready(const unit *units, const unit *u) {
    vec_each (import, &u->imports)
        if (!units[*import].done) return false;
    return !u->done;
}

const char *coq_build(pool *p, const coq_project *project) {
    size_t count = project->files.count;
    unit *units = NEW_ARRAY(p, unit, count);
    for (size_t i = 0; i < count; i++) units[i].file = project->files.at[i];
    const char *complaint = find_imports(p, project, units);
    for (size_t left = count; left && !complaint;) {
        build_round round = {.project = project};
        for (size_t i = 0; i < count; i++)
            if (is_ready(units, &units[i])) vec_push(p, &round.ready, &units[i]);
        if (!round.ready.count) return "the files import each other in a circle";
        parallel_run(p, parallel_jobs(p), compile_ready, &round);
        vec_each (u, &round.ready) {
            (*u)->done = true;
            if (!complaint) complaint = (*u)->complaint;
        }
        left -= round.ready.count;
    }
    return complaint;
}

const char *coq_stale_source(pool *p, const coq_project *project) {
    vec_each (file, &project->files) {
        struct stat source, object;
        if (stat(pool_printf(p, "%s/%s", project->sources, *file), &source) != 0 ||
            stat(pool_printf(p, "%s/%so", project->objects, *file), &object) != 0 || source.st_mtime > object.st_mtime)
            return *file;
    }
    return NULL;
}

/* The summary has headings "* ...:", each over indented names. The standard library's axioms are listed whether they
 * are used or not, so they are judged theorem by theorem instead. */
static void read_summary(pool *p, const char *summary, string_vec *unproved) {
    const char *heading = "";
    string_vec lines = strings_split(p, summary, "\n");
    vec_each (line, &lines) {
        const char *words = on_one_line(p, *line);
        if (**line == '*')
            heading = words + strlen("* ");
        else if (!*heading || !*words)
            continue;
        else if (!starts_with(heading, "Axioms"))
            vec_push(p, unproved, pool_printf(p, "%s %s", heading, words));
        else if (!starts_with(words, "Coq."))
            vec_push(p, unproved, pool_printf(p, "%s is admitted or an axiom", words));
    }
}

const char *coq_recheck(pool *p, const coq_project *project, string_vec *unproved) {
    report_progress(p, "running coqchk");
    const char *start[] = {"coqchk", "-silent", "-o", "-bytecode-compiler", "yes", "-Q", project->objects, "Ftx"};
    string_vec command = {0};
    for (size_t i = 0; i < COUNT_OF(start); i++) vec_push(p, &command, start[i]);
    vec_each (file, &project->files) {
        vec_push(p, &command, "-norec");
        vec_push(p, &command, module_of(p, *file));
    }
    vec_push(p, &command, NULL);
    process_result ran = run_tool(p, command.at, NULL);
    if (ran.status != 0) return complaint_of(p, "coqchk", &ran);
    const char *summary = strstr(text_string(&ran.output), "* Axioms:");
    if (!summary) return "coqchk printed no list of axioms";
    read_summary(p, summary, unproved);
    return NULL;
}

static const char *answer(pool *p, const char *folder, const char *kind, size_t i) {
    text content = file_read(p, pool_printf(p, "%s/%s%zu.out", folder, kind, i));
    return text_string(&content);
}

/* Each assumption begins a line with its name. A line of any other kind is listed too, and so is not allowed. */
static string_vec read_assumptions(pool *p, const char *printed) {
    string_vec names = {0}, lines = strings_split(p, printed, "\n");
    vec_each (line, &lines) {
        if (isspace((unsigned char)**line) || strcmp(*line, "Axioms:") == 0 ||
            strcmp(*line, "Closed under the global context") == 0)
            continue;
        vec_push(p, &names, pool_printf(p, "%.*s", (int)strcspn(*line, " "), *line));
    }
    return names;
}

const char *coq_describe(pool *p, const coq_project *project, coq_theorem *theorems, size_t count) {
    report_progress(p, "listing the assumptions");
    /* Nothing of the project is imported, so no notation of its own can disguise a statement. */
    text query = {.pool = p};
    text_put(&query, "From Coq Require Import NArith.\n");
    vec_each (file, &project->files) text_printf(&query, "Require %s.\n", module_of(p, *file));
    text_put(&query, "Set Printing Width 1000000.\nSet Printing Depth 1000000.\n");
    for (size_t i = 0; i < count; i++) {
        text_printf(&query, "Redirect \"statement%zu\" Check @Ftx.%s.\n", i, theorems[i].name);
        text_printf(&query, "Redirect \"assumptions%zu\" Print Assumptions Ftx.%s.\n", i, theorems[i].name);
    }
    const char *folder = file_scratch_folder(p);
    file_write(p, pool_printf(p, "%s/Query.v", folder), query.at, query.count);
    process_result ran =
        run_tool(p, (const char *[]){"coqc", "-q", "-Q", project->objects, "Ftx", "Query.v", NULL}, folder);
    if (ran.status != 0) return complaint_of(p, "coqc", &ran);
    for (size_t i = 0; i < count; i++) {
        const char *typed = answer(p, folder, "statement", i), *colon = strchr(typed, ':');
        theorems[i].statement = on_one_line(p, colon ? colon + 1 : typed);
        theorems[i].assumptions = read_assumptions(p, answer(p, folder, "assumptions", i));
    }
    return NULL;
}
