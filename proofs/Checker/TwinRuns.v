(* Checks symbolic evidence: fault-free runs are safe, and every fault leads safely back to one. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Lists Checker.Maps Checker.Table Checker.Result Checker.Evidence Checker.Program
  Checker.Graph Checker.FreeRuns Checker.Strikes.
Local Open Scope N_scope.

Definition from_initial (p : program) (g : graph) : result (graph * list int) := Ok (g, initial_values p).

Definition check_recovery (f : faults) (p : program) (w : twin_runs) (origin : N) start twin strikes (first stop : N) :=
  let* (g, frames) := twin_run (fault_model f) p w origin start twin in
  check_strikes f p (by_position (groups w)) g frames strikes first stop.

Definition check_names (p : program) (w : twin_runs) : result unit :=
  let is_cell := mark (tail_map cell_node (cells p)) (no_nodes p tt) in
  let* _ := check_all (fun e => require get is_cell (left_node e) else NotACell (left_node e); Ok tt) (classes w) in
  check_all (check_all (fun n => require get (site_table p) n else NotASite n; Ok tt)) (groups w).

Definition check_twin_runs (f : faults) (p : program) (w : twin_runs) : result unit :=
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
  let* _ := within (InRun Early)
              (check_recovery f p w 0 (from_initial p) (early_twin w) (early_strikes w) (quiet f) (warm + lead_in)) in
  within (InRun Steady)
    (check_recovery f p w warm general (steady_twin w) (steady_strikes w) lead_in (lead_in + period)).
