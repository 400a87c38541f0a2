/* Guesses which sites can be struck at once and still be masked: those whose faults reach the same roles. */
#include "checker/symbolic/groups.h"

typedef struct {
    role_set reached;
    bool is_control;
    uint32_t number, group;
} kind;

typedef VEC(kind) kind_vec;

static kind_vec sort_into_kinds(pool *p, const structure *s, const role_set *reached, uint32_t *kind_of) {
    const netlist *n = s->steady;
    kind_vec kinds = {0};
    hash_map numbers = {.pool = p};
    for (node_id id = 0; id < netlist_size(n); id++) {
        if (!n->nodes.at[id].site) continue;
        bool is_control = s->control.steered[id];
        kind_of[id] = *map_at(&numbers, hash_pair(reached[id], is_control), (uint32_t)kinds.count);
        if (kind_of[id] == kinds.count) vec_push(p, &kinds, (kind){reached[id], is_control, kind_of[id], 0});
    }
    return kinds;
}

/* The cells behind the logic get many roles, as the logic varies. Roles that one fault can corrupt together are one. */
static void widen_data_kinds(kind_vec *kinds, role_set data_cells) {
    for (bool grew = true; grew;) {
        grew = false;
        vec_each (own, kinds)
            vec_each (other, kinds) {
                role_set theirs = other->reached & data_cells;
                if (own->is_control || other->is_control || !(own->reached & theirs) || !(theirs & ~own->reached))
                    continue;
                own->reached |= theirs;
                grew = true;
            }
    }
}

static int widest_data_first(const void *a, const void *b) {
    const kind *x = a, *y = b;
    if (x->is_control != y->is_control) return x->is_control - y->is_control;
    int wider = __builtin_popcountll(y->reached) - __builtin_popcountll(x->reached);
    return wider ? wider : ORDER(x->number, y->number);
}

/* A kind adds nothing to a group that reaches all its roles anyway. That fails for a control signal, whose paths are
 * not open all at once; and where copies are side by side, a site that reaches two of them is no company. */
static bool may_join(const structure *s, const kind *newcomer, const kind *founder) {
    if (!newcomer->reached) return true;
    return s->invariant->period > 1 && !founder->is_control && !(newcomer->reached & ~founder->reached);
}

/* As the logic varies, so do the roles of cells that play one part. Each group that this adds costs whole rollbacks. */
static u32_vec find_leaders(pool *p, const structure *s, const roles *r, kind_vec *founders) {
    u32_vec leaders = {0};
    vec_each (own, founders)
        for (unsigned bit = 0; bit < ROLE_BITS; bit++)
            if (own->reached >> bit & 1) own->reached |= r->kin[bit];
    vec_each (own, founders) {
        uint32_t self = (uint32_t)leaders.count, leader = 0;
        for (; leader < self; leader++) {
            const kind *other = &founders->at[leader];
            bool alarms_alike = !((own->reached ^ other->reached) & r->of_alarms);
            if (leaders.at[leader] == leader && alarms_alike && may_join(s, own, other)) break;
        }
        vec_push(p, &leaders, leader);
    }
    return leaders;
}

/* A code corrects one wrong bit in each word, so each of its columns is a group. */
static void part_columns(pool *p, const uint32_t *columns, grouping *g) {
    group_vec parted = {0};
    hash_map numbers = {.pool = p};
    vec_each (group, &g->groups)
        vec_each (site, group) {
            uint64_t key = (uint64_t)(group - g->groups.at) << 32 | columns[*site];
            uint32_t number = *map_at(&numbers, key, (uint32_t)parted.count);
            if (number == parted.count) vec_push(p, &parted, (u32_vec){0});
            if (parted.at) vec_push(p, &parted.at[number], *site);
        }
    g->groups = parted;
}

grouping groups_guess(pool *p, const structure *s, const roles *r, uint32_t phase) {
    const netlist *n = s->steady;
    pool *scratch = pool_new(p);
    grouping g = {.kind_of = NEW_ARRAY(p, uint32_t, n->nodes.count)};
    kind_vec kinds = sort_into_kinds(scratch, s, roles_reached(scratch, s, r, phase), g.kind_of), founders = {0};
    widen_data_kinds(&kinds, r->of_data_cells);
    vec_sort(&kinds, widest_data_first);
    uint32_t *rank = NEW_ARRAY(scratch, uint32_t, kinds.count);
    vec_each (own, &kinds) {
        rank[own->number] = (uint32_t)(own - kinds.at);
        while (own->group < founders.count && !may_join(s, own, &founders.at[own->group])) own->group++;
        if (own->group < founders.count) continue;
        vec_push(scratch, &founders, *own);
        vec_push(p, &g.groups, (u32_vec){0});
    }
    for (node_id id = 0; id < netlist_size(n) && g.groups.count; id++) {
        if (!n->nodes.at[id].site) continue;
        g.kind_of[id] = rank[g.kind_of[id]];
        vec_push(p, &g.groups.at[kinds.at[g.kind_of[id]].group], id);
    }
    if (s->invariant->columns)
        part_columns(p, s->invariant->columns, &g);
    else if (s->invariant->period > 1)
        g.leaders = find_leaders(p, s, r, &founders);
    pool_free(scratch);
    return g;
}

void groups_halve(pool *p, const grouping *g, const u32_vec *whole, u32_vec halves[2]) {
    uint32_t lowest = UINT32_MAX, highest = 0;
    vec_each (site, whole) {
        if (g->kind_of[*site] < lowest) lowest = g->kind_of[*site];
        if (g->kind_of[*site] > highest) highest = g->kind_of[*site];
    }
    halves[0] = halves[1] = (u32_vec){0};
    for (size_t i = 0; i < whole->count; i++) {
        bool upper = lowest < highest ? g->kind_of[whole->at[i]] > (lowest + highest) / 2 : i >= whole->count / 2;
        vec_push(p, &halves[upper], whole->at[i]);
    }
}
