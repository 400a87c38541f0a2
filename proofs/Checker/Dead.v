(* Puts the constant 0 in place of nodes that cannot reach [bad]. *)
From Coq Require Import Bool List NArith.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Lists Checker.Maps Checker.Result.
Import ListNotations.
Local Open Scope N_scope.

Definition reads (g : gate) : list N :=
  match g with Const _ | Input => [] | Cell _ a | Buf a | Not a => [a] | And a b | Or a b => [a; b] end.

Definition pruned (dead : number_set) (c : circuit) : circuit :=
  Circuit (tail_map (fun '(n, x) => if member dead n then Node (Const false) false else x) (numbered (nodes c)))
          (outputs c).

Definition prune (dead_nodes : list N) (p : problem) : result problem :=
  let c := netlist p in
  let total := count (nodes c) in
  let dead := set_of dead_nodes in
  require forallb (fun n => n <? total) dead_nodes else DeadOutOfRange;
  require negb (member dead (bad c)) else BadIsDead;
  let* _ := check_all (fun '(n, x) =>
              require member dead n || negb (existsb (member dead) (reads (gate_of x))) else DeadIsRead n; Ok tt)
            (numbered (nodes c)) in
  Ok (Problem (problem_faults p) (pruned dead c)).
