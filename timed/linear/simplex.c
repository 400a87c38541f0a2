/* The simplex method on a dictionary of integers. Each row gives a basic variable, times the common denominator, as a
 * sum over the others. A strict inequality has an infinitesimal taken from its bound, so a row has two constants, which
 * are compared in turn. Pivots divide exactly by the last pivot (Bareiss), and Bland's rule keeps them from cycling. */
#include "timed/linear/simplex.h"

#include "base/decimal.h"

enum { REAL, INFINITESIMAL, FIRST_VARIABLE };
#define NONE SIZE_MAX

struct simplex {
    space *space;
    mpz_ptr cells; /* the rows, and then the objective */
    size_t capacity, rows, columns;
    /* Variables are the dimensions, and then the slack of each inequality. */
    u32_vec row_variable, column_variable;
    mpz_ptr denominator, product;
    mpq_ptr optimum;
};

simplex *simplex_new(space *s) {
    simplex *lp = NEW(s->pool, simplex);
    *lp = (simplex){.space = s,
                    .denominator = integers_new(s->pool, 1),
                    .product = integers_new(s->pool, 1),
                    .optimum = ratio_new(s->pool)};
    return lp;
}

static mpz_ptr row_of(const simplex *lp, size_t row) { return lp->cells + row * lp->columns; }

static void substitute(simplex *lp, mpz_ptr row, mpz_srcptr pivot_row, size_t column) {
    bool rescaled = mpz_cmp(pivot_row + column, lp->denominator) != 0;
    if (!rescaled && !mpz_sgn(row + column)) return;
    bool divided = mpz_cmp_ui(lp->denominator, 1) != 0;
    for (size_t c = 0; c < lp->columns; c++) {
        if (c == column) continue;
        if ((rescaled || divided) && mpz_sgn(row + c)) mpz_mul(row + c, row + c, pivot_row + column);
        if (mpz_sgn(pivot_row + c)) mpz_submul(row + c, row + column, pivot_row + c);
        if (divided) mpz_divexact(row + c, row + c, lp->denominator);
    }
}

static void negate(mpz_ptr n) { mpz_neg(n, n); }

/* Exchanges two variables, in the first `rows` rows. */
static void pivot(simplex *lp, size_t row, size_t column, size_t rows) {
    mpz_ptr chosen = row_of(lp, row);
    bool negative = mpz_sgn(chosen + column) < 0;
    for (size_t c = 0; c < lp->columns && negative; c++) negate(chosen + c);
    for (size_t r = 0; r < rows; r++)
        if (r != row) substitute(lp, row_of(lp, r), chosen, column);
    mpz_swap(chosen + column, lp->denominator);
    for (size_t c = 0; c < lp->columns; c++)
        if (c != column) negate(chosen + c);
    for (size_t r = 0; r < rows && negative; r++) negate(row_of(lp, r) + column);
    uint32_t leaving = lp->row_variable.at[row];
    lp->row_variable.at[row] = lp->column_variable.at[column];
    lp->column_variable.at[column] = leaving;
}

/* The least variable that raises a row. */
static size_t entering_column(const simplex *lp, mpz_srcptr row) {
    const uint32_t *variable = lp->column_variable.at;
    size_t best = NONE;
    for (size_t c = FIRST_VARIABLE; c < lp->columns; c++)
        if (mpz_sgn(row + c) > 0 && (best == NONE || variable[c] < variable[best])) best = c;
    return best;
}

static bool make_feasible(simplex *lp) {
    const uint32_t *variable = lp->row_variable.at;
    for (;;) {
        size_t broken = NONE;
        for (size_t r = 0; r < lp->rows; r++) {
            mpz_srcptr row = row_of(lp, r);
            bool negative = mpz_sgn(row + (mpz_sgn(row + REAL) ? REAL : INFINITESIMAL)) < 0;
            if (negative && (broken == NONE || variable[r] < variable[broken])) broken = r;
        }
        if (broken == NONE) return true;
        size_t column = entering_column(lp, row_of(lp, broken));
        if (column == NONE) return false;
        pivot(lp, broken, column, lp->rows);
    }
}

