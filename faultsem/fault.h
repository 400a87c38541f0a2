#ifndef FTX_FAULTSEM_FAULT_H
#define FTX_FAULTSEM_FAULT_H
#include "netlist/netlist.h"

/* The one record of a fault, for checks, campaigns and assertions. Journals depend on the numbers of the kinds. */
typedef enum {
    FAULT_STUCK0,
    FAULT_STUCK1,
    FAULT_SET,
    FAULT_FLIP,
    FAULT_SEU,
    FAULT_TRANSIENT,
    FAULT_INTERMITTENT,
    FAULT_BRIDGE_DOMINANT,
    FAULT_BRIDGE_AND,
    FAULT_BRIDGE_OR,
    FAULT_MCU, /* a multiple-cell upset */
    FAULT_KINDS
} fault_kind;
extern const char *const fault_kind_names[FAULT_KINDS];

/* The models of `check` are the kinds that last one cycle. What masks one of them masks those after it. */
enum { MODEL_COUNT = 3 };
#define MODEL_NAMES (fault_kind_names + FAULT_SET)
static inline fault_kind model_at(size_t position) { return (fault_kind)(FAULT_SET + position); }
static inline bool model_covers(fault_kind model, fault_kind other) { return model <= other; }

/* While a fault acts, a saboteur stands between its site and the site's readers, and does one of these. */
typedef enum { SABOTAGE_GLITCH, SABOTAGE_FLIP, SABOTAGE_FORCE } sabotage;
/* What is forced: a constant, the value that a burst has chosen, or a function of a bridge's two drivers. */
typedef enum { FORCED_0, FORCED_1, FORCED_CHOICE, FORCED_OTHER, FORCED_AND, FORCED_OR, FORCED_VALUES } forced_value;
typedef struct {
    sabotage does;
    forced_value value;
} fault_effect;
extern const fault_effect fault_effects[FAULT_KINDS];

/* A bit for each kind. */
typedef uint32_t kind_set;
enum {
    STUCK_KINDS = 1 << FAULT_STUCK0 | 1 << FAULT_STUCK1,
    SINGLE_STRIKE_KINDS = 1 << FAULT_SET | 1 << FAULT_FLIP | 1 << FAULT_SEU, /* one site, for one cycle */
    ONE_CYCLE_KINDS = SINGLE_STRIKE_KINDS | 1 << FAULT_MCU,
    TRANSIENT_KINDS = ONE_CYCLE_KINDS | 1 << FAULT_TRANSIENT,
    BURST_KINDS = 1 << FAULT_TRANSIENT | 1 << FAULT_INTERMITTENT,
    BRIDGE_KINDS = 1 << FAULT_BRIDGE_DOMINANT | 1 << FAULT_BRIDGE_AND | 1 << FAULT_BRIDGE_OR,
    ALL_KINDS = (1 << FAULT_KINDS) - 1
};

static inline bool kind_in(fault_kind kind, kind_set set) { return set >> kind & 1; }
/* The kinds that a word stands for, in any letter case: one kind, or `stuck`, `bridge` or `permanent`. 0 if none. */
kind_set kinds_named(const char *word);
/* The value of --model: such words with commas between them. */
kind_set kinds_parse(pool *p, const char *list);

typedef struct {
    fault_kind kind;
    node_id site;  /* the victim, in a dominant bridge */
    node_id other; /* of a bridge; else the site again */
    /* Of a multiple-cell upset: two or more, rising from `site` to `other`. Any other fault has none. */
    uint32_t cell_count;
    const node_id *cells;
} fault;

static inline fault fault_at(fault_kind kind, node_id site) { return (fault){kind, site, .other = site}; }

/* Whether it is a bridge that changes what the readers of `other` see. */
static inline bool strikes_both(const fault *f) { return f->kind == FAULT_BRIDGE_AND || f->kind == FAULT_BRIDGE_OR; }

/* The nodes whose readers see the fault. */
static inline uint32_t fault_site_count(const fault *f) { return f->cell_count ? f->cell_count : 1U + strikes_both(f); }
static inline node_id fault_site(const fault *f, uint32_t i) {
    return f->cell_count ? f->cells[i] : i ? f->other : f->site;
}
/* Whether any of them is marked, or all are. */
bool fault_touches(const fault *f, const bool *marked);
bool fault_lies_in(const fault *f, const bool *marked);

/* All in clock cycles. */
typedef struct {
    uint32_t quiet;    /* no fault starts before this cycle */
    uint32_t duration; /* the longest burst */
    uint32_t gap;      /* the shortest rest between the bursts of an intermittent fault; at least 1 */
    uint32_t within;   /* an alarm may come this long after the first loss */
    uint32_t repair;   /* a transient is corrected if it leaves no mark this long after its last cycle; at least 1 */
} fault_timing;

#endif
