(* The certificate checker. Soundness.v proves it right. *)
From Coq Require Import NArith.
From Ftx Require Import Spec.Netlist Spec.Masking.
From Ftx Require Import Checker.Result Checker.Evidence Checker.WellFormed Checker.Monitor Checker.Dead
  Checker.Auxiliary Checker.Program Checker.Limits Checker.Trace Checker.States Checker.TwinRuns Checker.Clauses.
From Ftx Require Transform.Comparison.

Definition check_safety (at_once : N) (limits : list limit) (whole : problem) (dead : list N) (auxiliary : list node)
  (proof : safety_evidence) : result unit :=
  let f := problem_faults whole in
  let* live := prune dead whole in
  let* larger := add_auxiliary auxiliary live in
  let* p := compile larger in
  match proof with
  | ByStates states => require (at_once =? 1)%N else SingleFaultsOnly; check_states f p states
  | ByTwinRuns runs => check_twin_runs f at_once limits p runs
  | ByInvariant invariant => check_invariant f at_once limits p invariant
  end.

(* The problem that a claim's evidence speaks of. *)
Definition problem_in (s : subject) : result problem :=
  let* p := match s with OfProblem p => Ok p | OfMasking m => let* _ := check_masking m in Ok (problem_of m) end in
  let* _ := check_problem p in
  Ok p.

Definition check (c : claim) (e : evidence) : result unit :=
  match verdict_of c, e with
  | NotMasked, ByTrace cycles => let* p := problem_in (subject_of c) in check_trace p cycles
  | Masked, ForSafety dead auxiliary proof =>
      let* p := problem_in (subject_of c) in check_safety 1 nil p dead auxiliary proof
  | Masked, ByTransform =>
      match subject_of c with
      | OfMasking m => let* _ := check_masking m in Comparison.check_transform m
      | OfProblem _ => Fail NoScheme
      end
  | _, _ => Fail WrongVerdict
  end.
