/* Finds, in the flat circuit, the instances of the statements that formats/hdl/formal.c has listed. */
#include <stdlib.h>
#include <string.h>

#include "formats/yosys/job_state.h"
#include "formats/yosys/sources.h"

static place real_place(pool *p, yosys_job *job, place where) {
    const char *file = yosys_real_path(job, where.file);
    return (place){pool_printf(p, "%s", file ? file : job->file_name), where.line, 0};
}

/* "cpu.no_overflow", or "cpu.assert@cpu.sv:12" for one without a label. */
static const char *instance_name(pool *p, name_table *taken, const char *prefix, const design_statement *s) {
    const char *slash = strrchr(s->where.file, '/');
    const char *wish = s->name ? pool_printf(p, "%s%s", prefix, s->name)
                               : pool_printf(p, "%s%s@%s:%zu", prefix, statement_keywords[s->kind],
                                             slash ? slash + 1 : s->where.file, s->where.line);
    const char *name = wish;
    for (size_t copy = 2; names_find(taken, name, strlen(name)); copy++) name = pool_printf(p, "%s#%zu", wish, copy);
    names_add(taken, name);
    return name;
}

static int by_place(const void *a, const void *b) {
    const design_statement *x = a, *y = b;
    int order = strcmp(x->where.file, y->where.file);
    if (!order) order = ORDER(x->where.line, y->where.line);
    return order ? order : strverscmp(x->enabled, y->enabled);
}

static void list_instances(yosys_job *job, const netlist *n, design_statements *found) {
    pool *p = n->pool;
    found->all.count = 0;
    for (node_id id = 0; id < netlist_size(n); id++) {
        const char *name = node_name(n, id), *own = strstr(name, STATEMENT_PREFIX);
        char *suffix = NULL;
        size_t number = own ? strtoul(own + strlen(STATEMENT_PREFIX), &suffix, 10) : 0;
        if (!own || strcmp(suffix, STATEMENT_ENABLED) != 0 || number >= job->facts->statements.count) continue;
        design_statement s = job->facts->statements.at[number];
        s.where = real_place(p, job, s.where);
        s.enabled = pool_printf(p, "%s", name);
        s.holds = pool_printf(p, "%.*s" STATEMENT_HOLDS, (int)(suffix - name), name);
        vec_push(p, &found->all, s);
    }
    vec_sort(&found->all, by_place);
    name_table *taken = names_new(p);
    vec_each (s, &found->all) {
        int length = (int)(strstr(s->enabled, STATEMENT_PREFIX) - s->enabled);
        s->name = instance_name(p, taken, pool_printf(p, "%.*s", length, s->enabled), s);
    }
}

void sources_report_statements(pool *p, yosys_job *job, const read_options *options, const netlist *n) {
    const hdl_facts *facts = job->facts;
    if (facts->refused_statement.phrase)
        fail_at(p, real_place(p, job, facts->refused_statement.where), "%s", facts->refused_statement.phrase);
    if (options->statements) {
        list_instances(job, n, options->statements);
    } else if (facts->statements.count) {
        place first = real_place(p, job, facts->statements.at[0].where);
        statements_warn_ignored(p, first, facts->statements.count, true);
    }
}
