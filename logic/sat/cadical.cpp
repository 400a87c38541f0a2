// CaDiCaL behind a C interface that lets no exception through.
#include "logic/sat/cadical.h"

#include <cadical.hpp>
#include <cstdlib>
#include <memory>
#include <new>

struct stop_request {};

struct cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
    CaDiCaL::Solver solver;
    bool (*should_stop)(void *) = nullptr;
    void *argument = nullptr;
    bool out_of_memory = false, cut_short = false;
    size_t conflicts = 0;

    bool terminate() override { return should_stop(argument); }
    // The only way to count conflicts: each one learns a clause. And while one conflict leads to the next, which can go
    // on for many seconds, the solver does not ask whether to terminate.
    bool learning(int) override {
        if (++conflicts % 16 == 0 && terminate()) throw stop_request{};
        return false;
    }
    void learn(int) override {}
};

cadical *cadical_new(FILE *proof, bool (*should_stop)(void *), void *argument) {
    try {
        auto c = std::make_unique<cadical>();
        c->should_stop = should_stop;
        c->argument = argument;
        c->solver.set("quiet", 1);
        c->solver.set("profile", 0); // it would ask the kernel for the time twice in every call
        c->solver.set("realtime", 1);
        c->solver.set("lucky", 0);
        // These remove clauses and bring them back in a later call, which is slow and is missing from the proof.
        c->solver.set("elim", 0);
        c->solver.set("decompose", 0);
        // Probing adds great numbers of clauses at little cost, and each would have to be derived again for its hints.
        c->solver.set("probe", 0);
        if (proof) c->solver.trace_proof(proof, "proof");
        c->solver.connect_terminator(c.get());
        c->solver.connect_learner(c.get());
        return c.release();
    } catch (const std::bad_alloc &) {
        return nullptr;
    }
}

void cadical_free(cadical *c) {
    // After an exception the solver's tables may be half grown, and its destructor must not walk them.
    if (c && !c->out_of_memory) delete c;
}

void cadical_give(cadical *c, cadical_use use, int literal) {
    if (c->out_of_memory || c->cut_short) return;
    try {
        switch (use) {
        case CADICAL_CLAUSE: c->solver.add(literal); break;
        case CADICAL_ASSUMPTION: c->solver.assume(literal); break;
        case CADICAL_CONSTRAINT: c->solver.constrain(literal); break;
        }
    } catch (const std::bad_alloc &) {
        c->out_of_memory = true;
    }
}

int cadical_solve(cadical *c, int conflicts) {
    if (c->out_of_memory || c->cut_short) return CADICAL_BROKEN;
    try {
        c->solver.limit("conflicts", conflicts);
        return c->solver.solve();
    } catch (const std::bad_alloc &) {
        c->out_of_memory = true;
    } catch (const stop_request &) {
        c->cut_short = true;
    }
    return CADICAL_BROKEN;
}

bool cadical_value(cadical *c, int literal) {
    int variable = std::abs(literal);
    return (variable <= c->solver.vars() && c->solver.val(variable) > 0) == (literal > 0);
}

size_t cadical_conflicts(const cadical *c) { return c->conflicts; }

bool cadical_failed(cadical *c, int literal) { return c->solver.failed(literal); }
