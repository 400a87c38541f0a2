(* Finite runs of a system, which refinement keeps. *)
From Coq Require Import Bool List NArith Lia.
From Ftx Require Import Spec.Netlist Spec.Lddl.
From Ftx Require Export Spec.Behaviour.

Lemma refines_trans {a b} (S T U : system a b) : refines S T -> refines T U -> refines S U.
Proof.
  intros (R1 & Hstart1 & Hmove1) (R2 & Hstart2 & Hmove2).
  exists (fun q u => exists r, R1 q r /\ R2 r u). split; [eauto|]. intros risky q u x y q' (r & Hqr & Hru) Hmove.
  destruct (Hmove1 _ _ _ _ _ _ Hqr Hmove) as (r' & Hmove' & Hqr').
  destruct (Hmove2 _ _ _ _ _ _ Hru Hmove') as (u' & ? & ?). eauto.
Qed.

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
