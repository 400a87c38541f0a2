/* TChecker's format: what each construct means, and what is refused. */
#include <string.h>

#include "tests/zones/networks.h"
#include "timed/tchecker/tchecker.h"

/* Whether the statements can run, and leave the condition true. */
static const char *program(pool *p, const char *statements, const char *condition) {
    return pool_printf(p,
                       "clock:1:x\nclock:2:y\nint:1:-9:9:2:i\nint:3:0:9:1:a\n"
                       "location:P:A{initial:}\nlocation:P:B{urgent:}\nlocation:P:C{labels:c}\n"
                       "edge:P:A:B:e{provided:x==1 : do:%s}\nedge:P:B:C:e{provided:%s}\n",
                       statements, condition);
}

POOL_TEST(tchecker, statements_and_expressions) {
    static const struct {
        const char *statements, *holds, *fails;
    } cases[] = {
        {"i=i+1;i=i*2;", "i==6", "i==5"},
        {"i=-7", "i/2==-3 && i%2==-1", "i/2==-4"},
        {"i=1-2-3", "i==-4 && 2+3*i==-10", "!(i<0)"},
        {"a[i]=7;a[a[0]]=5", "a[2]==7 && a[1]==5 && a[0]", "a[0]!=1"},
        {"i=(if i>1 && a[0] then 4 else 5)", "i==4", "i==5"},
        {"if i==2 then i=3 else i=4 end; if i==2 then i=0 end", "i==3", "i==0"},
        {"local k=0; while k<3 do a[k]=k; k=k+1 end", "a[0]==0 && a[2]==2", "a[2]==1"},
        {"local t[2]; t[1]=5; i=t[0]+t[1]; nop", "i==5", "i==2"},
        {"x=3", "x==3 && x-y[0]==2", "x<3"},
        {"y[i-1]=i+2", "y[1]==4 && y[0]==1", "y[i-1]<=3"},
        {"x=5", "x<=2*i+1 && 4<x<=5 && !(x<5) && x>y[0]", "x<=2*i"},
        {"i=3", "x==1", "i<3 && a[i]==1"}, /* the index is not evaluated */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert(reaches(p, program(p, cases[i].statements, cases[i].holds), "c"), "%s", cases[i].holds);
        cr_assert_not(reaches(p, program(p, cases[i].statements, cases[i].fails), "c"), "%s", cases[i].fails);
    }
    cr_assert_not(reaches(p, program(p, "i=10", "1"), "c"), "an assignment out of range cannot run");
}

POOL_TEST(tchecker, guards_of_a_sync_read_the_state_before_it) {
    const char *form = "int:1:0:9:1:i\nlocation:P:A{initial:}\nlocation:P:B\nlocation:P:C{labels:c}\nlocation:P:D\n"
                       "edge:P:A:D:e{do:i=0}\nedge:P:A:B:e{do:i=i+1}\nevent:f\nedge:P:B:C:f{provided:i==%d}\n"
                       "process:Q\nlocation:Q:A{initial:}\nedge:Q:A:A:e{provided:i==%d : do:i=i*3}\nsync:Q@e:P@e\n";
    cr_assert(reaches(p, pool_printf(p, form, 4, 1), "c"));
    cr_assert_not(reaches(p, pool_printf(p, form, 6, 1), "c"), "statements run in the order of the sync");
    cr_assert_not(reaches(p, pool_printf(p, form, 4, 3), "c"));
}

POOL_TEST(tchecker, a_weak_party_joins_whenever_it_can) {
    const char *form =
        "location:P:A{initial:}\nlocation:P:B{labels:sent}\nedge:P:A:B:e\n"
        "process:Q\nlocation:Q:A{initial: : labels:waiting}\nlocation:Q:B{labels:got}\n%s\nsync:P@e%s:Q@e?\n";
    for (int weak = 0; weak < 2; weak++) {
        const char *ready = pool_printf(p, form, "edge:Q:A:B:e", weak ? "?" : "");
        cr_assert(reaches(p, ready, "sent&got"));
        cr_assert_not(reaches(p, ready, "sent&waiting"));
        cr_assert(reaches(p, pool_printf(p, form, "edge:Q:B:A:e", weak ? "?" : ""), "sent&waiting"));
    }
}

