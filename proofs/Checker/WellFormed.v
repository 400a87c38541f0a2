(* Checks that a claim is well formed. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Result.
Import ListNotations.
Local Open Scope N_scope.

(* The nodes of one kind, in order. *)
Definition nodes_where (kind : gate -> bool) (c : circuit) : list N :=
  flat_map_numbered (fun '(n, x) => if kind (gate_of x) then [n] else []) (nodes c).

Definition gate_ok (total n : N) (g : gate) : bool :=
  match g with
  | Const _ | Input => true
  | Cell _ next => next <? total
  | Buf a | Not a => a <? n
  | And a b | Or a b => (a <? n) && (b <? n)
  end.

Definition circuit_ok (c : circuit) : bool :=
  let total := count (nodes c) in
  if find_numbered (fun '(n, x) => negb (gate_ok total n (gate_of x))) (nodes c) then false
  else forallb (fun y => y <? total) (outputs c).

Definition check_problem (p : problem) : result unit :=
  require 1 <=? spacing (problem_faults p) else ZeroSpacing;
  require circuit_ok (netlist p) else IllFormedCircuit;
  require 0 <? count (outputs (netlist p)) else NoBadOutput;
  Ok tt.

Definition check_masking (m : masking) : result unit :=
  let source_inputs := count (nodes_where is_input (source m)) in
  let hardened_size := count (nodes (hardened m)) in
  let hardened_outputs := count (outputs (hardened m)) in
  require 1 <=? spacing (masking_faults m) else ZeroSpacing;
  require circuit_ok (source m) else IllFormedCircuit;
  require circuit_ok (hardened m) else IllFormedCircuit;
  require forallb (fun n => n <? hardened_size) (excluded m) else ExcludedOutOfRange;
  require count (feeds m) =? count (nodes_where is_input (hardened m)) else WrongFeeds;
  require forallb (fun f => match f with FromSource j => j <? source_inputs | _ => true end) (feeds m) else WrongFeeds;
  require count (delivers m) =? count (outputs (source m)) else WrongPorts;
  require forallb (fun p => forallb (fun a => a <? hardened_outputs) (port_list p)) (delivers m) else WrongPorts;
  Ok tt.
