(* Adds gates and cells after a problem's own, for an invariant to speak of. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Result Checker.WellFormed.

Definition extended (c : circuit) (added : list node) : circuit := Circuit (tail_app (nodes c) added) (outputs c).

Definition add_auxiliary (added : list node) (p : problem) : result problem :=
  match added with
  | nil => Ok p
  | _ =>
      let larger := Problem (problem_faults p) (extended (netlist p) added) in
      require forallb (fun x => negb (is_site x || is_input (gate_of x))) added else WrongAuxiliary;
      let* _ := check_problem larger in
      Ok larger
  end.
