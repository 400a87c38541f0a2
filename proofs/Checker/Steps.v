(* The steps that fault-free and struck runs share. *)
From Coq Require Import Bool List Uint63.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Result Checker.Evidence Checker.Program Checker.Graph Checker.Lrat
  Checker.Symbolic Checker.Algebra.
Local Open Scope uint63_scope.

(* A value that covers a node both when it is struck and when it is not. *)
Definition anything (m : model) (g : graph) (_ : unit) (_ : int) : result (graph * (unit * int)) :=
  match m with
  | ModelSet => Ok (g, (tt, pack 0 1))
  | ModelFlip | ModelSeu => let* (g, x) := fresh g in Ok (g, (tt, exactly x))
  end.

Section Steps.
(* [group] holds the nodes that are struck in this cycle, if any are. *)
Variables (m : model) (p : program) (group : option targets).

Definition striking : bool := if group then true else false.

Definition evaluate_upto (stop : int) (c : cycle) : result cycle :=
  let* (c, _) := advance group (anything m) stop c tt in Ok c.

Definition inner_step (c : cycle) (s : step) : result cycle :=
  match s with
  | Upto stop => require (cursor c <=? stop) && (stop <=? node_count p) else CursorOutOfRange; evaluate_upto stop c
  | Again => require negb striking else StepNotAllowed; Ok (Cycle (graph_of c) (node_values c) 0 (operations p))
  | Derive clause proof => let* g := derive (graph_of c) clause proof in Ok (with_graph c g)
  | Merge n x from_high to_low => merge p striking c n x from_high to_low
  | Extend x y => let* g := extend_graph (graph_of c) x y in Ok (with_graph c g)
  | ByAlgebra steps => let* g := derive_by_algebra (graph_of c) steps in Ok (with_graph c g)
  | Adopt _ | Known _ | Next => Fail StepNotAllowed
  end.

End Steps.
