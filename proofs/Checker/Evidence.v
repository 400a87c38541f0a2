(* The evidence of a certificate, as docs/certificates.md describes it. A [line] serves error messages only. *)
From Coq Require Import List NArith ZArith Uint63.
From Ftx Require Import Spec.Netlist Checker.Polynomial.

Definition line := int.
Definition hints := list int.

Record trace_cycle := TraceCycle { input_bits : list bool; struck_node : option int; latch_ones : list N }.

Record listed_state := ListedState { state_line : line; state_wait : N; state_bits : list bool }.

(** * Twin runs *)

Record timing := Timing { timing_period : N; warmup : N; lead : N }.

(* The node [left] equals the node literal [right]. *)
Record equality := Equality { left_node : int; right_literal : int }.

(* The first two each add an equation, and the last draws a lemma from one. *)
Inductive algebra_step :=
| ByCases (leaves : list int) (excluding : hints) (zero : polynomial)
| BySum (modulus : Z) (zero : polynomial) (multiples : list (int * polynomial))
| Hence (equation : int) (clause : list int).

Inductive step :=
| Upto (stop : int)
| Again
| Derive (clause : list int) (proof : hints)
| Merge (node literal : int) (from_high to_low : hints)
| Extend (x y : int)
| ByAlgebra (steps : list (line * algebra_step))
| Adopt (stop : int)
| Known (fact : N)
| Next.

(* Where a branch ends: where its run is meant to, or in the taint or sink with this number. *)
Inductive ending := AsOwed | WithinTaint (number : N) | Sunk (number : N).

Inductive branch :=
| Steps (steps : list (line * step)) (rest : branch)
| Split (at_line : line) (literal : int) (if_true if_false : branch)
| Agree (at_line : line) (place : ending)
| Absurd (at_line : line) (proof : hints).

Record strike_run := StrikeRun {
  strike_line : line; strike_cycle : N; strike_group : N; strike_taint : option N; strike_others : list N;
  strike_proof : unit -> branch (* read when it is needed, since all of them together can fill the memory *)
}.

Record free_run := FreeRun { free_steps : list (line * step); end_line : line }.

(* The cells are right for good once the input [rank_tick] has been 1 in [rank_level] cycles. *)
Record rank := Rank { rank_tick : N; rank_level : N; rank_cells : list int }.

(* It takes at least [used] faults to make these cells wrong. A [brief] taint is there so many cycles before a period
   starts, and is gone one cycle later unless a fault comes. *)
Record taint := Taint { taint_line : line; used : N; brief : option N; lasting : list int; ranks : list rank }.

(* A run without faults from a tainted state. *)
Record calm_run := CalmRun { calm_line : line; calm_taint : N; calm_level : N; calm_proof : branch }.

Record keep := Keep { keep_cycle : N; keep_tick : N; keep_run : calm_run }.

Record cofactor := Cofactor {
  cofactor_line : line; cofactor_cycle : N; cofactor_tick : N; cofactor_run : free_run; fades : list calm_run
}.

(* The runs beside one twin. *)
Record trials := Trials { strikes : list strike_run; keeps : list keep; cofactors : list cofactor }.

Record twin_runs := TwinRuns {
  timing_of : timing;
  classes : list equality;
  hypotheses : list equality;
  facts : list (N * equality); (* each with its slot *)
  groups : list (list int);
  taints : list taint;
  sinks : list (line * list int); (* each with its literals *)
  base_run : free_run;
  step_run : free_run;
  early_twin : free_run;
  early_trials : trials;
  steady_twin : free_run;
  steady_trials : trials
}.

(** * An inductive invariant *)

Record invariant := Invariant {
  with_counters : bool;
  tally_keys : option (list N); (* if the faults of a cycle are counted *)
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
| ForSafety (dead : list N) (auxiliary : list node) (proof : safety_evidence).
