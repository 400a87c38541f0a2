(* The evidence of a certificate, as docs/certificates.md describes it. A [line] serves error messages only. *)
From Coq Require Import List NArith Uint63.

Definition line := int.
Definition hints := list int.

Record trace_cycle := TraceCycle { input_bits : list bool; struck_node : option int; latch_ones : list N }.

Record listed_state := ListedState { state_line : line; state_wait : N; state_bits : list bool }.

(** * Twin runs *)

Record timing := Timing { timing_period : N; warmup : N; lead : N }.

(* The node [left] equals the node literal [right]. *)
Record equality := Equality { left_node : int; right_literal : int }.

Inductive step :=
| Upto (stop : int)
| Again
| Derive (clause : list int) (proof : hints)
| Merge (node literal : int) (from_high to_low : hints)
| Known (fact : N)
| Next.

Inductive branch :=
| Steps (steps : list (line * step)) (rest : branch)
| Split (at_line : line) (literal : int) (if_true if_false : branch)
| Agree (at_line : line)
| Absurd (at_line : line) (proof : hints).

Record strike_run := StrikeRun { strike_line : line; strike_cycle : N; strike_group : N; strike_proof : branch }.

Record free_run := FreeRun { free_steps : list (line * step); end_line : line }.

Record twin_runs := TwinRuns {
  timing_of : timing;
  classes : list equality;
  hypotheses : list equality;
  facts : list (N * equality); (* each with its slot *)
  groups : list (list int);
  base_run : free_run;
  step_run : free_run;
  early_twin : free_run;
  early_strikes : list strike_run;
  steady_twin : free_run;
  steady_strikes : list strike_run
}.

(** * An inductive invariant *)

Record invariant := Invariant {
  clauses : list (line * list N);
  lemmas : list (line * (list int * hints));
  safe_proof : line * hints;
  keeps_proofs : list (line * hints)
}.

Inductive safety_evidence :=
| ByStates (states : list listed_state)
| ByTwinRuns (runs : twin_runs)
| ByInvariant (proof : invariant).

Inductive evidence :=
| ByTrace (cycles : list trace_cycle)
| ByTransform
| ForSafety (dead : list N) (proof : safety_evidence).