POOL_TEST(tchecker, committed_and_urgent_locations) {
    const char *form =
        "clock:1:x\nlocation:P:A{initial: : labels:first : %s}\nlocation:P:B\nlocation:P:L{labels:late}\n"
        "edge:P:A:B:e\nedge:P:A:L:e{provided:x>0}\n"
        "process:Q\nlocation:Q:A{initial:}\nlocation:Q:B{labels:moved}\nedge:Q:A:B:e\n";
    cr_assert(reaches(p, pool_printf(p, form, ""), "late"));
    cr_assert_not(reaches(p, pool_printf(p, form, "urgent:"), "late"));
    cr_assert_not(reaches(p, pool_printf(p, form, "committed:"), "late"));
    cr_assert(reaches(p, pool_printf(p, form, "urgent:"), "first&moved"));
    cr_assert_not(reaches(p, pool_printf(p, form, "committed:"), "first&moved"));
    cr_assert(reaches(p, pool_printf(p, form, "committed:"), "moved"));
}

POOL_TEST(tchecker, invariants_bind_the_other_processes) {
    const char *form =
        "clock:1:x\nint:1:0:5:5:i\nlocation:P:A{initial: : invariant:%s}\n"
        "process:Q\nlocation:Q:A{initial:}\nlocation:Q:B{labels:b}\nedge:Q:A:B:e{provided:x>=3 : do:i=%d}\n";
    cr_assert(reaches(p, pool_printf(p, form, "x<=i", 3), "b"));
    cr_assert_not(reaches(p, pool_printf(p, form, "x<=i", 2), "b"));
    cr_assert_not(reaches(p, pool_printf(p, form, "i>3", 3), "b"));
}

POOL_TEST(tchecker, layout_changes_nothing) {
    const char *file = "# A comment: with {marks}\r\nSYSTEM : s \r\n\r\nEvent:e\r\nprocess:P\t\r\nclock:1:x\r\n"
                       "location:P:A {\r\n initial: :\r\n labels: a , b.c }  # first\r\nedge:P:A:A:e{ do: x = 0 ; }";
    timed_model *m = timed_tchecker_parse(p, "test.tck", file, strlen(file));
    timed_query query = query_of(p, m, TIMED_NEVER, "a&b.c");
    cr_assert_eq(timed_solve(p, &query).run.steps.count, 1);
}

static void read_and_search(pool *p, void *rest) {
    timed_query query = query_of(p, network(p, rest), TIMED_NEVER, "1");
    query.goal.conditions.at[0] = TIMED_FALSE;
    timed_solve(p, &query);
}

POOL_TEST(tchecker, bad_input_has_its_place_and_cause) {
    static const struct {
        const char *line, *cause;
        size_t column;
    } cases[] = {
        {"edge:P:A:Z:e", "'Z' is not declared as a location of 'P'", 10},
        {"edge:P:A:A:f", "'f' is not declared as an event", 12},
        {"location:P:A", "declared already", 12},
        {"int:1:0:3:4:k", "outside its range", 13},
        {"clock:0:z", "size", 9},
        {"process:Q", "no initial location", 9},
        {"state:P:B", "expected 'process'", 1},
        {"edge:P:A:A:e{do:x=0", "'}'", 14},
        {"edge:P:A:A:e{provided:k<1}", "'k' is not declared", 23},
        {"edge:P:A:A:e{provided:x<1.5}", "whole numbers", 25},
        {"edge:P:A:A:e{provided:x<1||x>2}", "'||'", 26},
        {"edge:P:A:A:e{provided:x!=1}", "two ranges", 23},
        {"edge:P:A:A:e{provided:x+x<1}", "difference", 25},
        {"edge:P:A:A:e{provided:a==1}", "needs an index", 23},
        {"edge:P:A:A:e{do:x=x+1}", "one clock to another", 19},
        {"edge:P:A:A:e{do:a[0]=x}", "a clock cannot stand here", 22},
        {"edge:P:A:A:e{provided:x>1} sync:P@e?", "weak", 6},
        {"edge:P:A:A:e{do:a[a[0]+2]=1}", "out of bounds", 17},
        {"edge:P:A:A:e{provided:1/a[0]}", "divides by zero", 23},
        {"edge:P:A:A:e{do:while 1 do nop end}", "more than 128 times", 23},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *rest = pool_printf(p, "clock:1:x\nint:2:0:3:0:a\nlocation:P:A{initial:}\n%s", cases[i].line);
        ftx_diag diag = expect_refusal(p, read_and_search, rest, cases[i].cause);
        cr_assert(diag.line == 7 && diag.column == cases[i].column, "%s: %zu:%zu", cases[i].line, diag.line,
                  diag.column);
    }
}

POOL_TEST(tchecker, an_error_that_timing_rules_out_is_none) {
    cr_assert_not(reaches(p,
                          "clock:1:x\nint:2:0:3:2:a\nlocation:P:A{initial: : invariant:x<=1}\nlocation:P:B{labels:b}\n"
                          "edge:P:A:B:e{provided:x>1 : do:a[a[0]]=0}\n",
                          "b"));
}
