/* Makes legal and distinct Verilog identifiers of any names. */
#include "formats/verilog/identifiers.h"

#include <ctype.h>
#include <string.h>

#include "formats/core/net_names.h"

enum { LONGEST_IDENTIFIER = 200 };

/* IEEE 1800-2017, and a few words that Icarus and Verilator reserve. */
static const char keyword_list[] =
    "accept_on alias always always_comb always_ff always_latch and assert assign assume automatic before begin bind "
    "bins binsof bit break buf bufif0 bufif1 byte case casex casez cell chandle checker class clocking cmos config "
    "const constraint context continue cover covergroup coverpoint cross deassign default defparam design disable dist "
    "do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate endgroup endinterface "
    "endmodule endpackage endprimitive endprogram endproperty endspecify endsequence endtable endtask enum event "
    "eventually expect export extends extern final first_match for force foreach forever fork forkjoin function "
    "generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies import incdir "
    "include initial inout input inside instance int integer interconnect interface intersect join join_any join_none "
    "large let liblist library local localparam logic longint macromodule matches medium modport module nand negedge "
    "nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed parameter pmos "
    "posedge primitive priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect "
    "pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on release repeat "
    "restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with "
    "scalared sequence shortint shortreal showcancelled signed small soft solve specify specparam static string strong "
    "strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this throughout time "
    "timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union unique unique0 "
    "unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak weak0 weak1 while "
    "wildcard wire with within wor xnor xor bool wone wreal mailbox process semaphore std randomize ";

const name_table *verilog_keywords(pool *p) {
    name_table *keywords = names_new(p);
    for (const char *word = keyword_list; *word; word += strcspn(word, " ") + 1)
        names_intern(keywords, word, strcspn(word, " "));
    return keywords;
}

scope scope_new(pool *p, const name_table *keywords) { return (scope){p, keywords, names_new(p)}; }

static bool is_keyword(const scope *s, const char *name) { return names_find(s->keywords, name, strlen(name)); }

static bool is_simple(const char *name) {
    if (!isalpha((unsigned char)*name) && *name != '_') return false;
    while (isalnum((unsigned char)*name) || *name == '_') name++;
    return !*name;
}

/* Replaces what not even an escaped identifier carries safely through a preprocessor. */
static const char *identifier_safe(pool *p, const char *name) {
    char *safe = pool_printf(p, "%s", *name ? name : "top");
    for (char *c = safe; *c; c++)
        if ((unsigned char)*c <= ' ' || *c == 0x7f || *c == '`' || *c == '"' ||
            (*c == '/' && (c[1] == '/' || c[1] == '*')) || (*c == '\\' && !c[1]))
            *c = '_';
    return safe;
}

const char *identifier_exact(scope *s, const char *name) {
    const char *own = net_names_fresh(s->pool, s->taken, identifier_safe(s->pool, name));
    if (*name && strcmp(own, name) != 0) warn_at(s->pool, NOWHERE, "'%s' is written as '%s'", name, own);
    return is_simple(own) && !is_keyword(s, own) ? own : pool_printf(s->pool, "\\%s ", own);
}

const char *identifier_like(scope *s, const char *name) {
    char simple[LONGEST_IDENTIFIER + sizeof "n__"];
    size_t length = 0;
    for (bool gap = false; *name && length < LONGEST_IDENTIFIER; name++) {
        bool kept = isalnum((unsigned char)*name) || *name == '_';
        if (kept && !length && isdigit((unsigned char)*name))
            simple[length++] = 'n';
        else if (kept && length && gap)
            simple[length++] = '_';
        if (kept) simple[length++] = *name;
        gap = !kept;
    }
    if (!length) simple[length++] = 'n';
    simple[length] = '\0';
    if (is_keyword(s, simple)) memcpy(simple + length, "_", 2);
    return net_names_fresh(s->pool, s->taken, simple);
}
