(* A sink pins some cells to values that they then keep, and that keep [bad] at 0, whatever faults come. A monitor is in
   one once an alarm has come or an assumption has failed. *)
From Coq Require Import Bool List NArith Uint63.
From Ftx Require Import Spec.Netlist.
From Ftx Require Import Checker.Lists Checker.Table Checker.Result Checker.Program Checker.Graph Checker.Symbolic
  Checker.Steps.
Local Open Scope uint63_scope.

Definition sink := int -> option bool.

(* The sink in which these node literals are true. *)
Definition sink_of (literals : list int) : sink := tree_find (tree_of (tail_map (fun x => (x >> 1, plain x)) literals)).

(* The pinned cells have their values among those given. *)
Definition check_pinned (p : program) (pinned : sink) (state : list int) : result unit :=
  check_all (fun '(x, v) =>
    match pinned (cell_node x) with
    | Some b => require v =? value_of_bool b else NotPinned (cell_node x); Ok tt
    | None => Ok tt
    end) (tail_combine (cells p) state).

Definition check_sink (m : model) (p : program) (pinned : sink) : result unit :=
  let value g x :=
    match pinned (cell_node x) with Some b => Ok (g, literal_of_bool b) | None => fresh g end in
  let* (g, state) := traverse value (cells p) (empty_graph (node_count p)) in
  let* (g, inputs) := fresh_values (input_list p) g in
  let start := enter p g (tail_map exactly state) inputs (value_table p) in
  let* c := evaluate_upto m (Some (targets_of p (sites p))) (node_count p) start in
  let* _ := check_bad p c in
  let* (_, next) := latch_cells p c in
  check_pinned p pinned (tail_map exactly next).
