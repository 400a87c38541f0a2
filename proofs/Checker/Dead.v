(* Puts the constant 0 in place of nodes that cannot reach [bad]. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Maps Checker.Result.
Import ListNotations.
Local Open Scope N_scope.

Definition reads (g : gate) : list N :=
  match g with Const _ | Input => [] | Cell _ a | Buf a | Not a => [a] | And a b | Or a b => [a; b] end.

Definition pruned (dead : number_set) (c : circuit) : circuit :=
  Circuit (map_numbered (fun '(n, x) => if member dead n then Node (Const false) false else x) (nodes c)) (outputs c).

Definition prune (dead_nodes : list N) (p : problem) : result problem :=
  let c := netlist p in
  let total := count (nodes c) in
  let dead := set_of dead_nodes in
  require forallb (fun n => n <? total) dead_nodes else DeadOutOfRange;
  require negb (member dead (bad c)) else BadIsDead;
  match find_numbered (fun '(n, x) => existsb (member dead) (reads (gate_of x)) && negb (member dead n)) (nodes c) with
  | Some (n, _) => Fail (DeadIsRead n)
  | None => Ok (Problem (problem_faults p) (pruned dead c))
  end.
