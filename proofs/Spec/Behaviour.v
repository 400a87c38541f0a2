(* What it means that a term and a netlist behave alike. Both run in cycles, some of which may hold a fault. *)
From Coq Require Import List NArith.
From Ftx Require Import Spec.Netlist Spec.Lddl.

(* [moves S risky q x y q']: in state [q], on input [x], [S] may give [y] and go to [q']. The cycle holds no fault
   unless it is [risky], and then at most one. *)
Record system (a b : bus) := System {
  states : Type;
  initial : states;
  moves : bool -> states -> wires bool a -> wires signal b -> states -> Prop
}.
Arguments System {a b states}.
Arguments states {a b}.
Arguments initial {a b}.
Arguments moves {a b}.

(* Whatever [S] does, [T] can do too, and [T] needs a fault only where [S] may have had one. *)
Definition refines {a b} (S T : system a b) : Prop :=
  exists R : states S -> states T -> Prop, R (initial S) (initial T) /\
    forall risky q r x y q', R q r -> moves S risky q x y q' -> exists r', moves T risky r x y r' /\ R q' r'.

Definition cycle_relation Q a b := Q -> wires signal a -> wires signal b -> Q -> Prop.

Definition at_most_one {Q a b} (inputs_too : bool) (calm hit : cycle_relation Q a b) risky q x y q' : Prop :=
  calm q (signals a x) y q' \/
  risky = true /\
  (hit q (signals a x) y q' \/ inputs_too = true /\ exists v, glitch_one a (signals a x) v /\ calm q v y q').

Definition term_system (inputs_too : bool) {a b} (C : circ a b) : system a b :=
  System C (at_most_one inputs_too step stepg).

Definition can_strike (inputs_too : bool) (c : circuit) (n : N) : Prop :=
  is_site (node_at c n) = true \/ inputs_too = true /\ gate_at c n = Input.

(* A netlist under the model [set]; its inputs and outputs are the wires of [a] and [b], in order. *)
Definition netlist_system (inputs_too : bool) a b (c : circuit) : system a b :=
  System (initial_state c) (fun risky q x y q' => exists e,
    (forall n, fault e = Some n -> risky = true /\ can_strike inputs_too c n) /\
    to_list a x = map (inputs e) (input_nodes c) /\
    to_list b y = map (values ModelSet c q e) (outputs c) /\
    q' = next_state c e (values ModelSet c q e)).
