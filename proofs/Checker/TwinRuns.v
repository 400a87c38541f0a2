(* Checks symbolic evidence: fault-free runs are safe, and every fault leads safely back to one, or to
   within a taint of one. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.FreeRuns Checker.Limits Checker.Taints Checker.Sinks Checker.Strikes Checker.Containment.
Local Open Scope N_scope.

Definition from_initial (p : program) (g : graph) : result (graph * list int) := Ok (g, initial_values p).

Definition check_recovery (f : faults) (p : program) (w : twin_runs) (k : scope) start twin runs
  (first tainted stop : N) : result unit :=
  let known := known_fact w (scope_origin k) (by_position (all_facts w)) in
  let* (g, frames) := twin_run (fault_model f) p start known twin in
  check_trials f p k (taints w) known g frames runs first tainted stop.

Definition check_names (p : program) (w : twin_runs) : result unit :=
  let is_cell := mark (tail_map cell_node (cells p)) (no_nodes p tt) in
  let* _ := check_all (fun e => require get is_cell (left_node e) else NotACell (left_node e); Ok tt) (classes w) in
  let* _ := check_all (fun '(_, literals) =>
              check_all (fun x => require get is_cell (x >> 1) else NotACell (x >> 1); Ok tt) literals) (sinks w) in
  check_all (check_all (fun n => require get (site_table p) n else NotASite n; Ok tt)) (groups w).

Definition check_twin_runs (f : faults) (at_once : N) (limits : list limit) (p : program) (w : twin_runs) :
  result unit :=
  let m := fault_model f in
  let warm := warmup (timing_of w) in
  let period := timing_period (timing_of w) in
  let lead_in := lead (timing_of w) * period in
  let general := general_state p (classes w) in
  let assumed := known_hypothesis (numbered_hypotheses w) in
  require 1 <=? period else ZeroPeriod;
  let* _ := check_names p w in
  let* _ := within (InRun Base) (proving_run m p w 0 (from_initial p) nothing_known warm (base_run w)) in
  let* _ := within (InRun Step) (proving_run m p w warm general assumed period (step_run w)) in
  let* _ := check_all (check_taint limits period) (taints w) in
  let tabled := by_position (tail_map (tabulate p) (taints w)) in
  let* _ := check_all (fun '(line, literals) => within (InSink line) (check_sink m p (sink_of literals))) (sinks w) in
  let pinned := by_position (tail_map (fun x => sink_of (snd x)) (sinks w)) in
  let recovery origin :=
    check_recovery f p w (Scope at_once limits (timing_of w) origin (by_position (groups w)) tabled pinned) in
  let* _ := within (InRun Early)
    (recovery 0 (from_initial p) (early_twin w) (early_trials w) (quiet f) (N.succ (quiet f)) (warm + lead_in)) in
  within (InRun Steady) (recovery warm general (steady_twin w) (steady_trials w) lead_in lead_in (lead_in + period)).
