(* A schedule is legal exactly if each fault comes when the wait is 0. So safety follows from an invariant. *)
From Coq Require Import Bool List NArith Arith Lia.
From Ftx Require Import Spec.Netlist Spec.Masking Checker.Program.
Local Open Scope N_scope.

Definition has_fault (e : event) : bool := if fault e then true else false.

Fixpoint wait_at (f : faults) (s : scenario) (t : nat) : N :=
  match t with O => quiet f | S t => next_wait f (has_fault (s t)) (wait_at f s t) end.

Definition allowed (targets : N -> Prop) (e : event) (wait : N) : Prop :=
  forall n, fault e = Some n -> targets n /\ wait = 0.

Lemma legal_allowed f targets s : legal f targets s -> forall t, allowed targets (s t) (wait_at f s t).
Proof.
  intros Hlegal t n Hfault. destruct (Hlegal t n Hfault) as (Htarget & Hquiet & _). split; [exact Htarget|].
  enough (Hbefore : forall u, (u <= t)%nat -> N.of_nat u + wait_at f s u <= N.of_nat t)
    by (specialize (Hbefore t); lia).
  induction u as [|u IH]; intros Hu; cbn [wait_at]; [lia|]. unfold next_wait, has_fault.
  destruct (fault (s u)) as [earlier|] eqn:Hearlier; [|lia].
  destruct (Hlegal u earlier Hearlier) as (_ & _ & Hapart). specialize (Hapart t Hu ltac:(congruence)). lia.
Qed.

Lemma allowed_legal f targets s : (forall t, allowed targets (s t) (wait_at f s t)) -> legal f targets s.
Proof.
  intros Hallowed.
  assert (Hrises : forall t u, (t <= u)%nat -> N.of_nat t + wait_at f s t <= N.of_nat u + wait_at f s u).
  { induction 1 as [|u _ IH]; [lia|]. cbn [wait_at]. unfold next_wait, has_fault.
    destruct (fault (s u)) as [n|] eqn:Hfault; [destruct (Hallowed u n Hfault) as [_ Hnow]|]; lia. }
  intros t n Hfault. destruct (Hallowed t n Hfault) as [Htarget Hnow]. split; [exact Htarget|]. split.
  - specialize (Hrises O t). cbn [wait_at] in Hrises. lia.
  - intros later Hlater Hstruck. destruct (fault (s later)) as [other|] eqn:Hother; [|easy].
    destruct (Hallowed later other Hother) as [_ Hthen]. specialize (Hrises _ _ Hlater).
    cbn [wait_at] in Hrises. unfold next_wait, has_fault in Hrises. rewrite Hfault in Hrises. lia.
Qed.

Theorem safe_by_invariant (p : problem) (invariant : state -> N -> Prop) :
  let f := problem_faults p in
  let c := netlist p in
  invariant (initial_state c) (quiet f) ->
  (forall q wait e, invariant q wait -> allowed (problem_targets p) e wait ->
     values (fault_model f) c q e (bad c) = Zero /\
     invariant (next_state c e (values (fault_model f) c q e)) (next_wait f (has_fault e) wait)) ->
  safe p.
Proof.
  intros f c Hstart Hstep s Hlegal t. pose proof (legal_allowed _ _ _ Hlegal) as Hallowed.
  apply (Hstep _ (wait_at f s t)); [|apply Hallowed].
  induction t as [|t IH]; [exact Hstart|]. now apply Hstep.
Qed.
