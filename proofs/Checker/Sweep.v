(* Solves one cycle of the equations of Spec/Masking2.v, node by node. *)
From Coq Require Import List NArith FMapPositive.
From Ftx Require Import Spec.Netlist Spec.Masking2.

Section Sweep.
(* The signals at the inputs and the cells, and what becomes of a node's signal once its gate is evaluated. *)
Variables (input : N -> signal) (cell : N -> bool -> N -> signal) (after : N -> signal -> signal).

Fixpoint sweep_from (rest : list node) (n : N) (t : table) : table :=
  match rest with
  | nil => t
  | x :: rest => sweep_from rest (N.succ n) (write t n (after n (gate_signal (input n) (cell n) (read t) (gate_of x))))
  end.

Definition sweep (c : circuit) : table := sweep_from (nodes c) 0 (PositiveMap.empty signal).

End Sweep.
