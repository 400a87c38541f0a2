#include <string.h>

#include "netlist/bus.h"
#include "tests/support/testing.h"

Test(bus, a_name_splits_at_its_last_index) {
    const struct {
        const char *name;
        size_t length;
        int32_t index;
    } names[] = {
        {"a[3]", 1, 3}, {"u.mem[2][15]", 8, 15}, {"x[-4]", 1, -4}, {"a[07]", 1, 7}, {"a[999999999]", 1, 999999999}};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        int32_t index = 0;
        cr_assert_eq(bus_split(names[i].name, strlen(names[i].name), &index), names[i].length, "%s", names[i].name);
        cr_assert_eq(index, names[i].index, "%s", names[i].name);
    }
    const char *others[] = {"",     "]",   "3]",     "a",      "[3]",  "a[]",
                            "a[-]", "a[3", "a[3].q", "a[3:0]", "a[i]", "a[4294967296]"};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        cr_assert_eq(bus_split(others[i], strlen(others[i]), &(int32_t){0}), 0, "%s", others[i]);
}

/* The names of the signal's bits, the least significant first. */
static const char *found_in(pool *p, const netlist *n, const char *name) {
    bus_signal signal = bus_find(p, n, netlist_nodes_by_name(p, n), name);
    const char *list = signal.has_gaps ? "gaps " : "";
    vec_each (bit, &signal.bits) list = pool_printf(p, "%s%s ", list, node_name(n, *bit));
    return list;
}

POOL_TEST(bus, bits_are_gathered_by_weight) {
    netlist *n = netlist_new(p, "buses");
    const char *names[] = {"d[10]", "d[8]", "d[9]", "dd[0]", "up[0]", "up[1]", "g[-1]", "g[1]", "s", "s[0]", "m[0][1]"};
    for (size_t i = 0; i < COUNT_OF(names); i++) netlist_input(n, names_add(n->names, names[i]));
    vec_push(p, &n->declared, (declared_port){.name = "up", .left = 0, .right = 1, .is_vector = true});
    cr_assert_str_eq(found_in(p, n, "d"), "d[8] d[9] d[10] ");
    cr_assert_str_eq(found_in(p, n, "up"), "up[1] up[0] ");
    cr_assert_str_eq(found_in(p, n, "g"), "gaps g[-1] g[1] ");
    cr_assert_str_eq(found_in(p, n, "s"), "s ");
    cr_assert_str_eq(found_in(p, n, "m[0]"), "m[0][1] ");
    cr_assert_str_eq(found_in(p, n, "m"), "");
}