static void lay_out(simplex *lp, size_t rows, size_t width) {
    pool *p = lp->space->pool;
    lp->rows = rows;
    lp->columns = FIRST_VARIABLE + width;
    if ((rows + 1) * lp->columns > lp->capacity) {
        lp->cells = integers_new(p, 2 * (rows + 1) * lp->columns);
        lp->capacity = 2 * (rows + 1) * lp->columns;
    }
    vec_reserve(p, &lp->row_variable, rows + 1);
    vec_reserve(p, &lp->column_variable, lp->columns);
    for (size_t x = 0; x < width; x++) lp->column_variable.at[FIRST_VARIABLE + x] = (uint32_t)x;
    for (size_t r = 0; r < rows; r++) lp->row_variable.at[r] = (uint32_t)(width + r);
    mpz_set_ui(lp->denominator, 1);
}

bool simplex_load(simplex *lp, const inequality_id *system, size_t count) {
    const space *s = lp->space;
    size_t width = 0;
    for (size_t r = 0; r < count; r++) {
        size_t own = s->directions.at[s->inequalities.at[system[r]].direction].width;
        if (own > width) width = own;
    }
    lay_out(lp, count, width);
    for (size_t r = 0; r < count; r++) {
        const inequality *i = &s->inequalities.at[system[r]];
        mpz_srcptr at = coefficients_of(s, system[r]);
        mpz_ptr row = row_of(lp, r);
        mpz_set(row + REAL, mpq_numref(i->bound));
        mpz_set_si(row + INFINITESIMAL, i->strict ? -1 : 0);
        for (size_t x = 0; x < width; x++) {
            mpz_mul(row + FIRST_VARIABLE + x, at + x, mpq_denref(i->bound));
            negate(row + FIRST_VARIABLE + x);
        }
    }
    return make_feasible(lp);
}

/* Whether one row reaches 0 before another as the column's variable rises. Both fall. */
static bool binds_sooner(simplex *lp, size_t row, size_t other, size_t column) {
    mpz_srcptr a = row_of(lp, row), b = row_of(lp, other);
    for (size_t c = REAL; c <= INFINITESIMAL; c++) {
        mpz_mul(lp->product, a + c, b + column);
        mpz_submul(lp->product, b + c, a + column);
        if (mpz_sgn(lp->product)) return mpz_sgn(lp->product) > 0;
    }
    return lp->row_variable.at[row] < lp->row_variable.at[other];
}

static void write_objective(simplex *lp, const direction *d) {
    size_t width = lp->columns - FIRST_VARIABLE;
    mpz_ptr objective = row_of(lp, lp->rows);
    for (size_t c = 0; c < lp->columns; c++) {
        bool is_dimension = c >= FIRST_VARIABLE && lp->column_variable.at[c] < width;
        if (is_dimension)
            mpz_mul(objective + c, d->at + lp->column_variable.at[c], lp->denominator);
        else
            mpz_set_ui(objective + c, 0);
    }
    for (size_t r = 0; r < lp->rows; r++) {
        uint32_t x = lp->row_variable.at[r];
        if (x >= width || !mpz_sgn(d->at + x)) continue;
        for (size_t c = 0; c < lp->columns; c++) mpz_addmul(objective + c, d->at + x, row_of(lp, r) + c);
    }
}

inequality_id simplex_tightest(simplex *lp, direction_id id) {
    const direction *d = &lp->space->directions.at[id];
    for (size_t x = lp->columns - FIRST_VARIABLE; x < d->width; x++)
        if (mpz_sgn(d->at + x) > 0) return ALWAYS;
    write_objective(lp, d);
    mpz_srcptr objective = row_of(lp, lp->rows);
    for (size_t column; (column = entering_column(lp, objective)) != NONE;) {
        size_t leaving = NONE;
        for (size_t r = 0; r < lp->rows; r++)
            if (mpz_sgn(row_of(lp, r) + column) < 0 && (leaving == NONE || binds_sooner(lp, r, leaving, column)))
                leaving = r;
        if (leaving == NONE) return ALWAYS;
        pivot(lp, leaving, column, lp->rows + 1);
    }
    mpq_set_num(lp->optimum, objective + REAL);
    mpq_set_den(lp->optimum, lp->denominator);
    if (mpz_cmp_ui(lp->denominator, 1) != 0) mpq_canonicalize(lp->optimum);
    return inequality_along(lp->space, id, lp->optimum, mpz_sgn(objective + INFINITESIMAL) < 0);
}
