(* Terms, netlists and machines all run in cycles, some of which may hold a fault. This file says so once. *)
From Coq Require Import Bool List NArith Lia.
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

Lemma refines_trans {a b} (S T U : system a b) : refines S T -> refines T U -> refines S U.
Proof.
  intros (R1 & Hstart1 & Hmove1) (R2 & Hstart2 & Hmove2).
  exists (fun q u => exists r, R1 q r /\ R2 r u). split; [eauto|]. intros risky q u x y q' (r & Hqr & Hru) Hmove.
  destruct (Hmove1 _ _ _ _ _ _ Hqr Hmove) as (r' & Hmove' & Hqr').
  destruct (Hmove2 _ _ _ _ _ _ Hru Hmove') as (u' & ? & ?). eauto.
Qed.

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

(** * Runs *)

Section Runs.
  Context {a b} (xs : nat -> wires bool a) (ys : nat -> wires signal b).

  (* [S] can explain the first [t] cycles under SET(1,k), and end in [q] with [wait] cycles to go to the next fault. *)
  Fixpoint reaches (S : system a b) (k t wait : nat) (q : states S) : Prop :=
    match t with
    | O => q = initial S
    | Datatypes.S t => exists risky before p, reaches S k t before p /\ moves S risky p (xs t) (ys t) q /\
        if risky then before = 0 /\ wait = k - 1 else wait = before - 1
    end.

  Definition runs (S : system a b) (k : nat) : Prop := forall t, exists wait q, reaches S k t wait q.

  Fixpoint reaches_calmly (S : system a b) (t : nat) (q : states S) : Prop :=
    match t with
    | O => q = initial S
    | Datatypes.S t => exists p, reaches_calmly S t p /\ moves S false p (xs t) (ys t) q
    end.

  Definition runs_calmly (S : system a b) : Prop := forall t, exists q, reaches_calmly S t q.

  Lemma refines_runs S T k : refines S T -> runs S k -> runs T k.
  Proof.
    intros (R & Hstart & Hmove) Hruns t. destruct (Hruns t) as (wait & q & Hreach). exists wait.
    enough (exists r, reaches T k t wait r /\ R q r) by firstorder.
    revert wait q Hreach. induction t as [|t IH]; intros wait q; cbn; [intros ->; eauto|].
    intros (risky & before & p & (r & Hreach & Hpr)%IH & Hstep & Hwait).
    destruct (Hmove _ _ _ _ _ _ Hpr Hstep) as (r' & ? & ?). eauto 9.
  Qed.

  Lemma refines_runs_calmly S T : refines S T -> runs_calmly S -> runs_calmly T.
  Proof.
    intros (R & Hstart & Hmove) Hruns t. destruct (Hruns t) as (q & Hreach).
    enough (exists r, reaches_calmly T t r /\ R q r) by firstorder.
    revert q Hreach. induction t as [|t IH]; intros q; cbn; [intros ->; eauto|].
    intros (p & (r & Hreach & Hpr)%IH & Hstep). destruct (Hmove _ _ _ _ _ _ Hpr Hstep) as (r' & ? & ?). eauto.
  Qed.
End Runs.
